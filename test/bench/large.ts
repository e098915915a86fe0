// Programs whose data are large. `text(cells)` is a program that holds about that many cells at once. Each repeats its
// work, the more often the smaller its data, so that V8's warm-up is a small part of the time at either size.
import { APPEND, atoms, LESS, unary } from "./programs.js";

const rounds = (atAMillion, cells) => unary(Math.round((atAMillion * 1e6) / cells));

/** A form for a list of `n` atoms, and the definitions that it needs. The text stays small, so reading takes no time. */
const MANY = `${APPEND}\nmany[n; x] = [atom[n] → NIL; T → append[x; many[cdr[n]; x]]]`;
const many = (n) => `many[${unary(Math.round(n / 1000))}; ${atoms(1000)}]`;

/** The keys are all the lists of some number of bits, in a scrambled order. */
const KEYS = `before[x; y] = [atom[x] → F; eq[car[x]; car[y]] → before[cdr[x]; cdr[y]]; T → eq[car[x]; O]]
keys[n; key; rest] = [atom[n] → cons[key; rest]; T → keys[cdr[n]; cons[O; key]; keys[cdr[n]; cons[I; key]; rest]]]`;
const keys = (count) => `keys[${unary(Math.round(Math.log2(count)))}; NIL; NIL]`;

export const LARGE_TUNED_ON = {
  "sorting unary numbers": (cells) => {
    const n = Math.round(Math.sqrt(2 * cells));
    return `${LESS}
insert[x; l] = [atom[l] → cons[x; NIL]; less[car[l]; x] → cons[car[l]; insert[x; cdr[l]]]; T → cons[x; l]]
sort[l] = [atom[l] → NIL; T → insert[car[l]; sort[cdr[l]]]]
again[n; l; s] = [atom[n] → car[s]; T → again[cdr[n]; l; sort[l]]]
again[${unary(Math.round((1e6 / cells) ** 1.5))}; ${atoms(n, (i) => unary(1 + ((i * 379) % n)))}; NIL]`;
  },
  "reversing a long list": (cells) => `${MANY}
onto[x; y] = [atom[x] → y; T → onto[cdr[x]; cons[car[x]; y]]]
again[n; l] = [atom[n] → car[l]; T → again[cdr[n]; onto[l; NIL]]]
again[${rounds(101, cells)}; ${many(cells / 2)}]`,
  "deep recursion": (cells) => `${MANY}
flip[x] = [eq[x; T] → F; T → T]
even[l] = [atom[l] → T; T → flip[even[cdr[l]]]]
again[n; l; r] = [atom[n] → r; T → again[cdr[n]; l; even[l]]]
again[${rounds(50, cells)}; ${many(cells)}; NIL]`,
};

export const LARGE_HELD_OUT = {
  "search tree": (cells) => `${KEYS}
add[k; t] = [atom[t] → cons[k; cons[NIL; NIL]];
  before[k; car[t]] → cons[car[t]; cons[add[k; car[cdr[t]]]; cdr[cdr[t]]]];
  T → cons[car[t]; cons[car[cdr[t]]; add[k; cdr[cdr[t]]]]]]
all[l; t] = [atom[l] → t; T → all[cdr[l]; add[car[l]; t]]]
again[n; l; t] = [atom[n] → car[t]; T → again[cdr[n]; l; all[l; NIL]]]
again[${rounds(5, cells)}; ${keys(cells / 7)}; NIL]`,
  "merging runs": (cells) => `${KEYS}
merge[x; y] = [atom[x] → y; atom[y] → x;
  before[car[y]; car[x]] → cons[car[y]; merge[x; cdr[y]]]; T → cons[car[x]; merge[cdr[x]; y]]]
singles[l] = [atom[l] → NIL; T → cons[cons[car[l]; NIL]; singles[cdr[l]]]]
pass[r] = [atom[r] → r; atom[cdr[r]] → r; T → cons[merge[car[r]; car[cdr[r]]]; pass[cdr[cdr[r]]]]]
sort[r] = [atom[cdr[r]] → car[r]; T → sort[pass[r]]]
again[n; l; s] = [atom[n] → car[s]; T → again[cdr[n]; l; sort[singles[l]]]]
again[${rounds(5, cells)}; ${keys(cells / 7)}; NIL]`,
  transposition: (cells) => {
    const n = Math.round(Math.sqrt(cells / 2));
    return `${APPEND}
rows[n; row] = [atom[n] → NIL; T → cons[append[row; NIL]; rows[cdr[n]; row]]]
cars[m] = [atom[m] → NIL; T → cons[car[car[m]]; cars[cdr[m]]]]
cdrs[m] = [atom[m] → NIL; T → cons[cdr[car[m]]; cdrs[cdr[m]]]]
transpose[m] = [atom[car[m]] → NIL; T → cons[cars[m]; transpose[cdrs[m]]]]
again[n; m] = [atom[n] → car[m]; T → again[cdr[n]; transpose[m]]]
again[${rounds(31, cells)}; rows[${unary(n)}; ${atoms(n)}]]`;
  },
  "mirroring a tree": (cells) => `tree[n] = [atom[n] → LEAF; T → cons[tree[cdr[n]]; tree[cdr[n]]]]
mirror[t] = [atom[t] → t; T → cons[mirror[cdr[t]]; mirror[car[t]]]]
same[x; y] = [atom[x] → atom[y]; atom[y] → F; same[car[x]; car[y]] → same[cdr[x]; cdr[y]]; T → F]
again[n; t] = [atom[n] → T; same[t; mirror[t]] → again[cdr[n]; t]; T → F]
again[${rounds(40, cells)}; tree[${unary(Math.round(Math.log2(cells / 2)))}]]`,
};
