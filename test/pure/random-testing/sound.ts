import { ARGUMENT, BIND, edit, FOUND, LABELLED, NAMED, WITHOUT } from "./edits.js";

/** These mean what int means, on every nice program. */
export const SOUND: Record<string, string> = {
  "assoc compares with eq": edit(FOUND, "eq[caar[a]; x] → car[a]"),
  "apply looks a name up itself": edit(NAMED, "T → apply[cdr[assoc[fn; a]]; x; a]"),
  "a label binds its name to the whole label": edit(LABELLED, "cons[cons[cadr[fn]; fn]; a]"),
  "arguments are evaluated right to left": edit(
    `cons[${ARGUMENT}; evlis[cdr[m]; a]]`,
    `λ[[rest]; cons[${ARGUMENT}; rest]][evlis[cdr[m]; a]]`,
  ),
  "pairlis appends": edit(BIND, "append[pairlis[cadr[fn]; x; NIL]; a]"),
  "a label removes the entry that it shadows": edit(
    LABELLED,
    "cons[cons[cadr[fn]; caddr[fn]]; without[cadr[fn]; a]]",
    WITHOUT,
  ),
};
