// Catches a flag that takes one value and is given twice. Commander alone would keep the last value in silence.
import type { Command } from "commander";
import { allOf, clip } from "../core/text/words.js";
import { repeated } from "./options.js";
import { tell } from "./output.js";

/** Watches the flags of a command and of all those under it. */
export function warnOfRepeatedFlags(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.parseArg === repeated) continue;
    const values: string[] = [];
    const warn = (): void => {
      const message = `${option.long} takes one value, so only the last, ${values.at(-1)}, is used`;
      tell({ severity: "warning", message, notes: [`this drops ${allOf(values.slice(0, -1))}`] });
    };
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.push(clip(value, 100)) === 2) command.hook("preAction", warn);
    });
  }
  command.commands.forEach(warnOfRepeatedFlags);
}
