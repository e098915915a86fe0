// What Prove shows for a text that has no law: an example of one.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { LanguageName } from "../../src/core/request.js";

const LAWS: Readonly<Record<LanguageName, string>> = {
  pure: "car[cons[x; y]] == x",
  destructive: "car(cons(x, y)) == x",
};

/** Adds a line to the end of the program. */
export const AddLine = createContext((_line: string): void => {});

export function NoLaw({ language }: { language: LanguageName }) {
  const add = useContext(AddLine);
  return (
    <div class="notice trouble" role="status">
      <p>
        There is no law to prove yet. A law says that two expressions are equal for all values of their variables, as in{" "}
        <code>{LAWS[language]}</code>.
      </p>
      <button type="button" onClick={() => add(LAWS[language])}>
        Add this law
      </button>
    </div>
  );
}
