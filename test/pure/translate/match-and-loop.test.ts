// match, pmatch, loop and optional parameters in the extended dialect, with values reasoned from their definitions.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { answers, runs, translation } from "../../support/experiments.js";

const X = { dialect: "extended" };
const GUILE = "(use-modules (ice-9 match) (system base pmatch))";

const IN_GUILE = [
  ["(match '(1 (2 3) 4) ((a (b c) . d) (list d c b a)))", "((4) 3 2 1)"],
  ["(match '(1 2) ((list x) (+ list x)))", "3"],
  ["(match '(if 1 2) (('if t) 'short) (('if t f) (+ t f)))", "3"],
  ["(match '((1) (2)) ((x x) 'same) (_ 'different))", "DIFFERENT"],
  ["(match '((1) (1)) ((x x) x))", "(1)"],
  ["(match 5 ((? symbol?) 'name) ((? number? n) (* n n)))", "25"],
  ["(match '(2 3) ((a (? (lambda (b) (< a b)))) 'rising) (_ 'falling))", "RISING"],
  ["(match '(b 7) ((or ('a x _) ('b x)) x))", "7"],
  ["(match '(1 2) ((and whole (a _)) (cons a whole)))", "(1 1 2)"],
  ["(match '(lambda (x) y) (`(lambda (,v) . ,body) (cons v body)))", "(X Y)"],
  ["(let ((x '(1 2))) (match x ((x y) (match y (2 x)))))", "1"],
  ["(map (match-lambda (() 0) ((a) a) ((a b . _) b)) '(() (1) (2 3 4)))", "(0 1 3)"],
  ["(pmatch '(add 1 2) ((sub ,a ,b) 0) ((add ,a ,b) (guard (> a b)) a) ((add _ ,b) b))", "2"],
  ["(match '(1 2 3) ((a b ...) (cons b a)))", "((2 3) . 1)"],
  ["(match '(1 . 2) ((a ...) 'proper) (_ 'dotted))", "DOTTED"],
  ["(pmatch 'x ((,a . ,b) a) (() 0) (else 'other))", "OTHER"],
];

test.each(IN_GUILE)("with Guile's patterns, %s gives %s", (text, value) => {
  expect(answers(`${GUILE} ${text}`, X)).toEqual([value]);
});

test.skipIf(spawnSync("guile", ["--version"]).status !== 0)("Guile gives those values too (needs guile)", () => {
  const script = `${GUILE} ${IN_GUILE.map(([text]) => `(write ${text}) (newline)`).join("\n")}`;
  const { stdout } = spawnSync("guile", ["--no-auto-compile", "-c", script], { encoding: "utf8", timeout: 60_000 });
  expect(stdout.trim().toUpperCase().split("\n")).toEqual(IN_GUILE.map(([, value]) => value));
});

test.each([
  ["(match '(1 2 3) [(list a b) 'two] [(list-rest a b) b])", "(2 3)"],
  ["(match '(1 . 2) [(list a) a] [(cons h t) (+ h t)])", "3"],
  ["(match '(g 1 2) [`(g ,@args) args])", "(1 2)"],
  ["(match '() [else (cond [#f 1] [else 2])])", "2"],
  ["(match 1 [#t 'true] [#f 'false] [1 'one])", "ONE"],
  ["(match '(1 2) [(list a b) #:when (> a b) a] [(list _ b ...) #:when (pair? b) b])", "(2)"],
  ["(match 1 [2 'two])", "undefined"],
  ["(pmatch '(quote a) [`(quote ,x) x])", "A"],
  [
    "(define (g a [b (+ a 1)] . more) (list a b more)) (list (g 1) (g 1 '()) (g 1 5 6))",
    "((1 2 NIL) (1 NIL NIL) (1 5 (6)))",
  ],
  ["(loop for i from 10 downto 1 by 4 collect i)", "(10 6 2)"],
  ["(loop for a = 0 then b and b = 1 then (+ a b) repeat 6 collect a)", "(0 1 1 2 3 5)"],
  ["(loop for a = 0 then b for b = 1 then (+ a b) repeat 5 collect a)", "(0 1 2 4 8)"],
  ["(loop for x in '(1 2 nil 3) while x for y = (+ x 1) collect y)", "(2 3)"],
  ["(loop for (k . v) in '((a . 1) (b . 2)) :collect v :collect k)", "(1 A 2 B)"],
  ["(loop for x in '(a b c) when (assoc x '((b . 1))) return it)", "(B . 1)"],
  ["(loop for x in '(-3 -2) maximize x)", "-2"],
  ["(loop for i below 3 append (loop for j below i collect (list i j)))", "((1 0) (2 0) (2 1))"],
  ["(let ((n 0)) (loop (incf n) (when (> n 3) (return n))))", "4"],
  ["(loop with a = 0 with b for i to 3 do (setf a (+ a i) b (cons a b)) finally (return b))", "(6 3 1 0)"],
  ["(defun g (loop) (loop for x in loop sum x)) (g '(1 2))", "3"],
  ["(loop for i to 3 by 0 sum i)", "undefined"],
  ["(define (match a b) (eq? a b)) (define (loop x) x) (loop (match 1 1))", "T"],
  ["((lambda (loop) (loop loop 2)) (lambda (loop n) (if (= n 0) 'done (loop loop (- n 1)))))", "DONE"],
])("%s gives %s", (text, value) => {
  expect(answers(text, X)).toEqual([value]);
});

test.each([
  ["(match 1 [(app add1 x) x])", "app is not understood"],
  ["#lang racket\n(match 1 [(point x y) x])", "point is not understood"],
  ["(match '((1)) [(list (list a) ...) a])", "... after anything but"],
  ["(match '(1 2) [(list a ... b) a])", "... in this position"],
  ["(match 1 [(or x 1) 2])", "different variables"],
  ["(match 1 [x (=> skip) 2])", "=> is not understood"],
  ["(match '() [#f 1] ['() 2])", "cannot be told apart"],
  ["(loop named outer repeat 1)", "named is not understood"],
  ["(loop for x in '(1) nconc x)", "nconc is not understood"],
  ["(loop for x in '(1) sum x collect x)", "different ways"],
  ["(loop for i below 2 collect (lambda () i))", "closure"],
])("%s is refused: %s", (text, message) => {
  expect(runs(text, X)).toMatchObject([{ outcome: "undefined" }]);
  expect(JSON.stringify(runs(text, X))).toContain(message);
});

test("a loop that stops in the middle of a clause is an error", () => {
  expect(() => answers("(loop for x in)", X)).toThrow("not finished");
});

test("twice as many clauses of match give at most twice as much code", () => {
  const sizeWith = (count) => translation(`(define (g e) (match e ${"[(list 'a x) x] ".repeat(count)}))`, X).length;
  expect(sizeWith(40)).toBeLessThanOrEqual(2 * sizeWith(20));
});
