// A construct that fails its probe may be missing, or it may be broken. A sign tells which: it is a small program that
// uses the construct's name, and whose answer differs from the answer with a nonsense name in its place.
import type { Construct } from "./convention.js";

export const NONSENSE = "nonesuch";

export interface Sign {
  /** Only names that mean the same in every Lisp. `=`, for one, may rightly be for numbers alone. */
  readonly words: readonly string[];
  /** The texts of any definitions, and then of the form. */
  readonly program: (word: string) => readonly string[];
  /** A form that gives `a` in a Lisp where the name rightly means something else. */
  readonly otherMeaning?: string;
}

const calling = (args: string, ...words: string[]): Sign => ({ words, program: (word) => [`(${word} ${args})`] });

/** `truth` is a form that is true as a test. */
export function signsFor(lambda = "lambda", truth = "'t"): Partial<Record<Construct, Sign>> {
  const identity = `(${lambda} (x) x)`;
  return {
    lambda: { words: ["lambda"], program: (word) => [`((${word} (x) x) 'a)`] },
    car: calling("'(a b)", "car"),
    cdr: calling("'(a b)", "cdr"),
    cons: calling("'a '(b)", "cons"),
    // Clojure's `cond` has no parentheses around its clauses, and its `atom` makes a mutable cell.
    cond: { ...calling(`(${truth} 'a)`, "cond"), otherMeaning: `(cond ${truth} 'a)` },
    if: calling(`${truth} 'a 'b`, "if"),
    eq: calling("'a 'a", "eq", "eq?", "eqv?"),
    atom: { ...calling("'a", "atom", "atom?"), otherMeaning: "(deref (atom 'a))" },
    pair: calling("'(a)", "pair?", "consp"),
    null: calling("'()", "null?", "null"),
    letrec: calling(`((g ${identity}) (h ${identity})) 'a`, "letrec"),
    labels: calling("((g (x) x) (h (x) x)) 'a", "labels"),
    define: { words: ["define"], program: (word) => [`(${word} myown${word} 'a)`, `myown${word}`] },
    defun: { words: ["defun"], program: (word) => [`(${word} myown${word} (x) 'a)`, `(myown${word} 'a)`] },
  };
}
