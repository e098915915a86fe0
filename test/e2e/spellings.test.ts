import { expect, test } from "vitest";
import { evalquote } from "../support/command.js";
import { answers } from "../support/experiments.js";

test.each(["->", "→", "⇒", "⟶", "⎯⟶", "=>", "-->", "–>"])("%s is an arrow, with or without spaces", (arrow) => {
  expect(answers(`λ[[p]; [p${arrow}A; T ${arrow} B]][F]`)).toEqual(["B"]);
});

test.each([
  ["every λ", "λ[[]; A][]\nlambda[[]; B][]\nLAMBDA[[]; C][]\n𝜆[[]; D][]", "A B C D"],
  ["every label and μ", ["label", "Label", "μ", "µ", "mu"].map((w) => `${w}[g; car][(A)]`).join("\n"), "A A A A A"],
  ["every negation", "~T\n¬T\n∼T\nnot[T]", "F F F F"],
  ["∧ binding tighter than ∨, and ~ than both", "T ∨ T ∧ F\n~T ∧ F\nF /\\ F \\/ T", "T F T"],
  ["comments of each kind", "; one\n;; two [\n#| three\n( |#\ncar[(A # four\n B) ;; five\n]", "A"],
  ["commas between arguments", "λ[[x, y], cons[y, x]][A, B]", "(B . A)"],
  ["commas and raised dots in constants", "cdr[(A, B · C)]\ncdr[(A ⋅ B)]\ncdr[(A•B)]", "(B . C) B B"],
  ["a dot with no spaces", "cdr[(A.B)]\ncdr[(A.(B))]\ncdr[(A .B)]", "B (B) B"],
  ["() for NIL", "eq[(); NIL]", "T"],
  ["space or a line break before [", "id [x] =\n  x\nid\n  [A]\n[T → B]", "A B"],
  ["hyphens, digits and final dots in names", "my-2nd.[x1] = cadr[x1]\nmy-2nd.[(A B)]", "B"],
  ["atoms with signs", "cons[*UNDEFINED; -1]\ncons[+; =]", "(*UNDEFINED . -1) (+ . =)"],
  ["a Scheme header", '(use "m-expr")\n#!m-expr\ncar[(A)]', "A"],
  ["a mode line", "-*- mode: text -*-\ncar[(A)]", "A"],
  ["a binding whose lines start with (", "x = (\n(A) B)\nx", "((A) B)"],
  ["S-expressions in any case", "(Car (QUOTE (a b)))", "A"],
  ["quote marks, curly too", "(cons 'a ’(b))\n(car ''a)", "(A B) QUOTE"],
  ["brackets in an S-expression's comment", "; car[x]\n(car '(a)) ; [", "A"],
  ["commas in S-expressions", "(CONS, (QUOTE, A), (QUOTE, B))", "(A . B)"],
  ["defun", "(defun id. (x) x)\n(id. 'a)", "A"],
  ["DEFINE and defn", "(DEFINE ((G (LAMBDA (X) X))))\n(defn ((h (λ (x) (g x)))))\n(h 'a)", "A"],
  ["Scheme's define", "(define (g x) x)\n(define y 'a)\n(g y)", "A"],
  ["bare T, F and NIL", "(list t f nil)", "(T F NIL)"],
  ["T and F that the program binds", "((lambda (t f) (cons t f)) 'a 'b)", "(A . B)"],
  ["a dialect comment with a remark", "# dialect: lenient (as most are).\n[NIL → A; T → B]", "B"],
  ["two dialect words with no comma", "# Dialect: lenient funarg\nmapcar[(A); λ[[x]; F]]", "(NIL)"],
])("the reader takes %s", (_, text, values) => {
  expect(answers(text).join(" ")).toBe(values);
});

test.each([
  [
    "a deck of doublets",
    ["--from", "doublets"],
    `DEFINE (((SWAP (LAMBDA (P) (CONS (CDR P) (CAR P))))))
     CONS (A (B))
     SWAP ((A . B))
     (LAMBDA () (QUOTE C)) NIL`,
    ["(A B)", "(B . A)", "C"],
  ],
  [
    "definitions in the style of the LISP 1.5 manual, which need the lenient dialect",
    ["--dialect", "lenient"],
    `null [x] = eq [x;NIL]
     among [x;y] = [null[y]→F; eq[x;car[y]]→T;
                    T→among[x;cdr[y]]]
     common[x;y] = [null[x]→NIL;among[car[x];y]→cons[car[x];common[cdr[x];y]];
          T→common[cdr[x];y]]
     common[(A B C);(C D A)]
     among[A;(B)]`,
    ["(A C)", "NIL"],
  ],
  [
    "definitions in the style of the 1960 paper",
    [],
    `flip [x] = [atom [x] ⎯⟶ x; T ⎯⟶ cons [flip [cdr [x]]; flip [car [x]]]]
     twig [x] = ∼ atom [x] ∧ atom [car [x]]
        ∧ atom [cdr [x]]
     flip [((A · B) · C)]
     twig [(A, B)]`,
    ["(C B . A)", "F"],
  ],
  [
    "a Common Lisp file whose names end in dots",
    ["--dialect", "lenient"],
    `(defun none. (x) (eq x '()))
     (defun both. (x y) (cond (x (cond (y 't) ('t '()))) ('t '())))
     (defun zip. (x y)
       (cond ((both. (none. x) (none. y)) '())
             ('t (cons (list (car x) (car y)) (zip. (cdr x) (cdr y))))))
     (zip. '(a b) '(c d))`,
    ["((A C) (B D))"],
  ],
])("the command runs %s, natively and under eval", (_, flags, input, lines) => {
  for (const level of ["0", "1"]) {
    expect(evalquote(["run", "-", "--level", level, ...flags], { input })).toMatchObject({
      status: 0,
      stderr: "",
      lines,
    });
  }
});
