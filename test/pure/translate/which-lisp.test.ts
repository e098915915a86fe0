// The meanings that differ from one Lisp to another, and the places where a translation could change a value in silence.
import { expect, test } from "vitest";
import { runForms } from "../../../src/experiments/run.js";
import { experiment } from "../../support/experiments.js";

const run = (text: string, ...expressions: string[]) =>
  experiment(runForms, text, { dialect: "extended", expressions: expressions.map((text) => ({ name: "<-e>", text })) });
const TEN = "a b c d e f g h i j";

test.each([
  ["(last '(a b)) ; lisp: scheme", "B"],
  ["; lisp: common-lisp\n(define (g) (last '(a b))) (g)", "(B)"],
  ["; lisp: 1.5\n(member 'b '(a b c))", "T"],
  ["; Lisp: a short history\n(member 'b '(a b c))", "(B C)"],
  ["(defun g () 1) (define (h) (every 1+ '(1 2))) (h)", "T"],
  ["#lang racket\n(list (remove 'a '(b a a)) (remove-duplicates '(a b a)) (andmap add1 '(1 2)))", "((B A) (A B) 3)"],
  ["(define (g) (list (every + '(1 2) '(3 4)) (div -7 2) (mod -7 -2))) (g)", "(6 -4 1)"],
  ["(defun g (ls) (apply #'some #'> ls)) (g '((1 2) (2 3)))", "NIL"],
  ["(define (g ls) (apply fold-left (lambda (a b c) (list a b c)) 0 ls)) (g '((1 2) (3 4)))", "((0 1 3) 2 4)"],
  [`(apply (lambda (${TEN}) (list i j)) 1 2 '(3 4 5 6 7 8 9 10))`, "(9 10)"],
  ["(defvar *a* 1) (defun g () *a*) (defparameter b (list (g))) (let ((*a* 2)) (cons (g) b))", "(2 1)"],
  ["(defvar *a* 1) (defun g () *a*) (defun h () (let ((*a* 2)) (return-from h (g))) 0) (h)", "2"],
  ["(defun g (car) (car '(1 2))) (g #'cdr)", "1"],
  ["(defun g (x) (flet ((x () 1)) (list x (x) (funcall #'x)))) (g 5)", "(5 1 1)"],
  ["(define (h) 1) (define (g) (begin (begin (define (h) 2))) (h)) (g)", "2"],
  [
    "(defun g () (list (subst 1 '(b) '(a (b))) (subst 1 '(b) '(a (b)) :test #'equal) (subst 1 'b '(b)))) (g)",
    "((A (B)) (A 1) (1))",
  ],
  ["DEFINE (((G (LAMBDA (X) (MEMBER X (QUOTE (A B C)))))))\nG (B)", "T"],
  ["(defun g (x) (search x '(a b c))) (list (g '(c)) (g '(c d)) (g nil))", "(2 NIL 0)"],
])("%s gives %s, with no warning", (text, value) => {
  const results = run(text);
  expect(results.at(-1).run.value).toBe(value);
  expect(results.diagnostics).toEqual([]);
});

test("a form on the command line is in the Lisp of the files", () => {
  expect(run("#lang racket\n(define x '(a b a))", "(remove (last x) x)").at(-1).run.value).toBe("(B A)");
});

test.each([
  ["(defvar *a* 1) (defun g () *a*) (defun h () (block b (let ((*a* 2)) (return-from b 0))) (g)) (h)", undefined],
  [
    "(defvar *a* 1) (defun h (n) (block b (let ((*a* 2)) (setq n 1) (return-from b 0))) (+ n *a*)) (h 0)",
    /does not undo/,
  ],
  [`(define (w ${TEN}) j) (define (k p) (apply p (iota 10))) (k w)`, /only eight/],
  ["(defun g (l) (remove #'evenp l)) (g '(2))", /as an element/],
])("%s gets the warning %s", (text, warning) => {
  expect(run(text).diagnostics.map(({ message }) => message)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ["; lisp: rackett\n1", /not a Lisp/],
  ["; lisp: racket\n; lisp: scheme\n1", /one Lisp/],
  ["(defun g () 1) (defvar g #'car) (g)", /share a name/],
])("%s is refused", (text, message) => {
  expect(() => run(text)).toThrow(message);
});
