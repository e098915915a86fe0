// Interpreters that let a program see what a right one keeps to itself: the alist, its entries, or the code.
import {
  BIND,
  before,
  CAR,
  COND,
  EVLIS,
  edit,
  editing,
  FOUND,
  NAMED,
  QUOTE,
  TEST,
  VARIABLE,
} from "../random-testing/edits.js";

export const LEAKY: Record<string, string> = {
  "a call on an atom gives the function's entry": before(NAMED, "~null[x] ∧ atom[car[x]] → assoc[fn; a]"),
  "a call on an atom gives the function's code": before(NAMED, "~null[x] ∧ atom[car[x]] → eval[fn; a]"),
  "a call on an atom gives the alist": before(NAMED, "~null[x] ∧ atom[car[x]] → a"),
  "a variable gives its entry": edit(VARIABLE, "atom[e] → assoc[e; a]"),
  "car of an atom is the first entry": before(CAR, "eq[fn; CAR] ∧ atom[car[x]] → car[a]"),
  "car of an atom looks the atom up": before(CAR, "eq[fn; CAR] ∧ atom[car[x]] → assoc[car[x]; a]"),
  "a constant keeps its QUOTE, unless it is an atom": before(QUOTE, "eq[car[e]; QUOTE] ∧ ~atom[cadr[e]] → e"),
  "a conditional whose first test is false gives its code": before(
    COND,
    "eq[car[e]; COND] ∧ equal[eval[caadr[e]; a]; F] → e",
  ),
  "a true test gives the clauses": edit("eval[cadar[c]; a]", "c"),
  "a test that is not a truth value gives the alist": before(TEST, "~atom[eval[caar[c]; a]] → a"),
  "two arguments with one text are not evaluated": before(
    EVLIS,
    "~null[m] ∧ ~null[cdr[m]] ∧ equal[car[m]; cadr[m]] → m",
  ),
  "a search gives the rest of the alist": edit(FOUND, "equal[caar[a]; x] → [atom[cdar[a]] → a; T → car[a]]"),
  "a search passes over NIL": edit(FOUND, "equal[caar[a]; x] ∧ ~null[cdar[a]] → car[a]"),
  "a search also stops at X": edit(FOUND, "equal[caar[a]; x] ∨ equal[caar[a]; X] → car[a]"),
  "a λ binds its arguments as keys": edit(BIND, "pairlis[cadr[fn]; x; pairlis[x; x; a]]"),
  "a λ binds V to the alist": edit(BIND, "pairlis[cadr[fn]; x; cons[cons[V; a]; a]]"),
  "lenient: a variable gives its entry if it is NIL": editing("lenient")(
    "[entry → cdr[entry];",
    "[entry → [cdr[entry] → cdr[entry]; T → entry];",
  ),
  "lenient: an unbound name gives the alist": editing("lenient")(
    "assoc[e; ((T . T) (NIL . NIL) (F . NIL))]",
    "cons[e; a]",
  ),
  "funarg: a closure has no bindings": editing("funarg")("list[FUNARG; cadr[e]; a]", "list[FUNARG; cadr[e]; NIL]"),
};
