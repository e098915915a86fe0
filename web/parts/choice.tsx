import { useId } from "preact/hooks";

export type Choices = readonly (readonly [value: string, label: string])[];

export const levelsUpTo = (most: number): Choices => Array.from({ length: most + 1 }, (_, n) => [`${n}`, `${n}`]);

export function Choice(props: { label: string; value: string; options: Choices; onChoose: (value: string) => void }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <select id={id} value={props.value} onChange={(event) => props.onChoose(event.currentTarget.value)}>
        {props.options.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </div>
  );
}
