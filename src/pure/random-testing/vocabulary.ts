// Names and constants that an eval might treat specially, and must not.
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
const NO_FUNCTIONS = ["QUOTE", "COND", "LAMBDA", "LABEL"];

const constantsOf = ({ alist }: Interpreter): SExpr[] => alist.flatMap((entry) => usageOf(entry).constants);

/**
 * What an interpreter mentions and int does not. An eval can single out a name only by holding it as a constant,
 * so these find a special case that no fixed list of names could foresee.
 */
export function cluesIn(interpreter: Interpreter, dialect: Dialect): SExpr[] {
  const withAtoms = (values: SExpr[]): Set<SExpr> => new Set(values.flatMap((value) => [value, ...atomsOf(value)]));
  const usual = withAtoms(constantsOf(standardInterpreter(dialect)));
  return [...withAtoms(constantsOf(interpreter))].filter((value) => !usual.has(value));
}

export interface Vocabulary {
  /** One of these constants or, now and then, a clue. */
  among(usual: readonly SExpr[]): SExpr;
  datum(): SExpr;
  variable(): Name;
  function(): Name;
}

export function vocabulary(dice: Dice, clues: readonly SExpr[]): Vocabulary {
  const names = clues.filter((clue) => typeof clue === "string");
  const functions = names.filter((name) => !isPrimitive(name, EXTENDED) && !NO_FUNCTIONS.includes(name));
  const either = <T>(found: readonly T[], usual: readonly T[], percent = 50): T =>
    dice.pick(found.length > 0 && dice.chance(percent) ? found : usual);
  return {
    among: (usual) => either(clues, usual, 25),
    datum: () => either(clues, ATOMS),
    variable: () => either(names, VARIABLES),
    function: () => either(functions, FUNCTIONS),
  };
}
