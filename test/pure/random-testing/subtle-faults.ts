// Faults that show only on a form of one shape, or in one arrangement of bindings, and those of the other dialects.
import {
  before,
  CALL,
  CONS,
  edit,
  editing,
  HAS,
  LABEL,
  LAMBDA,
  LENGTHS,
  NEXT,
  QUOTE,
  RESULT,
  TEST,
  unary,
} from "./edits.js";

const IS = "is[e; k] = ~atom[e] ∧ equal[car[e]; k]";
const ENTERED = "eval[caddr[fn]; pairlis[cadr[fn]; x; a]]";
const OPENED = "apply[cadr[fn]; x; caddr[fn]]";
const CLOSED = "list[FUNARG; cadr[e]; a]";
const [lenient, funarg] = [editing("lenient"), editing("funarg")];

export const SUBTLE: Record<string, string> = {
  // Shortcuts
  "cons of a list and itself is that list": before(
    CONS,
    "eq[fn; CONS] ∧ ~atom[car[x]] ∧ equal[car[x]; cadr[x]] → car[x]",
  ),
  "cons[car[e]; cdr[e]] is e": before(
    CALL,
    "eq[car[e]; CONS] ∧ longer[e; (I I)] ∧ is[cadr[e]; CAR] ∧ is[caddr[e]; CDR] ∧ equal[cdadr[e]; cdaddr[e]] → eval[cadadr[e]; a]",
    `${IS}\n${LENGTHS}`,
  ),
  "atom of a cons does not evaluate it": before(CALL, "eq[car[e]; ATOM] ∧ null[cddr[e]] ∧ is[cadr[e]; CONS] → F", IS),
  "[p → T; T → F] is p": before(
    TEST,
    "equal[cdar[c]; list[list[QUOTE; T]]] ∧ equal[cdr[c]; list[list[list[QUOTE; T]; list[QUOTE; F]]]] → eval[caar[c]; a]",
  ),
  "a test between equal results is skipped": before(
    TEST,
    `~null[cdr[c]] ∧ equal[caadr[c]; (QUOTE T)] ∧ equal[cadar[c]; cadadr[c]] → ${RESULT}`,
  ),
  "the test eq[p; T] is p": before(
    TEST,
    "is[caar[c]; EQ] ∧ ~null[cdaar[c]] ∧ equal[cddaar[c]; ((QUOTE T))] → evcon[cons[cons[cadaar[c]; cdar[c]]; cdr[c]]; a]",
    IS,
  ),
  "eq of a variable and NIL is null": before(
    CALL,
    "eq[car[e]; EQ] ∧ ~null[cdr[e]] ∧ equal[cddr[e]; ((QUOTE NIL))] ∧ atom[cadr[e]] → null[eval[cadr[e]; a]]",
  ),
  "car of cdr of cdr misses a cdr": before(
    CALL,
    "eq[car[e]; CAR] ∧ null[cddr[e]] ∧ is[cadr[e]; CDR] ∧ is[cadadr[e]; CDR] → cadr[eval[cadr[cadadr[e]]; a]]",
    IS,
  ),
  "a constant keeps only four levels": edit(
    QUOTE,
    `eq[car[e]; QUOTE] → cut[cadr[e]; ${unary(4)}]`,
    "cut[v; n] = [atom[v] → v; atom[n] → NIL; T → cons[cut[car[v]; cdr[n]]; cut[cdr[v]; n]]]",
  ),

  // Where a binding holds
  "a λ in a false test leaves its bindings behind": edit(
    NEXT,
    "T → evcon[cdr[c]; [~atom[caar[c]] ∧ is[caaar[c]; LAMBDA] → pairlis[cadr[caaar[c]]; evlis[cdaar[c]; a]; a]; T → a]]",
    IS,
  ),
  "a parameter that the body does not mention is not bound": before(
    LAMBDA,
    "eq[car[fn]; LAMBDA] ∧ ~null[cadr[fn]] ∧ ~occurs[caadr[fn]; caddr[fn]] → apply[list[LAMBDA; cdadr[fn]; caddr[fn]]; cdr[x]; a]",
    "occurs[k; v] = [atom[v] → eq[k; v]; T → occurs[k; car[v]] ∨ occurs[k; cdr[v]]]",
  ),
  "a label with no arguments binds nothing": before(LABEL, "eq[car[fn]; LABEL] ∧ null[x] → apply[caddr[fn]; x; a]"),

  // The lenient dialect
  "t keeps its default when it is bound to NIL": lenient("[entry → cdr", "[entry ∧ or[cdr[entry]; ~fallback] → cdr"),
  "the atom F is false too": lenient(TEST, `eq[eval[caar[c]; a]; 'F] → evcon[cdr[c]; a]; ${TEST}`),

  // The funarg dialect
  "a closure falls back on the caller's bindings": funarg(OPENED, "apply[cadr[fn]; x; append[caddr[fn]; a]]"),
  "a closure of a label is fluid": funarg(OPENED, "apply[cadr[fn]; x; [is[cadr[fn]; LABEL] → a; T → caddr[fn]]]", IS),
  "a closure of a label loses its name": funarg(
    OPENED,
    "apply[[is[cadr[fn]; LABEL] → caddr[cadr[fn]]; T → cadr[fn]]; x; caddr[fn]]",
    IS,
  ),
  "a closure of a name keeps the function but not the bindings": funarg(
    OPENED,
    `[atom[cadr[fn]] ∧ has[cadr[fn]; caddr[fn]] → apply[eval[cadr[fn]; caddr[fn]]; x; a]; T → ${OPENED}]`,
    HAS,
  ),
  "a closure gets only one argument": funarg(OPENED, "apply[cadr[fn]; take[x; (I)]; caddr[fn]]", LENGTHS),
  "a closure does not keep other closures": funarg(
    CLOSED,
    "list[FUNARG; cadr[e]; data[a]]",
    `data[b] = [null[b] → NIL; is[cdar[b]; FUNARG] → data[cdr[b]]; T → cons[car[b]; data[cdr[b]]]]\n${IS}`,
  ),
  "a closure that is returned loses its maker's parameters": funarg(
    ENTERED,
    `[is[caddr[fn]; FUNCTION] → eval[caddr[fn]; a]; T → ${ENTERED}]`,
    IS,
  ),
};
