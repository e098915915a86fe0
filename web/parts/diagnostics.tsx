// The terminal's diagnostics, with the place marked instead of underlined by carets.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Diagnostic, Place } from "../../src/core/text/diagnostic.js";
import { worded } from "../../src/core/text/diagnostic.js";
import { clip } from "../../src/core/text/words.js";
import { FILES } from "../api.js";
import { onThePage } from "../hints.js";
import { fileName } from "../words.js";

export function Excerpt({ place: { excerpt, marker } }: { place: Place }) {
  const characters = [...excerpt];
  const start = marker.indexOf("^");
  return (
    <pre>
      {characters.slice(0, start).join("")}
      <mark>{characters.slice(start, marker.length).join("") || " "}</mark>
      {characters.slice(marker.length).join("")}
    </pre>
  );
}

const PLACE_IN_PROGRAM = new RegExp(`(?<=^| )${FILES.source}:(\\d+):(\\d+)$`);

/** The text in an editor has no file name that a reader would know, in the playground or in a lesson. */
const withPlainPlace = (text: string): string => text.replace(PLACE_IN_PROGRAM, "line $1, column $2");

function Told({ item: { severity, message, place, notes, related } }: { item: Diagnostic }) {
  return (
    <>
      <p>
        <strong>{severity}</strong> {clip(message, 600)}{" "}
        {place && <span class="place">{withPlainPlace(`${fileName(place.file)}:${place.line}:${place.column}`)}</span>}
      </p>
      {place && <Excerpt place={place} />}
      {notes.map((note) => (
        <p key={note} class="quiet">
          {clip(withPlainPlace(note), 600)}
        </p>
      ))}
      {related && <Told item={related} />}
    </>
  );
}

/** Where a dialect can be chosen, this chooses it. */
export const ChooseDialect = createContext<((dialect: string) => void) | undefined>(undefined);

function Switch({ hints = [] }: Diagnostic) {
  const choose = useContext(ChooseDialect);
  const dialect = hints.find(({ control }) => control === "dialect")?.value;
  return choose && dialect ? (
    <p>
      <button type="button" onClick={() => choose(dialect)}>
        Switch to {dialect}
      </button>
    </p>
  ) : null;
}

export function Diagnostics({ items }: { items: readonly Diagnostic[] }) {
  return (
    <>
      {items.map((item, index) => (
        <div key={index} class={`notice diagnostic ${item.severity}`}>
          <Told item={worded(item, onThePage)} />
          <Switch {...item} />
        </div>
      ))}
    </>
  );
}
