// Which definition of an interpreter is its eval, and what else its comments say of how it is called.
import { atomNamed } from "./text/cursor.js";
import { diagnostic, InputError, refuse } from "./text/diagnostic.js";
import { hint } from "./text/hints.js";
import { NOWHERE, type Source } from "./text/source.js";

/** The name in a comment `entry: NAME` that has a line to itself. */
export function declaredEntry({ text }: Source): string | undefined {
  const name = /^[^\S\n]*[#;]+[^\S\n]*entry:[^\S\n]*\|?([^\s|]+)\|?[^\S\n]*$/im.exec(text)?.[1];
  return name && atomNamed(name);
}

/** Whether the interpreter's text in a record gives a convention, or a mixed tower. */
export const hasConventionOrTower = (stored: string): boolean => /^# (?:convention: |beneath it:$)/m.test(stored);

/** The text can be read, but nothing in it looks like an eval. */
export class NoEntry extends InputError {}

/** For an interpreter that lacks `wanted`. `likely` is the definition that looks like an eval, if one does. */
export function refuseEntry(source: Source, wanted: string, likely: string | undefined, otherwise: string): never {
  const message = `${source.name} does not define ${wanted}`;
  if (likely === undefined) throw new NoEntry([diagnostic("error", NOWHERE, message, otherwise)]);
  refuse(`${message}, but it does define ${likely}`, hint("to take that for its eval", "entry", likely));
}
