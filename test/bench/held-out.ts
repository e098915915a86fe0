// Programs that the engine is not tuned on, so that their figures say what a user's own program may expect.
// `sizes` are for levels 0 to 3. They are chosen by SBCL's time alone: as near to a second as the program allows.
import { APPEND, atoms, LESS, unary } from "./programs.js";

export const HELD_OUT = {
  "towers of Hanoi": {
    sizes: { 0: 24, 1: 19, 2: 10, 3: 2 },
    text: (n) => `hanoi[n; from; to; via; moves] = [atom[n] → moves;
  T → hanoi[cdr[n]; from; via; to; cons[cons[from; to]; hanoi[cdr[n]; via; to; from; moves]]]]
car[hanoi[${unary(n)}; A; B; C; NIL]]`,
  },
  Ackermann: {
    sizes: { 0: 10_000, 1: 373, 2: 26, 3: 1 },
    text: (n) => `ack[m; n] = [atom[m] → cons[I; n]; atom[n] → ack[cdr[m]; (I)]; T → ack[cdr[m]; ack[m; cdr[n]]]]
ack[(I I); ${unary(n)}]`,
  },
  "merge sort": {
    sizes: { 0: 140_000, 1: 2900, 2: 48, 3: 3 },
    text: (n) => `${LESS}
merge[x; y] = [atom[x] → y; atom[y] → x;
  less[car[y]; car[x]] → cons[car[y]; merge[x; cdr[y]]]; T → cons[car[x]; merge[cdr[x]; y]]]
odds[l] = [atom[l] → l; atom[cdr[l]] → l; T → cons[car[l]; odds[cdr[cdr[l]]]]]
sort[l] = [atom[l] → l; atom[cdr[l]] → l; T → merge[sort[odds[l]]; sort[odds[cdr[l]]]]]
sort[${atoms(n, (i) => unary(1 + ((i * 5 + 1) % Math.min(n, 13))))}]`,
  },
  subsets: {
    sizes: { 0: 23, 1: 14, 2: 8, 3: 2 },
    text: (n) => `${APPEND}
each[x; sets] = [atom[sets] → NIL; T → cons[cons[x; car[sets]]; each[x; cdr[sets]]]]
both[x; sets] = append[each[x; sets]; sets]
subsets[l] = [atom[l] → (NIL); T → both[car[l]; subsets[cdr[l]]]]
car[subsets[${atoms(n)}]]`,
  },
  queens: {
    // Counts the solutions. A queen is her column, as a unary number; `up` and `down` follow the two diagonals.
    sizes: { 0: 12, 1: 8, 2: 5, 3: 1 },
    text: (n) => `same[x; y] = [atom[x] → atom[y]; atom[y] → F; T → same[cdr[x]; cdr[y]]]
safe[q; up; down; qs] = [atom[qs] → T; same[q; car[qs]] ∨ same[up; car[qs]] ∨ same[down; car[qs]] → F;
  T → safe[q; cons[I; up]; [atom[down] → down; T → cdr[down]]; cdr[qs]]]
place[rows; q; all; qs; found] = [atom[rows] → cons[I; found]; atom[q] → found;
  T → place[rows; cdr[q]; all; qs;
    [safe[q; cons[I; q]; cdr[q]; qs] → place[cdr[rows]; all; all; cons[q; qs]; found]; T → found]]]
place[${unary(n)}; ${unary(n)}; ${unary(n)}; NIL; NIL]`,
  },
  "combinator reduction": {
    // Reduces S K K (S K K (… X)), where a pair is an application. At level 0 no text of a fair size takes SBCL long enough.
    sizes: { 1: 2500, 2: 28, 3: 1 },
    text: (n) => `reduce[e; s] = [~atom[e] → reduce[car[e]; cons[cdr[e]; s]];
  eq[e; K] → reduce[car[s]; cdr[cdr[s]]];
  eq[e; S] → spread[car[s]; car[cdr[s]]; cdr[cdr[s]]]; T → e]
spread[f; g; s] = reduce[f; cons[car[s]; cons[cons[g; car[s]]; cdr[s]]]]
reduce[${"(((S . K) . K) . ".repeat(n)}X${")".repeat(n)}; NIL]`,
  },
};
