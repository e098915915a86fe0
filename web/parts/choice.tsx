import { useId } from "preact/hooks";

export type Choices = readonly (readonly [value: string, label: string, group?: string])[];

export const levelsUpTo = (most: number): Choices => Array.from({ length: most + 1 }, (_, n) => [`${n}`, `${n}`]);

/** The options, with each group under its heading. Groups stand in the order of their first options. */
function Options({ options }: { options: Choices }) {
  const groups = [...new Set(options.map(([, , group]) => group))];
  const optionsIn = (wanted: string | undefined) =>
    options
      .filter(([, , group]) => group === wanted)
      .map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ));
  return (
    <>
      {groups.map((group) =>
        group === undefined ? (
          optionsIn(group)
        ) : (
          <optgroup key={group} label={group}>
            {optionsIn(group)}
          </optgroup>
        ),
      )}
    </>
  );
}

export function Choice(props: { label: string; value: string; options: Choices; onChoose: (value: string) => void }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <select id={id} value={props.value} onChange={(event) => props.onChoose(event.currentTarget.value)}>
        <Options options={props.options} />
      </select>
    </div>
  );
}
