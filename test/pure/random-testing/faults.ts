// Interpreters that are one small change away from int.
import {
  ARGUMENT,
  ATOM,
  BIND,
  before,
  CALL,
  CAR,
  CDR,
  COND,
  CONS,
  EQ,
  EVLIS,
  each,
  edit,
  FOUND,
  HAS,
  LABEL,
  LABELLED,
  LAMBDA,
  LENGTHS,
  NAMED,
  NEXT,
  PAIRED,
  PAIRLIS,
  QUOTE,
  RESULT,
  TEST,
  unary,
  VARIABLE,
  WITHOUT,
} from "./edits.js";

export const FAULTY: Record<string, string> = {
  // Primitives
  "car takes the cdr": edit(CAR, "eq[fn; CAR] → cdar[x]"),
  "cons swaps its arguments": edit(CONS, "eq[fn; CONS] → cons[cadr[x]; car[x]]"),
  "car of NIL is NIL": before(CAR, "eq[fn; CAR] ∧ null[car[x]] → NIL"),
  "cdr of NIL is NIL": before(CDR, "eq[fn; CDR] ∧ null[car[x]] → NIL"),
  "cdr of an atom other than NIL is NIL": before(CDR, "eq[fn; CDR] ∧ atom[car[x]] ∧ ~null[car[x]] → NIL"),
  "NIL is not an atom": before(ATOM, "eq[fn; ATOM] ∧ null[car[x]] → F"),
  "(NIL) is an atom": before(ATOM, "eq[fn; ATOM] ∧ equal[car[x]; (NIL)] → T"),
  "eq is equal": edit(EQ, "eq[fn; EQ] → equal[car[x]; cadr[x]]"),
  "eq of equal lists is T": before(EQ, "eq[fn; EQ] ∧ equal[car[x]; cadr[x]] → T"),
  "eq of an atom and a list is F": before(EQ, "eq[fn; EQ] ∧ atom[car[x]] ∧ ~atom[cadr[x]] → F"),
  "eq of a list and NIL is F": before(EQ, "eq[fn; EQ] ∧ ~atom[car[x]] ∧ null[cadr[x]] → F"),
  "eq takes NIL for F": before(EQ, "eq[fn; EQ] ∧ equal[x; (NIL F)] → T"),
  "NIL is not eq to itself": before(EQ, "eq[fn; EQ] ∧ equal[x; (NIL NIL)] → F"),
  "cons of NIL and NIL is NIL": before(CONS, "eq[fn; CONS] ∧ equal[x; (NIL NIL)] → NIL"),
  "cons takes F for the empty list": before(CONS, "eq[fn; CONS] ∧ equal[cadr[x]; F] → list[car[x]]"),
  ...each(["CAR", "CDR", "ATOM"], (name) => [
    `${name} takes its last argument`,
    before(CAR, `eq[fn; ${name}] ∧ ~null[cdr[x]] → apply[fn; cdr[x]; a]`),
  ]),
  ...each(["CONS", "EQ"], (name) => [
    `${name} refuses a surplus argument`,
    before(CAR, `eq[fn; ${name}] ∧ ~null[cddr[x]] → car[NIL]`),
  ]),
  ...each(["CONS", "EQ"], (name) => [
    `${name} pads a missing argument`,
    before(CAR, `eq[fn; ${name}] ∧ null[cdr[x]] → apply[fn; list[car[x]; NIL]; a]`),
  ]),
  "atom of no argument is T": before(ATOM, "eq[fn; ATOM] ∧ null[x] → T"),
  "eq does not evaluate a surplus argument": before(CALL, "eq[car[e]; EQ] → eq[eval[cadr[e]; a]; eval[caddr[e]; a]]"),
  "cdr does not evaluate a surplus argument": before(CALL, "eq[car[e]; CDR] → cdr[eval[cadr[e]; a]]"),
  "eq of two forms that are the same is T": before(CALL, "eq[car[e]; EQ] ∧ equal[cadr[e]; caddr[e]] → T"),
  "car of a cons skips the other half": before(
    CALL,
    "eq[car[e]; CAR] ∧ null[cddr[e]] ∧ ~atom[cadr[e]] ∧ equal[caadr[e]; CONS] → eval[cadadr[e]; a]",
  ),
  "a parameter can hide a primitive": before(CAR, "has[fn; a] → apply[eval[fn; a]; x; a]", HAS),

  // Names
  ...each(["T", "NIL", "F"], (name) => [`${name} evaluates to itself`, before(VARIABLE, `equal[e; ${name}] → e`)]),
  ...each(["T", "NIL", "F"], (name) => [
    `${name} evaluates to itself if it is unbound`,
    before(VARIABLE, `equal[e; ${name}] ∧ ~has[e; a] → e`, HAS),
  ]),
  ...each(["T", "NIL"], (name) => [
    `${name} cannot be rebound`,
    before(VARIABLE, `equal[e; ${name}] ∧ has[e; a] → e`, HAS),
  ]),
  "an unbound variable is NIL": before(FOUND, "null[a] → (NIL)"),
  "an unbound function gives NIL": before(NAMED, "~has[fn; a] → NIL", HAS),
  ...each(["NULL", "LIST", "CADR", "NOT", "EQUAL", "APPEND", "AND", "EVAL", "APPLY", "ASSOC", "CAAR"], (name) => [
    `${name} is built in`,
    before(NAMED, `eq[fn; ${name}] → x`),
  ]),
  "NULL is built in, with the library's meaning": before(NAMED, "eq[fn; NULL] → null[car[x]]"),
  "CADR is built in, with the library's meaning": before(NAMED, "eq[fn; CADR] → cadar[x]"),
  "LIST is built in unless it is bound": before(NAMED, "eq[fn; LIST] ∧ ~has[fn; a] → x", HAS),
  ...each(["FUNCTION", "IF", "PROGN"], (name) => [
    `${name} is a special form`,
    before(COND, `eq[car[e]; ${name}] → e`),
  ]),
  "a variable bound to NIL is unbound": edit(FOUND, "equal[caar[a]; x] ∧ ~null[cdar[a]] → car[a]"),
  "a variable bound to F is unbound": edit(FOUND, "equal[caar[a]; x] ∧ ~equal[cdar[a]; F] → car[a]"),
  "a variable bound to its own name is unbound": edit(FOUND, "equal[caar[a]; x] ∧ ~equal[cdar[a]; x] → car[a]"),
  "a value that names a variable is looked up again": before(
    VARIABLE,
    "atom[e] ∧ atom[cdr[assoc[e; a]]] ∧ has[cdr[assoc[e; a]]; a] → cdr[assoc[cdr[assoc[e; a]]; a]]",
    HAS,
  ),
  "assoc finds the last entry": edit(FOUND, "equal[caar[a]; x] ∧ ~has[x; cdr[a]] → car[a]", HAS),
  "assoc finds the second entry": before(FOUND, "equal[caar[a]; x] ∧ has[x; cdr[a]] → assoc[x; cdr[a]]", HAS),
  "assoc finds the third entry": before(
    FOUND,
    "equal[caar[a]; x] ∧ has[x; without[x; cdr[a]]] → assoc[x; without[x; cdr[a]]]",
    `${HAS}\n${WITHOUT}`,
  ),
  ...each([4, 6, 8], (n) => [
    `a lookup sees only ${n} entries`,
    edit(VARIABLE, `atom[e] → cdr[assoc[e; take[a; ${unary(n)}]]]`, LENGTHS),
  ]),
  "a function's name finds its oldest entry": edit(NAMED, "T → apply[eval[fn; reverse[a]]; x; a]"),
  "a name cannot stand for a primitive": before(NAMED, "member[eval[fn; a]; (CAR CDR CONS ATOM EQ)] → car[NIL]"),
  "a name cannot stand for eq": before(NAMED, "equal[eval[fn; a]; EQ] → car[NIL]"),
  "a name cannot stand for another name": before(NAMED, "atom[eval[fn; a]] ∧ has[eval[fn; a]; a] → car[NIL]", HAS),
  "a chain of three names is too long": before(
    NAMED,
    "alias[fn] ∧ alias[eval[fn; a]] → car[NIL]",
    `${HAS}\nalias[k] = atom[eval[k; a]] ∧ has[eval[k; a]; a]`,
  ),
  "a name cannot stand for a label": before(NAMED, "~atom[eval[fn; a]] ∧ eq[car[eval[fn; a]]; LABEL] → car[NIL]"),

  // Scope
  "a λ sees only its parameters": edit(BIND, "pairlis[cadr[fn]; x; NIL]"),
  "a λ with no parameters sees nothing": before(LAMBDA, "eq[car[fn]; LAMBDA] ∧ null[cadr[fn]] → eval[caddr[fn]; NIL]"),
  "parameters go at the end of the alist": edit(BIND, "append[a; pairlis[cadr[fn]; x; NIL]]"),
  "scope is static": edit(
    NAMED,
    "T → apply[eval[fn; a]; x; append[from[fn; a]; a]]",
    "from[k; b] = [eq[caar[b]; k] → b; T → from[k; cdr[b]]]",
  ),
  "a call forgets the function's own name": edit(NAMED, "T → apply[eval[fn; a]; x; without[fn; a]]", WITHOUT),
  "a label binds nothing": edit(LABELLED, "a"),
  "a label hides the alist": edit(LABELLED, "list[cons[cadr[fn]; caddr[fn]]]"),
  "a label does not shadow": edit(LABELLED, "append[a; list[cons[cadr[fn]; caddr[fn]]]]"),
  "a label is in scope in its arguments": edit(
    "   T → apply[car[e]; evlis[cdr[e]; a]; a]]\n",
    "eq[caar[e]; LABEL] → eval[cons[caddar[e]; cdr[e]]; cons[cons[cadar[e]; caddar[e]]; a]]; T → apply[car[e]; evlis[cdr[e]; a]; a]]\n",
  ),
  "a label must hold a λ": before(LABEL, "eq[car[fn]; LABEL] ∧ atom[caddr[fn]] → car[NIL]"),
  "a label of a label loses the outer name": before(
    LABEL,
    "eq[car[fn]; LABEL] ∧ ~atom[caddr[fn]] ∧ eq[caaddr[fn]; LABEL] → apply[caddr[fn]; x; a]",
  ),

  // Arguments
  "the last of a repeated parameter wins": edit(PAIRLIS, "pairlis[cdr[x]; cdr[y]; cons[cons[car[x]; car[y]]; a]]"),
  "a parameter repeated two places on takes the later value": before(
    `T → ${PAIRLIS}`,
    "longer[x; (I I)] ∧ eq[car[x]; caddr[x]] → pairlis[cdr[x]; cdr[y]; a]",
    LENGTHS,
  ),
  "missing arguments are NIL": before(`T → ${PAIRLIS}`, "null[y] → pairlis[x; (NIL); a]"),
  "parameters without arguments stay unbound": edit(PAIRED, "null[x] ∨ null[y] → a"),
  "a missing fourth argument is NIL": edit(
    BIND,
    "pairlis[cadr[fn]; [longer[x; (I I)] → append[x; (NIL)]; T → x]; a]",
    LENGTHS,
  ),
  "a λ refuses a surplus argument": edit(PAIRED, "null[x] → [null[y] → a]"),
  "a λ refuses two surplus arguments": edit(PAIRED, "null[x] → [null[y] ∨ null[cdr[y]] → a]"),
  "a λ does not evaluate surplus arguments": edit(
    "   T → apply[car[e]; evlis[cdr[e]; a]; a]]\n",
    "eq[caar[e]; LAMBDA] → apply[car[e]; evlis[take[cdr[e]; cadar[e]]; a]; a]; T → apply[car[e]; evlis[cdr[e]; a]; a]]\n",
    LENGTHS,
  ),
  ...each([2, 3, 4, 5], (n) => [
    `only ${n} parameters are bound`,
    edit(BIND, `pairlis[take[cadr[fn]; ${unary(n)}]; x; a]`, LENGTHS),
  ]),
  ...each([2, 3, 4], (n) => [
    `arguments after the first ${n} are reversed`,
    edit(BIND, `pairlis[cadr[fn]; append[take[x; ${unary(n)}]; reverse[drop[x; ${unary(n)}]]]; a]`, LENGTHS),
  ]),
  "a named function's fourth argument is not evaluated": edit(
    CALL,
    "T → apply[car[e]; append[evlis[take[cdr[e]; (I I I)]; a]; drop[cdr[e]; (I I I)]]; a]];",
    LENGTHS,
  ),
  "a NIL argument ends the list": before(`T → cons[${ARGUMENT}`, "null[eval[car[m]; a]] → (NIL)"),
  "the variable nil ends a list of arguments": edit(EVLIS, "null[m] ∨ null[car[m]] → NIL"),
  "a named function's arguments are evaluated twice": edit(NAMED, "T → apply[eval[fn; a]; evlis[x; a]; a]"),
  "an argument that looks quoted loses its quote": edit(
    ARGUMENT,
    "unquote[eval[car[m]; a]]",
    "unquote[v] = [~atom[v] ∧ equal[car[v]; QUOTE] → cadr[v]; T → v]",
  ),
  "a constant that looks like a LAMBDA is closed over": before(
    QUOTE,
    "eq[car[e]; QUOTE] ∧ ~atom[cadr[e]] ∧ equal[caadr[e]; LAMBDA] → list[FUNARG; cadr[e]; a]",
  ),
  "a quoted variable is looked up": before(
    QUOTE,
    "eq[car[e]; QUOTE] ∧ atom[cadr[e]] ∧ has[cadr[e]; a] → eval[cadr[e]; a]",
    HAS,
  ),
  "a constant keeps only four elements": before(
    QUOTE,
    "eq[car[e]; QUOTE] ∧ longer[cadr[e]; (I I I I)] → take[cadr[e]; (I I I I)]",
    LENGTHS,
  ),

  // Conditionals
  "any test but F is true": edit(TEST, "~equal[eval[caar[c]; a]; F] →"),
  "any test but T is false": edit(TEST, "equal[eval[caar[c]; a]; T] →"),
  "NIL is false": before(TEST, "null[eval[caar[c]; a]] → evcon[cdr[c]; a]"),
  "a list is true": before(TEST, `~atom[eval[caar[c]; a]] → ${RESULT}`),
  "the variable t is a true test": before(TEST, `equal[caar[c]; T] → ${RESULT}`),
  "a conditional that runs out is NIL": before(TEST, "null[c] → NIL"),
  "the last test is taken to be true": before(TEST, `null[cdr[c]] → ${RESULT}`),
  "every test is evaluated": edit(
    COND,
    "eq[car[e]; COND] → cdr[cons[tests[cdr[e]]; evcon[cdr[e]; a]]]",
    "tests[c] = [null[c] → NIL; T → cons[eval[caar[c]; a]; tests[cdr[c]]]]",
  ),
  "the result of a false clause is evaluated": edit(NEXT, `T → cdr[cons[${RESULT}; evcon[cdr[c]; a]]]`),
  ...each(["NIL", "F"], (value) => [
    `a clause that gives ${value} is passed over`,
    edit(TEST, `eval[caar[c]; a] ∧ or[null[cdr[c]]; ~equal[${RESULT}; ${value}]] →`),
  ]),
  ...each([2, 3, 4, 5], (n) => [
    `only ${n} clauses are tried`,
    edit(COND, `eq[car[e]; COND] → evcon[take[cdr[e]; ${unary(n)}]; a]`, LENGTHS),
  ]),
  ...each([2, 3], (n) => [
    `clauses after the first ${n} are tried backwards`,
    edit(
      COND,
      `eq[car[e]; COND] → evcon[append[take[cdr[e]; ${unary(n)}]; reverse[drop[cdr[e]; ${unary(n)}]]]; a]`,
      LENGTHS,
    ),
  ]),
  "later clauses see no bindings": edit(NEXT, "T → evcon[cdr[c]; NIL]"),

  "a test that is a conditional is taken to be true": before(
    TEST,
    `~atom[caar[c]] ∧ equal[caaar[c]; COND] → ${RESULT}`,
  ),
  "a result that is a conditional falls through when it runs out": edit(
    RESULT,
    "[~atom[cadar[c]] ∧ equal[caadar[c]; COND] → evcon[append[cdadar[c]; cdr[c]]; a]; T → eval[cadar[c]; a]]",
  ),
  "a test that is a call of a λ is false": before(TEST, "~atom[caar[c]] ∧ ~atom[caaar[c]] → evcon[cdr[c]; a]"),
  "a conditional with one clause skips its test": before(COND, "eq[car[e]; COND] ∧ null[cddr[e]] → eval[cadadr[e]; a]"),

  // The alist as a whole
  "an argument sees the parameters before it": edit(
    "   T → apply[car[e]; evlis[cdr[e]; a]; a]]\n",
    "eq[caar[e]; LAMBDA] → eval[caddar[e]; inturn[cadar[e]; cdr[e]; a; NIL]]; T → apply[car[e]; evlis[cdr[e]; a]; a]]\n",
    `inturn[p; m; a; b] = [null[p] → cdr[cons[evlis[m; a]; append[b; a]]];
       T → inturn[cdr[p]; cdr[m]; a; append[b; list[cons[car[p]; eval[car[m]; append[b; a]]]]]]]`,
  ),
  "a parameter bound to NIL is left off the alist": before(
    `T → ${PAIRLIS}`,
    "null[car[y]] ∧ has[car[x]; a] → pairlis[cdr[x]; cdr[y]; a]",
    HAS,
  ),
  "a second parameter does not shadow": edit(
    BIND,
    "[longer[cadr[fn]; (I)] ∧ has[cadadr[fn]; a] → cons[assoc[cadadr[fn]; a]; pairlis[cadr[fn]; x; a]]; T → pairlis[cadr[fn]; x; a]]",
    `${HAS}\n${LENGTHS}`,
  ),
  "the alist holds only 24 entries": edit(BIND, `take[${BIND}; ${unary(24)}]`, LENGTHS),
  "a label inside a call of its own name is ignored": before(
    LABEL,
    "eq[car[fn]; LABEL] ∧ has[cadr[fn]; a] → apply[caddr[fn]; x; a]",
    HAS,
  ),
  "a label drops surplus arguments too early": edit(
    "apply[caddr[fn]; x;",
    "apply[caddr[fn]; take[x; (I I I I)];",
    LENGTHS,
  ),
  "a name that is rebound keeps its first alias": before(
    NAMED,
    "atom[eval[fn; a]] ∧ has[eval[fn; a]; a] → apply[eval[eval[fn; a]; reverse[a]]; x; a]",
    HAS,
  ),
  "a λ whose body is a constant ignores its arguments": before(
    "atom[car[e]] → [",
    "~atom[car[e]] ∧ eq[caar[e]; LAMBDA] ∧ ~atom[caddar[e]] ∧ equal[car[caddar[e]]; QUOTE] → cadr[caddar[e]]",
  ),
  "a call with no arguments is a variable": before(CALL, "null[cdr[e]] → eval[car[e]; a]"),
  "the atom UNDEFINED marks an unbound variable": edit(
    FOUND,
    "equal[caar[a]; x] ∧ ~equal[cdar[a]; UNDEFINED] → car[a]",
  ),
  "the atom 0 is false": before(TEST, "equal[eval[caar[c]; a]; 0] → evcon[cdr[c]; a]"),
  "eq takes 1 for T": before(EQ, "eq[fn; EQ] ∧ equal[car[x]; 1] → eq[T; cadr[x]]"),
  "car of a LAMBDA is undefined": before(CAR, "eq[fn; CAR] ∧ equal[caar[x]; LAMBDA] → car[NIL]"),

  // Loops
  "evcon does not move on": edit(NEXT, "T → evcon[c; a]"),
  "an unbound name is sought for ever": before(FOUND, "null[a] → assoc[x; a]"),
};
