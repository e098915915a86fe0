// `:set NAME VALUE`, which does in a REPL what a flag does on the command line.
import { isNumeric, unmetRule } from "../../core/request.js";
import type { RunRequest } from "../../core/result.js";
import { refuse } from "../../core/text/diagnostic.js";
import { allOf } from "../../core/text/words.js";
import { fileOrBundledInterpreter } from "../inputs.js";
import { numberIn } from "../options.js";

/** The setting that an argument of `:set` gives. */
export function settingIn(argument: string, settable: readonly string[]): Partial<RunRequest> {
  const [, name = "", value = ""] = /^(\S*)\s*(.*)$/s.exec(argument) ?? [];
  if (!settable.includes(name) || value === "")
    refuse(":set takes a name and a value", `the names are ${allOf(settable)}`);
  if (name === "from" && !["m", "s", "doublets", "default"].includes(value))
    refuse("from is m, s, doublets or default");
  // The entry point, the convention and the tower beneath were those of the interpreter that is replaced.
  if (name === "interpreter") {
    const interpreter = value === "default" ? undefined : fileOrBundledInterpreter(value);
    return { interpreter, entry: undefined, convention: undefined, beneath: undefined };
  }
  if (value === "default") return { [name]: undefined };
  if (!isNumeric(name)) return { [name]: value };
  const number = numberIn(value);
  const rule = unmetRule(name, number);
  return rule ? refuse(`${name} must be ${rule}`) : { [name]: number };
}
