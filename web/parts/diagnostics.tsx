// The terminal's diagnostics, with the place marked instead of underlined by carets.
import type { Diagnostic, Place } from "../../src/core/text/diagnostic.js";
import { worded } from "../../src/core/text/diagnostic.js";
import { clip } from "../../src/core/text/words.js";
import { onThePage } from "../hints.js";
import { fileName } from "../words.js";

function Excerpt({ place: { excerpt, marker } }: { place: Place }) {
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

function Told({ item: { severity, message, place, notes, related } }: { item: Diagnostic }) {
  return (
    <>
      <p>
        <strong>{severity}</strong> {clip(message, 600)}{" "}
        {place && (
          <span class="place">
            {fileName(place.file)}:{place.line}:{place.column}
          </span>
        )}
      </p>
      {place && <Excerpt place={place} />}
      {notes.map((note) => (
        <p key={note} class="quiet">
          {clip(note, 600)}
        </p>
      ))}
      {related && <Told item={related} />}
    </>
  );
}

export function Diagnostics({ items }: { items: readonly Diagnostic[] }) {
  return (
    <>
      {items.map((item, index) => (
        <div key={index} class={`notice diagnostic ${item.severity}`}>
          <Told item={worded(item, onThePage)} />
        </div>
      ))}
    </>
  );
}
