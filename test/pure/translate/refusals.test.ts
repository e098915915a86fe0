// How the extended dialect reads `#` syntax and macros, and when it refuses what it does not have.
import { describe, expect, test } from "vitest";
import { runForms } from "../../../src/experiments/run.js";
import { gradeSubmission } from "../../../src/pure/grade/grade.js";
import { answers, experiment, records, translation } from "../../support/experiments.js";

const X = { dialect: "extended" };
const results = (text) => experiment(runForms, text, X);

const values = (title, rows) =>
  describe(title, () =>
    test.each(rows)("%s gives %s", (text, value) => {
      expect(answers(text, X).join(", ")).toBe(value);
      for (const to of ["m", "s"]) expect(answers(translation(text, { ...X, to })).join(", "), to).toBe(value);
    }),
  );

values("# syntax", [
  ["(list #b101 #o17 #d10 #x-fF #3r12 '(#xA #true #false))", "(5 15 10 -255 5 (10 T NIL))"],
  ["(list 1 #| a #| b |# c |# 2 #;`(a ,b ...) 3 #; #;4 5 6)", "(1 2 3 6)"],
  ["(list #+(or) (a #\\) b) 1 #-(and) 2 #-nil 3 '(4 #+nil 5))", "(1 3 (4))"],
  ["#!/usr/bin/env guile\n!#\n(list 1 # one\n '#:two)", "(1 :TWO)"],
  ["(define (g x' x'') (- x' x'')) (g 5 3)", "2"],
  ["(define (g a) `(1 ,@'(2) ,@a)) (g 'z)", "(1 2 . Z)"],
]);

values("what is refused does no harm until it is evaluated", [
  ["(define (g b) (if b (list 1.5 #\\a #(1) '(#1=(a . #1#)) #.(f)) 'ok)) (g #f)", "OK"],
  ["(defvar *n* 0) (defun g (b) (when b (setq *n* 1) (print b)) *n*) (g nil)", "0"],
  ["(define table (list (cons 'show display) (cons 'head car))) ((cdadr table) '(a))", "A"],
  ["(defmacro m (&whole w . |a b|) `(,.w #,x ...)) (defun g () 2) (g)", "2"],
  ["(define host-length length) (define (length x) (+ 1 (host-length x))) (length '(a b))", "3"],
]);

test.each([
  ["(define (g x) (vector-set! x 0 1) x) (g 1)", "vector-set! is mutation", 16],
  ["(define (g f) (f 1)) (g write)", "write needs input, output", 25],
  ["(define-syntax-rule (swap a ...) 1) (swap (1 2))", "swap is a macro", 38],
  ["(car '(1 #2A((1))))", "#2a(…) is syntax", 7],
  ["(define (g) (define (h) 1) (set! h 2)) (g)", "h is a local function", 28],
])("%s is refused by name and place, and does not meet an expectation of undefined", (text, message, column) => {
  const [{ ok, problem }] = results(`${text} ; expect: undefined`);
  expect(ok).toBe(false);
  expect(problem.message).toContain(message);
  expect(problem.place.column).toBe(column);
});

test("the author's own error meets an expectation of undefined", () => {
  expect(results('(error "no") ; expect: undefined')[0].ok).toBe(true);
});

test("a lifted function takes a variable once, though it both calls it and passes it on", () => {
  const text = "(define (g h) (let go ((n 1)) (if (= n 0) h (h (go 0)))))";
  expect(translation(text, X)).toContain("g-go[h; n]");
});

test("engines that all stop at a refusal are not said to agree", () => {
  expect(records("(newline) ; expect: undefined", X)).toMatchObject([{ verdict: "inconclusive" }]);
});

test("a message names a local function as it was written, and no function for a loop", () => {
  const [{ problem }] = results("(defun g (l) (labels ((h (x) (car x))) (dolist (y l) (h y)))) (g '(1))");
  const calls = problem.notes.filter((note) => note.startsWith("in ")).map((note) => note.split(",")[0]);
  expect(calls).toEqual(["in h[…]", "in g[(1)]"]);
});

test.each([
  ["(list 1 #-ccl 2)", "no feature is present"],
  ["(list 1 #todo 2\n)", "#todo is no known syntax"],
  ["(define n 0) (define (tick) (set! n 1)) (define a (tick)) n", "is not made"],
])("%j is warned of: %s", (text, message) => {
  expect(results(text).diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test("the grade of an eval whose helper mutates names the mutation", () => {
  const text = "(define (note a) (set-cdr! a a))\n(define (eval e a) (note a) (if (eq? (car e) 'quote) (cadr e) e))";
  const [{ diagnostics }] = experiment(gradeSubmission, "", { ...X, count: 0, file: { name: "eval.scm", text } });
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("set-cdr! is mutation"), place: { line: 1 } }]);
});
