// The programs on which a command is graded: the syllabus, some more fixed programs, random ones, and int. The fixed
// ones here look for mistakes that are easy to make in another language, such as comparing names by their first letters.
import fc from "fast-check";
import type { TestProgram } from "../../random-testing/generate.js";
import { Programs } from "../../random-testing/programs.js";
import { type Dialect, STRICT } from "../../syntax/dialect.js";
import { lift, standardInterpreter } from "../../translate/interpreter.js";
import type { Term } from "../../translate/program.js";
import { programsIn, syllabusOf } from "../syllabus.js";

const WITH_CLOSURES: Dialect = { ...STRICT, funarg: true };

const DATA = `
((A) (B (C)) NIL)
(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z)
((((((((A))))))))
(A B . C)
car[(NIL)]
car[((A B) C)]
cdr[(A B C D E G H I J K L M)]
cons[NIL; NIL]
cons[A; (B C D E G H I J K L M)]
atom[cons[A; B]]
atom[cons[A; NIL]]
atom[(NIL)]
atom[cdr[(A)]]
cdr[cons[A; B]]
eq[A; NIL]
λ[[x; y]; eq[x; y]][NIL; NIL]
λ[[x; y]; eq[x; y]][NIL; A]
λ[[x; y]; eq[x; y]][cdr[(A)]; cdr[(B)]]
λ[[x]; cons[cdr[x]; cons[x; NIL]]][(A B)]
λ[[x]; cons[cons[A; x]; cons[x; NIL]]][(B)]
λ[[x; y]; x][Y; A]
λ[[x]; x][(CAR (A))]
λ[[x]; (X)][A]
λ[[x]; λ[[x]; x][NIL]][A]`;

const NAMES = `
eq[APPLE; APPLE]
eq[APPLE; APPLY]
eq[AB; ABC]
eq[ABC; AB]
eq[AB; BA]
eq[AB; CB]
eq[car[(APPLE)]; car[cdr[(A APPLE)]]]
eq[ANATOMWITHALONGNAMEONE; ANATOMWITHALONGNAMEONE]
eq[ANATOMWITHALONGNAMEONE; ANATOMWITHALONGNAMETWO]
(ANATOMWITHALONGNAMEONE ANATOMWITHALONGNAMETWO)
(NILS TEA QUOTED)
λ[[ab; abc]; cons[ab; cons[abc; NIL]]][A; B]
λ[[abc; ab]; cons[ab; cons[abc; NIL]]][A; B]
λ[[ab; ba]; cons[ab; cons[ba; NIL]]][A; B]
λ[[item; stem]; cons[item; cons[stem; NIL]]][A; B]
λ[[aratherlongnameone; aratherlongnametwo]; cons[aratherlongnameone; cons[aratherlongnametwo; NIL]]][A; B]
λ[[aratherlongnameone]; λ[[aratherlongnametwo]; aratherlongnameone][B]][A]
aratherlongnameone[x] = A | aratherlongnametwo[x] = B | cons[aratherlongnameone[C]; cons[aratherlongnametwo[C]; NIL]]`;

const ARGUMENTS = `
λ[[x; y; z]; cons[x; cons[y; cons[z; NIL]]]][A; B; C]
λ[[u; v; w; x]; cons[u; cons[v; cons[w; cons[x; NIL]]]]][A; B; C; D]
λ[[u; v; w; x; y; z]; cons[u; cons[y; cons[z; NIL]]]][A; B; C; D; E; G]
λ[[p; q; r; s; u; v; w; x; y; z]; cons[p; cons[y; cons[z; NIL]]]][A; B; C; D; E; G; H; I; J; K]
λ[[x; y]; λ[[x; y]; cons[x; cons[y; NIL]]][y; x]][A; B]
λ[[u]; λ[[v]; λ[[w]; λ[[x]; λ[[y]; λ[[z]; cons[u; cons[w; NIL]]][G]][E]][D]][C]][B]][A]
g[x] = x | λ[[x]; cons[g[B]; cons[x; NIL]]][A]
g[x] = x | λ[[g]; g][A]`;

// Where the car of an atom is no error, only a recursion shows that a branch was evaluated needlessly.
const BRANCHES = `
[eq[A; A] → B; T → car[A]]
[eq[A; B] → car[A]; T → B]
[eq[A; A] → NIL; T → B]
[eq[A; B] → A; eq[A; A] → B; T → C]
[eq[A; A] → A; eq[B; B] → B; T → C]
[eq[A; B] → A; eq[A; A] → NIL; T → C]
[eq[A; A] → A; eq[car[A]; A] → B; T → C]
[eq[A; B] → A; eq[A; C] → B; eq[A; D] → C; eq[A; E] → D; eq[A; G] → E; eq[A; A] → G; T → H]
[[eq[A; A] → eq[A; B]; T → T] → A; T → B]
[eq[A; A] → (CAR (A)); T → B]`;

