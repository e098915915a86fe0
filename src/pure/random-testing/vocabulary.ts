// Names and constants that a faulty eval might treat specially. Like a fuzzer's dictionary, they come from fixed lists
// and from "clues": constants in the source of the interpreter that is being tested.
import { atomsOf, NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import { EXTENDED } from "../syntax/dialect.js";
import { isPrimitive, type Name } from "../syntax/tree.js";
import { type Interpreter, standardInterpreter } from "../translate/interpreter.js";
import { usageOf } from "../translate/usage.js";
import type { Dice } from "./dice.js";

const ATOMS = ["QUOTE", "LAMBDA", "COND", "LABEL", "CAR", "X", "G", "1"];
const VARIABLES = ["T", NIL, "F", "T", NIL, "F", "T", NIL, "F", "A", "E", "QUOTE", "COND", "ATOM", "LAMBDA", "LABEL"];
const FUNCTIONS = ["NULL", "CADR", "EQUAL", "EVAL", "APPLY", "LIST", "T", NIL, "F"];
const SPECIAL_FORMS = ["QUOTE", "COND", "LAMBDA", "LABEL"];

const constantsOf = ({ alist }: Interpreter): SExpr[] => alist.flatMap((entry) => usageOf(entry).constants);

/**
 * What an interpreter mentions and int does not. An eval can single out a name only by holding it as a constant,
 * so these find a special case that no fixed list of names could foresee.
 */
export function cluesIn(interpreter: Interpreter, dialect: Dialect): SExpr[] {
  // Another Lisp may keep some atoms for itself, such as the tags of its closures.
  if (interpreter.foreign && !interpreter.foreign.convention.gordon) return [];
  const withAtoms = (values: SExpr[]): Set<SExpr> => new Set(values.flatMap((value) => [value, ...atomsOf(value)]));
  const usual = withAtoms(constantsOf(standardInterpreter(dialect)));
  return [...withAtoms(constantsOf(interpreter))].filter((value) => !usual.has(value));
}

/** Random choices of unusual constants and names. */
export interface Vocabulary {
  /** One of these constants or, now and then, a clue. */
  among(usual: readonly SExpr[]): SExpr;
  datum(): SExpr;
  variable(): Name;
  function(): Name;
}

/** A vocabulary that mixes the clues with the fixed lists. */
export function vocabulary(dice: Dice, clues: readonly SExpr[]): Vocabulary {
  const names = clues.filter((clue) => typeof clue === "string");
  const functions = names.filter((name) => !isPrimitive(name, EXTENDED) && !SPECIAL_FORMS.includes(name));
  const either = <T>(found: readonly T[], usual: readonly T[], percent = 50): T =>
    dice.pick(found.length > 0 && dice.chance(percent) ? found : usual);
  return {
    among: (usual) => either(clues, usual, 25),
    datum: () => either(clues, ATOMS),
    variable: () => either(names, VARIABLES),
    function: () => either(functions, FUNCTIONS),
  };
}
