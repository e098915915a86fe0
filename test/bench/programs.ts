// The benchmark's programs. `sizes` are for levels 0 to 3, and are chosen to take SBCL about a second.
export const atoms = (n, name = (i) => `A${i}`) => `(${Array.from({ length: n }, (_, i) => name(i)).join(" ")})`;
export const unary = (n) => atoms(n, () => "I");

const NULL = "null[x] = [atom[x] → eq[x; NIL]; T → F]";
export const APPEND = "append[x; y] = [atom[x] → y; T → cons[car[x]; append[cdr[x]; y]]]";
export const LESS = "less[x; y] = [atom[y] → F; atom[x] → T; T → less[cdr[x]; cdr[y]]]";

/** A sum of products, `depth` deep. */
const polynomial = (depth) =>
  depth === 0
    ? "X"
    : `(${depth % 2 ? "TIMES" : "PLUS"} ${polynomial(depth - 1)} ${depth > 1 ? polynomial(depth - 2) : "Y"})`;

export const PROGRAMS = {
  "naive reverse": {
    sizes: [10_000, 560, 42, 4],
    text: (n) => `${NULL}
append[x; y] = [null[x] → y; T → cons[car[x]; append[cdr[x]; y]]]
reverse[x] = [null[x] → NIL; T → append[reverse[cdr[x]]; cons[car[x]; NIL]]]
reverse[${atoms(n)}]`,
  },
  tak: {
    sizes: [
      [29, 19, 9],
      [20, 13, 6],
      [11, 7, 3],
      [4, 2, 1],
    ],
    text: (numbers) => `${LESS}
tak[x; y; z] = [less[y; x] → tak[tak[down[x]; y; z]; tak[down[y]; z; x]; tak[down[z]; x; y]]; T → z]
down[x] = [atom[x] → x; T → cdr[x]]
tak[${numbers.map(unary).join("; ")}]`,
  },
  "insertion sort": {
    sizes: [7000, 480, 30, 3],
    text: (n) => `${LESS}
insert[x; l] = [atom[l] → cons[x; NIL]; less[car[l]; x] → cons[car[l]; insert[x; cdr[l]]]; T → cons[x; l]]
sort[l] = [atom[l] → NIL; T → insert[car[l]; sort[cdr[l]]]]
sort[${atoms(n, (i) => unary(1 + ((i * 7 + 3) % Math.min(n, 19))))}]`,
  },
  differentiation: {
    // The depth of the expression, and how many times over it is differentiated.
    sizes: [
      [16, 6000],
      [12, 300],
      [13, 4],
      [2, 1],
    ],
    text: ([depth, times]) => `d[e] = [atom[e] → [eq[e; X] → 1; T → 0];
  eq[car[e]; PLUS] → list[PLUS; d[left[e]]; d[right[e]]];
  T → list[PLUS; list[TIMES; d[left[e]]; right[e]]; list[TIMES; left[e]; d[right[e]]]]]
left[e] = car[cdr[e]]
right[e] = car[cdr[cdr[e]]]
again[n; e; r] = [atom[n] → r; T → again[cdr[n]; e; d[e]]]
again[${unary(times)}; ${polynomial(depth)}; NIL]`,
  },
  fibonacci: {
    sizes: [33, 23, 14, 5],
    text: (n) => `${APPEND}
fib[n] = [atom[n] → NIL; atom[cdr[n]] → (I); T → append[fib[cdr[cdr[n]]]; fib[cdr[n]]]]
atom[fib[${unary(n)}]]`,
  },
  "tautology check": {
    // Tries every assignment to the variables in v1 ∨ … ∨ vn ∨ ¬v1.
    sizes: [24, 16, 8, 2],
    text: (
      n,
    ) => `always[e; vs; a] = [atom[vs] → holds[e; a]; always[e; cdr[vs]; a] → always[e; cdr[vs]; cons[car[vs]; a]]; T → F]
holds[e; a] = [atom[e] → among[e; a]; eq[car[e]; NOT] → ~holds[cdr[e]; a]; T → holds[car[cdr[e]]; a] ∨ holds[cdr[cdr[e]]; a]]
among[x; l] = [atom[l] → F; eq[x; car[l]] → T; T → among[x; cdr[l]]]
always[${Array.from({ length: n }, (_, i) => `(OR A${i} . `).join("")}(NOT . A0)${")".repeat(n)}; ${atoms(n)}; NIL]`,
  },
};