const RECURSION = `
g[x] = [eq[x; A] → B; T → g[A]] | g[C]
g[x] = [eq[x; A] → NIL; T → cons[g[A]; cons[x; NIL]]] | g[B]
g[x; y] = [eq[x; A] → y; T → g[y; x]] | g[B; A]
g[x] = [eq[x; A] → B; T → h[x]] | h[x] = g[A] | g[C]
g[x; y] = [atom[x] → y; T → cons[car[x]; g[cdr[x]; y]]] | g[(A B C D E G H I J K L M); (N)]
g[x; y] = [atom[x] → y; T → g[cdr[x]; cons[car[x]; y]]] | g[(A B C D E G H I J K L M N O P Q R S U V W X Y Z); NIL]
g[x; y] = [atom[x] → cons[x; y]; T → g[car[x]; g[cdr[x]; y]]] | g[((A B) (C (D))); NIL]
λ[[y]; label[g; λ[[x]; [eq[x; A] → y; T → g[A]]]][B]][C]
label[g; λ[[x]; [eq[x; A] → B; T → label[h; λ[[y]; g[y]]][A]]]][C]
g[x] = A | cons[label[g; λ[[x]; B]][C]; cons[g[C]; NIL]]`;

const CLOSURES = `
k[x] = λ[[y]; x] | λ[[p]; p[B]][k[A]]
k[x] = λ[[y]; x] | λ[[p; x]; p[C]][k[A]; B]
k[x] = λ[[x]; x] | λ[[p]; p[B]][k[A]]
k[x] = λ[[y]; x] | λ[[p; q]; cons[p[C]; cons[q[C]; NIL]]][k[A]; k[B]]
λ[[k]; λ[[p; q]; p[C]][k[A]; k[B]]][λ[[x]; λ[[y]; x]]]
k[x] = λ[[y]; cons[x; y]] | λ[[p]; cons[p[(B)]; p[(C)]]][k[A]]
k[x] = λ[[y]; λ[[z]; cons[x; cons[y; z]]]] | λ[[p]; λ[[q]; q[NIL]][p[B]]][k[A]]
k[x] = λ[[y]; λ[[z]; cons[x; cons[y; z]]]] | λ[[p]; λ[[q; r]; cons[q[NIL]; r[NIL]]][p[B]; p[C]]][k[A]]
k[x; y; z] = λ[[w]; cons[x; cons[y; cons[z; w]]]] | λ[[p]; p[NIL]][k[A; B; C]]
g[p; x] = p[x] | λ[[x]; g[λ[[y]; x]; B]][A]
g[p; x] = cons[p[B]; cons[x; NIL]] | g[λ[[x]; x]; A]
g[p; q] = λ[[x]; p[q[x]]] | λ[[r]; r[(A B)]][g[λ[[x]; car[x]]; λ[[x]; cdr[x]]]]
g[x; p] = [eq[x; A] → p[C]; T → g[A; λ[[y]; x]]] | g[B; λ[[y]; y]]
g[p; x] = [atom[x] → NIL; T → cons[p[car[x]]; g[p; cdr[x]]]] | λ[[x]; g[λ[[y]; cons[y; x]]; (A B)]][(C)]
λ[[p]; p[B]][car[λ[[x]; cons[λ[[y]; x]; NIL]][A]]]`;

const inDialect = (dialect: Dialect, programs: readonly TestProgram[]): Term[] =>
  programs.map(({ form, bindings }) => ({ form, alist: bindings, dialect }));

/** In the order of a course. Those with closures come last. */
export function fixedPrograms(): Term[] {
  const firstOrder = syllabusOf(STRICT);
  return [
    ...inDialect(STRICT, [...firstOrder, ...programsIn(DATA + NAMES + ARGUMENTS + BRANCHES + RECURSION, STRICT)]),
    ...inDialect(WITH_CLOSURES, syllabusOf(WITH_CLOSURES).slice(firstOrder.length)),
    ...inDialect(WITH_CLOSURES, programsIn(CLOSURES, WITH_CLOSURES)),
  ];
}

/** They have no closures, since Lisps differ on what the primitives make of a function. */
export const randomPrograms = (seed: number, count: number): Term[] =>
  inDialect(STRICT, fc.sample(new Programs(STRICT), { seed, numRuns: count }));

/** int, running a recursive function that finds the first atom of a list. */
export function intAtWork(): Term[] {
  const firstAtom = programsIn("label[g; λ[[x]; [atom[x] → x; T → g[car[x]]]]][((A) B)]", STRICT);
  return inDialect(STRICT, firstAtom).map((term) => lift(term, standardInterpreter(STRICT)));
}
