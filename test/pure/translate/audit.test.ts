// A value that Scheme or Common Lisp would not give gets a warning with its place, and a right value gets none.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkForms } from "../../../src/experiments/check.js";
import { runForms } from "../../../src/experiments/run.js";
import { answers, experiment } from "../../support/experiments.js";

const X = { dialect: "extended" };
const SCHEME = "; lisp: scheme\n";
const COMMON = "; lisp: common-lisp\n";
const SLOW = "(define (slow n) (if (< n 2) n (+ (slow (- n 1)) (slow (- n 2)))))";

function warnings(text, job = runForms) {
  const results = experiment(job, text, X);
  for (const result of results) if (result.run) expect(result.run.outcome).toBe("value");
  return results.diagnostics.filter(({ severity }) => severity === "warning");
}

const warned = (lisp, rows) =>
  test.each(rows)("%s", (text, message) => {
    expect(warnings(lisp + text).map((warning) => warning.message)).toContainEqual(expect.stringMatching(message));
  });
const silent = (lisp, rows) => test.each(rows)("%s", (text) => expect(warnings(lisp + text)).toEqual([]));

describe("Scheme gives another value", () =>
  warned(SCHEME, [
    ["(define (g l) (cond ((cdr l) 'more) (else 'one))) (g '(1))", /\(\) counts as true, so the value there is more/],
    ["(or (filter odd? '(2 4)) 5)", /counts as true/],
    ["(let loop ((i 0)) (cond ((< i 20000) (loop (+ i 1))) ((append) 1) (else 2)))", /there is 1/],
    ["(null? (any odd? '(2)))", /there is #f/],
    ["(and (list) 5)", /there is 5/],
    ["(define (g . r) (if r 1 2)) (g)", /there is 1/],
    ["(not (reverse '()))", /there is #f/],
    ["(filter cdr '((1) (2 3)))", /counts as true/],
    ["(null? (memq 'z '(a)))", /null\? of #f is #f/],
    ["(map null? '(() #f))", /there is \(#t #f\)/],
    ["(list? (< 2 1))", /list\? of #f is #f/],
    ["(boolean? (cdr '(1)))", /boolean\? of \(\) is #f/],
    ["(equal? '(a ()) '(a #f))", /\(\) is not #f/],
    ["(symbol? 'nil)", /symbol\? of nil is #t/],
    ["(if (car '(nil)) 1 2)", /nil counts as true/],
    ["(eq? 't #t)", /t is not #t/],
    ["(assq 'x '((X 1) (x 2)))", /X is not x, so the value there is \(x 2\)/],
    ["(case 'B ((b) 1) ((B) 2))", /there is 2/],
    ["(define p (list 1)) (eq? p p)", /a pair is the same as itself/],
    ["(define (g f) (eqv? f car)) (g car)", /a function is the same/],
    ["(memq (list 1) '((1)))", /memq does not take \(1\) for a copy/],
    ["((car (list list)) 1 '())", /gets all of these, so the value there is \(1 \(\)\)/],
    ["(define (g f) (map f '(1 #f))) (g (lambda r r))", /gets all of these/],
    ["(cadr '(1))", /error for cadr to go past the end/],
    ["(define (g a b) a) (g 1)", /give 1 argument to a function that takes 2/],
    ["(map (lambda () 1) '(1))", /takes 0/],
    ["(define (g f) (f 1 2 3 4 5 6 7 8 '(9))) (g list)", /gets all of these/],
    [`${SLOW} (if (cdr '(1)) (slow 25) 0)`, /counts as true, so the value there may differ/],
    [`${SLOW} (define (g x) (eq? x x)) (g (list (slow 25)))`, /may differ/],
  ]));

describe("Common Lisp gives another value", () =>
  warned(COMMON, [
    ["(let ((x (list 1))) (eql (cdr (cons 0 x)) x))", /there is T/],
    ["(remove '(1) '((1) 2))", /there is \(\(1\) 2\)/],
    ['(assoc "a" \'(("a" . 1)))', /two strings/],
    ["(position '(b) '(a (b)) :test #'eq)", /there is NIL/],
    ["(defun g (a) a) (g 1 2)", /give 2 arguments/],
    ["(defparameter *a* 1) (defvar *a* 2) *a*", /keeps the value that it has/],
    ["(let (l) (dotimes (i 3) (push (lambda () i) l)) (mapcar #'funcall l))", /there is \(3 3 3\)/],
  ]));

describe("ordinary Scheme gets no warning", () =>
  silent(SCHEME, [
    "(define (g x l) (if (memq x l) 1 2)) (g 'a '(a)) (g 'b '(a)) (g 'b '((b)))",
    "(define (g k al) (cond ((assq k al) => cdr) (else #f))) (g 'a '((a . 1))) (g 'b '((a . 1)))",
    "(define (g e) (eq? (car e) 'quote)) (g '((lambda (x) x) 1)) (g ''a)",
    "(define (g l) (if (null? l) #f (or (even? (car l)) (g (cdr l))))) (g '(1 3)) (not (g '()))",
    "(define (same? a b) (or (eq? a b) (equal? a b))) (let ((x '(1))) (same? x x))",
    "(define (g a . r) (if (null? r) a (apply g r))) (g 1 2 3) (apply + (map * '(1 2) '(3 4)))",
    "(define nil '()) (null? nil) (list 'a 'A #f '()) (member '(1) '((1))) (null? `(,@'()))",
    '(let ((x \'(1))) (eq? x (list-copy x))) (fold-left cons \'() \'(1)) (equal? "a" "a")',
    "(do ((i 0 (+ i 1)) (l '() (cons (lambda () i) l))) ((= i 2) (map (lambda (f) (f)) l)))",
    "(define (g f) (f 1 2)) (g list) (g (lambda r r)) (apply map list '((1 2) (3 4)))",
    `${SLOW} (slow 25)`,
  ]));

describe("ordinary Common Lisp gets no warning", () =>
  silent(COMMON, [
    "(member 2 '(1 2)) (member '(1) '((1)) :test #'equal) (assoc 'a '((A . 1))) (car nil) (if '() 1 2)",
    "(let ((x '(1))) (member x (list 0 x)))",
    "(defvar *a*) (defvar *a* 1) (defparameter *a* 2) *a*",
    "(defun g (a &optional b) (list a b)) (g 1) (reduce #'+ '(1 2 3))",
    "(let (l) (dotimes (i 2) (dotimes (j 2) (push (mapcar (lambda (x) (+ x i j)) '(1)) l))) l)",
    "(let (l) (dotimes (i 3) (let ((i i)) (push (lambda () i) l))) (mapcar #'funcall l))",
  ]));

test("the bundled programs get no warning", () => {
  const names = readdirSync("corpus/programs").filter((name) => /\.(?:scm|lisp|deck)$/.test(name));
  expect(names).not.toEqual([]);
  for (const name of names) {
    const { diagnostics } = experiment(runForms, readFileSync(`corpus/programs/${name}`, "utf8"));
    expect(diagnostics.filter(({ severity }) => severity === "warning")).toEqual([]);
  }
});

test("check warns once, at the test that goes the other way", () => {
  const found = warnings("(define (g l)\n  (if l 1 2))\n(g '())", checkForms);
  expect(found.map(({ place }) => [place.line, place.column])).toEqual([[2, 7]]);
});

test.each([
  ["(define K 10) (define (g k) (* k K)) (g 2)", "20"],
  ["(define a 1) (define A 2) (list a A `(A ,A))", "(1 2 (A 2))"],
  ["(define (f l L) l) (f 1 2)", "1"],
  ["(define (g x X) (- x X)) (g 5 3)", "2"],
  ["(define (g L) (let loop ((l L)) (if (null? (cdr l)) (cons (car l) L) (loop (cdr l))))) (g '(1 2))", "(2 1 2)"],
  ["(define (g List) (list List)) (g 1)", "(1)"],
  ["(define (Max a) (max a 3)) (Max 1)", "3"],
  ["(define (Twice n) (* 2 N)) (twice 2)", "4"],
])("names that differ in case: %s gives %s", (text, value) => expect(answers(text, X)).toEqual([value]));
