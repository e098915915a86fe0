// The syllabus: the fixed test programs that every submission runs first, in the order of a course. Each uses as few
// features as it can, so that one fault does not hide another. `F` is false in any dialect, and `|` is a line break.
import type { TestProgram } from "../random-testing/generate.js";
import { type Dialect, perDialect } from "../syntax/dialect.js";
import { readProgram } from "../translate/program.js";

const BASIC = `
A
(A B)
NIL
(QUOTE A)
x = A | x
x = (A) | y = NIL | y
λ[[x]; x][A]
λ[[]; A][]
λ[[x]; x][(A B)]
λ[[x]; x][NIL]
λ[[x; y]; x][A; B]
λ[[x; y; z]; z][A; B; C]
car[(A B)]
car[((A) . B)]
cdr[(A B)]
cdr[(A . B)]
cdr[(A)]
atom[A]
atom[(A)]
atom[NIL]
eq[A; A]
eq[A; B]
eq[NIL; NIL]
cons[A; B]
cons[A; NIL]
cons[(A); (B)]
λ[[x]; x][λ[[y]; y][A]]
car[cdr[(A B)]]
λ[[x]; atom[x]][(A)]
x = A | λ[[y]; y][x]
[T → A]
[F → A; T → B]
[T → A; T → B]
[T → F; T → B]
[T → NIL; T → B]
[F → A; F → B; F → C; T → D]
[F → car[A]; T → B]
[T → A; car[A] → B]
x = T | [x → x]
λ[[x]; [F → A; T → x]][B]
λ[[x]; λ[[]; x][]][A]
x = A | λ[[y]; x][B]
λ[[x]; λ[[x]; x][B]][A]
x = A | λ[[x]; x][B]
λ[[x]; cons[λ[[x]; x][B]; x]][A]
g[x] = x | g[A]
g[x] = x | g[(A B)]
g = car | g[(A)]
g[x] = h[x] | h[y] = y | g[A]
g[x] = [x → A; T → g[T]] | g[F]
g[] = x | λ[[x]; g[]][A]
x = A | g[] = x | λ[[x]; g[]][B]
label[g; λ[[x]; x]][A]
label[g; λ[[x]; [x → A; T → g[T]]]][F]
label[g; λ[[x]; [atom[x] → x; T → g[car[x]]]]][((A))]
y = A | label[g; λ[[]; y]][]
g[x] = B | label[g; λ[[x]; [x → A; T → g[T]]]][F]
λ[[x]; x][A; B]
car[(A); B]
λ[[x; x]; x][A; B]
[A → B; T → C]
[NIL → B; T → C]
[F → A]
car[A]
car[NIL]
cdr[A]
cdr[NIL]
eq[(A); (A)]
eq[A; (A)]
λ[[x]; A][]
x
g[A]`;

const CLOSURES = `
λ[[p]; p[A]][λ[[x]; x]]
λ[[p]; p[(A)]][car]
λ[[p]; p[]][λ[[x]; λ[[]; x]][A]]
λ[[x]; λ[[p]; λ[[x]; p[]][B]][λ[[]; x]]][A]`;

/** Reads programs that are written as the syllabus is, one to a line. */
export const programsIn = (text: string, dialect: Dialect): TestProgram[] =>
  text
    .trim()
    .split("\n")
    .flatMap((line) => {
      const { bindings, queries } = readProgram([{ name: "<syllabus>", text: line.replaceAll(" | ", "\n") }], {
        dialect,
        from: "m",
      });
      return queries.map(({ form }) => ({ bindings, form }));
    });

/** The syllabus, read in a dialect. The programs with closures are included only if the dialect has funargs. */
export const syllabusOf = perDialect((dialect) => programsIn(BASIC + (dialect.funarg ? CLOSURES : ""), dialect));
