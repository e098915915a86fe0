// The extended dialect, a line of its definition at a time. Each example must give its value by every engine and under eval.
import { describe, expect, test } from "vitest";
import { runForms } from "../../../src/experiments/run.js";
import { verifyRecords } from "../../../src/experiments/verify.js";
import { answers, experiment, records, runs, translation } from "../../support/experiments.js";

const X = { dialect: "extended" };

/** The values of the forms, parted by commas. They must agree, survive translation both ways, and verify. */
function expectValues(text, values, options = X) {
  const checked = records(text, options);
  expect(checked.map(({ runs: [referee] }) => referee.value ?? referee.outcome).join(", ")).toBe(values);
  expect(checked.filter(({ verdict }) => verdict !== "agree")).toEqual([]);
  for (const to of ["m", "s"]) expect(answers(translation(text, { ...options, to })).join(", "), to).toBe(values);
  for (const { verdict } of experiment(verifyRecords, "", { records: checked })) expect(verdict).toBe("agree");
}

const examples = (title, rows, options = X) =>
  describe(title, () => test.each(rows)("%s gives %s", (text, values) => expectValues(text, values, options)));

examples(
  "in every dialect",
  [
    ["(if (atom 'a) 'b 'c) (if (atom '(a)) 'b) (when t 'a) (unless t 'a) (unless f 'a)", "B, NIL, A, NIL, A"],
    ["if[F; A; B]", "B"],
    ["(let ((x 'a) (y 'b)) (let ((x y) (y x)) (cons x y))) (let* ((x 'a) (y x)) y) (let () 'a)", "(B . A), A, A"],
    ["(list (first '(a b c)) (rest '(a b c)) (second '(a b c)) (third '(a b c)))", "(A (B C) B C)"],
    ['(defun g (x) "Gives [x]; that is all." (declare (ignorable x)) x) #| no |# (g \'a)', "A"],
    ["(let ((first (first '(a)))) first)", "A"],
    ["(defun if (p a b) b) (if t 'a 'b)", "B"],
    ["first[x] = cdr[x]\nfirst[(A B)]", "(B)"],
    ["[T → A; T → if[]]", "A"],
  ],
  {},
);

test("a function that a caller binds to the name of an abbreviation is still the one that is called", () => {
  expect(answers("g[x] = rest[x]\nλ[[rest]; g[(A B)]][car]", { dialect: "funarg" })).toEqual(["A"]);
});

examples("integers", [
  ["(eq 007 +7) '(007 -0) (eq (* 4294967296 4294967296) 18446744073709551616)", "T, (7 0), T"],
  [
    "(+ 9007199254740991 2) (- -9007199254740991 2) (* 94906267 94906267) (- (+ 9007199254740992 1) 9007199254740992)",
    "9007199254740993, -9007199254740993, 9007199515875289, 1",
  ],
  [
    "(list (+) (*) (+ 1 2 3) (- 5) (- 9 2 3) (plus 1 2 3) (times 2 3 4) (max 1 3 2) (min 2) (* -1 0))",
    "(0 1 6 -5 4 6 24 3 2 0)",
  ],
  ["(list (= 1 1 1) (/= 1 2 1) (< 1 2 3) (< 1 3 2) (> 2 1) (<= 1 1 2) (>= 1 2))", "(T NIL T NIL T T NIL)"],
  [
    "(list (difference 5 7) (minus 2) (add1 1) (sub1 1) (expt 2 70) (lessp 1 2) (greaterp 1 2))",
    "(-2 -2 2 0 1180591620717411303424 T NIL)",
  ],
  ["(list (zerop 0) (onep 1) (minusp 0) (numberp 1) (numberp 'a) (numberp '(1)))", "(T T NIL T NIL NIL)"],
  ["(list (1+ 1) (1- 1) (abs -3) (gcd 12 -18) (evenp 2) (oddp -3) (rem -7 2))", "(2 0 3 6 T T -1)"],
  [
    "(list (add 1 2) (sub 1 2) (mul 2 3) (div 7 2) (lt 1 2) (le 2 2) (gt 1 2) (ge 1 2) (ne 1 2))",
    "(3 -1 6 3 T T NIL NIL T)",
  ],
  ["(list (quotient -7 2) (remainder -7 2) (mod -7 2) (modulo 7 -2) (/ 6 -3) (mod 6 -3))", "(-3 -1 1 -1 -2 0)"],
  [
    "(/ 7 2) (quotient 1 0) (+ 'a 1) (< 1 '(2)) (= 'a 'a) (car 0)",
    "undefined, undefined, undefined, undefined, undefined, undefined",
  ],
  ["(defun pick (p) (if p + *)) ((pick nil) 2 3 4) (funcall (pick t)) (apply (pick t) (iota 20))", "24, 0, 190"],
]);

examples("M-expressions with infix", [
  ["1 + 2 * 3\n[1 + 2] × 3\n(1 + 2) * 3\n10 - 3 - 2\n12 / 2 / 3\n2 * -3", "7, 9, 9, 5, 2, -6"],
  ["f[n] = [n=0 → 1; T → n*f[n-1]]\nf[5] = 120\nf[2+1]", "120, 6"],
  ["g[x; y] = list[x>y; x<y; x≤y; x>=y; x≠y; x /= x; x = y]\ng[2; 1]", "(T NIL NIL T T NIL NIL)"],
  ["zero[n] = n = 0\nzero[0]\nh[n] = [n<1 ∨ n>2 -> -1; T -> n -1]\nh[0]\nh[2]", "T, -1, 1"],
  ["my-len[a-list; a] = length[a-list]-a\nmy-len[(A B); 1]\nreverse-onto[(A); NIL]", "1, (A)"],
  ["fold-left[+; 0; (1 2 3)]\n+[1; 2; 3]\nadder[n] = λ[[m]; m+n]\nadder[1][2]", "6, 6, 3"],
  ["x = 2+3\nx*x\n(A-B + 1)\ncons['+; NIL]", "25, (A-B + 1), (+)"],
]);

examples("PROG and assignment", [
  ["(prog (x) (setq x 1)) (prog () (go b) a (return 1) b (go a)) (prog ((x 2)) (return x))", "NIL, 1, 2"],
  ["(defun f (x) (setq x (+ x 1)) (let ((y x)) (setq y (* y 2) x y)) x) (f 1)", "4"],
  ["(let ((x 1)) (list x (setq x 2) x (let ((x 5)) (setq x 6)) x))", "(1 2 2 6 2)"],
  ["(let ((x 1) (y 0)) (let ((x 10)) (setq y x)) (+ x y))", "11"],
  ["(let ((s 0)) (dotimes (i 3) (dotimes (j 4) (when (< j i) (setq s (+ s 1))))) s)", "3"],
  ["(prog (n) (setq n 0) a (prog () (setq n (1+ n)) (if (< n 3) (go a))) (return (+ 1 (prog () (return n)))))", "4"],
  ["(defun f (l) (dolist (x l 'none) (if (oddp x) (return-from f x))) 'no) (f '(2 3)) (f '(2))", "3, NO"],
  ["(let ((r nil) (n 1)) (dolist (x '(1 2)) (setq r (mapcar (lambda (y) (+ y n)) (cons x r))) (incf n)) r)", "(4 4)"],
  ["(let ((x 0)) (if (setq x nil) 1 (push 2 x)) (cons (pop x) x))", "(2)"],
  ["(defun g () v) (defun h () (prog (v) (setq v 1) a (setq v (1+ v)) (return (g)))) (h)", "2"],
  ["(setq x 1) (defvar y 2) (defparameter z (+ x y)) (csetq w 4) (cset 'v 5) (list x y z w v)", "(1 2 3 4 5)"],
  ["(progn (car 'a) 1)", "undefined"],
]);

examples("Scheme and Common Lisp", [
  ["(define f (lambda (x) x)) (define (g) (define a 1) (define (h y) (+ a y)) (h 2)) (f (g))", "3"],
  ["(let loop ([i 3] [l '()]) (if (zero? i) l (loop (- i 1) (cons i l))))", "(1 2 3)"],
  [
    "(letrec ((e (lambda (n) (or (= n 0) (o (- n 1))))) (o (lambda (n) (and (> n 0) (e (- n 1)))))) (map e '(3 4)))",
    "(NIL T)",
  ],
  ["(defun f (x) 0) (labels ((g (n) (if (= n 0) 1 (g (1- n))))) (flet ((f (x) (+ 1 (f x)))) (f (g 2))))", "1"],
  ["(let ((x 1)) (define (f n) (if (= n 0) x (let ((x 2)) (f (- n x))))) (f 2))", "1"],
  ["(cond (#f 1) (else 2)) (list #t #f '(#t #f) (eq? #f '()))", "2, (T NIL (T NIL) T)"],
  [
    "(funcall #'cons 1 2) (apply #'+ 1 2 '(3)) (apply (lambda (a b) b) '(1 2)) (mapcar 'car '((1))) (apply 'list '(1 nil))",
    "(1 . 2), 6, 2, (1), (1 NIL)",
  ],
  [
    "(list (null? '()) (pair? '()) (pair? car) (atom? 1) (eqv? 1 1) (equal? '(1) '(1)) (number? 'a) (symbol? 'a) (symbol? 1))",
    "(T NIL NIL T T T NIL T NIL)",
  ],
  ["(list (even? 1) (odd? 1) (consp '(1)) (listp nil) (listp 1) (endp nil) (eql 2 2))", "(NIL T T T NIL T T)"],
  [
    "(list (length '(a b)) (nth 1 '(a b)) (list-ref '(a b) 0) (last '(a b)) (butlast '(a b)) (remove 'a '(a b)) (assoc 'c '((a))))",
    "(2 B A (B) (A) (B) NIL)",
  ],
  [
    "(sort '(3 1 2) <) (filter odd? '(1 2 3)) (reduce #'+ '(1 2) :initial-value 10) (foldr cons '() '(1)) (every #'oddp '(1))",
    "(1 2 3), (1 3), 13, (1), T",
  ],
  ["(begin 1 2) (cond (t 1 2)) ((lambda () 1 2))", "2, 2, 2"],
  ["(case 'b ((a b) 1) (else 2)) (case 3 (1 'a) (otherwise 'b)) (case 'z ((a) 1))", "1, B, NIL"],
  ["(do ((a 0 b) (b 1 (+ a b)) (n 0 (+ n 1))) ((= n 10) a)) (dotimes (i 3 i)) (dolist (x '(1)))", "55, 3, NIL"],
  ["(let ((x 1) (l '(2 3))) `(a ,x ,@l 'b ',x (,@l) . ,x)) `a", "(A 1 2 3 (QUOTE B) (QUOTE 1) (2 3) . 1), A"],
  [
    "(defun f (a &optional (b (+ a 1)) &rest r) (list a b r)) (f 1) (f 1 nil) (f 1 2 3 4) (mapcar #'f '(5))",
    "(1 2 NIL), (1 NIL NIL), (1 2 (3 4)), ((5 6 NIL))",
  ],
  [
    "(define (f a . r) r) (define g (lambda r r)) (f 1 2) (g) (apply f '(1 2 3 4 5 6 7 8 9 10))",
    "(2), NIL, (2 3 4 5 6 7 8 9 10)",
  ],
  ["#lang racket\n(define (node.left n) (car n)) (node.left '[a b]) (list :key)", "A, (:KEY)"],
  [
    "(append) (append '(1) '(2) '(3)) (member 2 '(1 2 3)) (apply map list '((1 2) (3 ())))",
    "NIL, (1 2 3), (2 3), ((1 3) (2 NIL))",
  ],
  ["(or nil 2 (car 'a)) (cond ((cdr '(1 2)))) (cond ((assq 'a '((a 1))) => cadr)) (and 1 2)", "2, (2), 1, 2"],
  ["((if t car cdr) '(1)) (((lambda (x) (lambda (y) x)) 1) 2) ((car (list cdr)) '(1 2))", "1, 1, (2)"],
  [
    "(mapcar '(1 2) 1+) (mapcar 1+ '(1 2)) (maplist (lambda (x) x) '(1 2)) (map + '(1 2) '(10 20))",
    "(2 3), (2 3), ((1 2) (2)), (11 22)",
  ],
  ["(f) (define (f) 1) (define (g) (f)) (g) (define (f) 2) (g)", "1, 1, 2"],
  ["(define x 1) (define y (+ x 1)) (define x (* y 10)) (list x y) (define x (+ x 1)) x", "(20 2), 21"],
  [
    "(define (reverse x) 'mine) (define (null x) 7) (define (+ a b) 0) (list (reverse 1) (length '(1)) (+ 1 1) (null 1))",
    "(MINE 1 0 7)",
  ],
  ["(define (cons a b) (lambda (p) (p a b))) (define (car z) (z (lambda (a b) a))) (list (car (cons 1 2)))", "(1)"],
  ["(defun f (list length) (list (length list) length)) (f '(a) 5)", "(1 5)"],
  ["(define (f list) (list 1)) (f add1)", "2"],
  [
    '"a (B); c" (list "x" (string? "x") (symbol? "x") (equal "x" "X")) (error "no")',
    '"a (B); c", ("x" T NIL NIL), undefined',
  ],
  ["(define ones (cons-stream 1 ones)) (car (force (cdr ones))) (list car)", "1, ((FUNCTION CAR))"],
]);

examples("the program feature in M-expressions", [
  ["sum[n] = prog[[i; s]; s := 0; i:=n;\n A [i = 0 → return[s]]; s := s+i; i := i-1; go[A]]\nsum[4]", "10"],
  ["prog[[]; go[B]; A; return[1]; B go[A]]\nprog[[x]; [T → x := -2; T → 0]; return[x·x]]\nprog[[x]]", "1, 4, NIL"],
]);

examples("other ways to call the library", [
  ["(every #'eq '(a b) '(a b)) (some '> '(1 5) '(2 3)) (mapcan #'list '(1 2) '(3 nil))", "T, T, (1 3 2 NIL)"],
  ["(fold + 0 '(1 2) '(3 4)) (fold-left list 0 '(1) '(2)) (fold-right list 0 '(1) '(2))", "10, (0 1 2), (1 2 0)"],
  ["(map 'list #'1+ '(1)) (mapcar 'list '(1) '(2)) (sort '((2 a) (1 b)) #'< :key 'car)", "(2), ((1 2)), ((1 B) (2 A))"],
  [
    "(floor (/ -7 2)) (getf '(a 1) 'b 7) (signum -5) (revappend '(1 2) '(3)) (notany #'oddp '(2))",
    "-4, 7, -1, (2 1 3), T",
  ],
  [
    "(define l '(1 2 1)) (delete 1 l) (delete-duplicates l) (list-index even? l) (filter (complement odd?) l)",
    "(2), (1 2), 1, (2)",
  ],
  ["(mapcar (lambda (x) (atom x)) '(lambda (y) y))", "(T NIL T)"],
]);

examples("smaller forms", [
  ["(setq abs '(lambda (n) (+ n 1))) (abs -3) (setq code '(lambda (n) n)) (car code)", "-2, LAMBDA"],
  [
    "(case 2 ((2) => add1)) (ecase 'a (a 1)) (ecase 'b (a 1)) (assert t) (assert nil)",
    "3, 1, undefined, NIL, undefined",
  ],
  [
    "(destructuring-bind (a b . c) '(1 2 3) (list c b a)) (let ((x 1) (y 2)) (list (psetq x y y x) x y))",
    "((3) 2 1), (NIL 2 1)",
  ],
  ["(+ 1 #;(no 2) 3\n) '(a #;b c)", "4, (A C)"],
  [
    "(library (m) (export g) (import (rnrs)) (define (g) 1)) (define-library (n) (export k) (begin (define k 2))) (+ (g) k)",
    "3",
  ],
]);

examples("binding", [
  ["(defun f (g) (labels ((g (y) (+ g y))) (g g))) (f 1)", "2"],
  ["(defun f () (labels ((g () 1)) (flet ((g () (+ 1 (g)))) (g)))) (f)", "2"],
  ["(defun f (x) (labels ((length (y) 7)) (let ((length 1)) (+ length (length x))))) (f nil)", "8"],
  ["(defvar *n* 1) (defun g () *n*) (defun f (y) (let ((*n* 2)) (setq y 3) (+ y (g)))) (f 0)", "5"],
  ["(define n 1) (define (get) n) (define (f n) (get)) (f 2)", "1"],
  ["(define (g x) x) (define (h x) (g x)) (define (f g) (h g)) (f 2)", "2"],
  ["(define (f null t) (list (length null) t #t)) (f '(1) 2)", "(1 2 T)"],
  ["(defvar *n* 1) (defun get () *n*) (let ((*n* 2)) (get))", "2"],
]);

examples(
  "card decks",
  [
    [
      "* A REMARK (\n  TAPE SYSPOT,A3\n  TEST  A RUN\nDEFINE (((TWICE (LAMBDA (N) (TIMES N 2)))))\nTRACE ((TWICE))\nTWICE (4)\nUNTRACE ((TWICE))\nSTOP)))  )))\n  SET\nCSET (K (A.B))\n(LAMBDA () K) ()\nSTOP )))\n FIN  THE END",
      "8, (A . B)",
    ],
    ["MAPLIST ((A B) (LAMBDA (X) (CAR X)))\nPLUS (1 2 3)", "(A B), 6"],
  ],
  { ...X, from: "doublets" },
);

test.each([
  ["(/ 7 2)", /no fractions/],
  ["(mod 1 0)", /division by zero/],
  ["(+ 1 'a)", /arithmetic on A, which is not a number/],
  ['(error "~a is bad:" 1 \'(x))', /^1 is bad: \(X\)$/],
])("%s is undefined at its own place, and says why", (text, message) => {
  const [{ run, problem }] = experiment(runForms, `(list\n${text})`, X);
  expect([run.outcome, problem.place.line]).toEqual(["undefined", 2]);
  expect(problem.message).toMatch(message);
});

test.each(["compiled", "denotational"])("a number that grows without end meets a limit in %s", (engine) => {
  expect(runs("(defun f (n) (f (* n n))) (f 3)", { ...X, engine, size: 100_000 })).toMatchObject([{ limit: "size" }]);
});

test("a loop of 300,000 turns takes no stack", () => {
  expect(answers("(prog (i) (setq i 0) a (if (= i 300000) (return i)) (setq i (1+ i)) (go a))", X)).toEqual(["300000"]);
});

test("a long run of conditional assignments is translated in proportion", () => {
  const text = `(let ((x 0)) ${"(when (evenp x) (setq x (+ x 2))) ".repeat(40)} x)`;
  expect(translation(text, X).length).toBeLessThan(10 * text.length);
  expect(answers(text, X)).toEqual(["80"]);
});

test.each([
  ["(defun g () (setq v 1)) (g)", "1:13", "not a variable of this function"],
  ["(defvar v 0) (defun g () (setq v 1)) (g)", "1:26", "the whole program"],
  ["(defun g (x) (mapcar (lambda (y) (setq x y)) x)) (g '(1))", "1:34", "another function's variable"],
  ["(let* ((x 1) (g (lambda () x))) (setq x 2) (funcall g))", "1:33", "a closure has kept"],
  ["(let ((x 1)) (funcall (lambda (y) x) (setq x 2)))", "1:38", "a closure has kept"],
  ["(defvar *n* 1) (let ((y 0)) (let ((*n* 2)) (setq y 1)) *n*)", "1:29", "cannot be undone"],
  ["(rplaca '(1) 2)", "1:2", "Mason"],
  ["(defun g (x) (setf (car x) 1))\n(g '(1))", "1:15", "setf is mutation"],
  ["(define (g x) (set-car! x 1)) (define (h) (g 1)) (h)", "1:16", "set-car! is mutation"],
  ["(defmacro m (x) x) (m 1)", "1:21", "m is a macro"],
  ["(loop for i across x collect i)", "1:13", "across"],
  ["(* 2.5 2)", "1:4", "float"],
  ["'(1 .5)", "1:2", "float"],
  ["(display 1)", "1:2", "input, output"],
  ["(call/cc car)", "1:2", "continuations"],
])("%s is refused when it is evaluated, at %s: %s", (text, place, message) => {
  const [{ ok, problem }] = experiment(runForms, text, X);
  expect(ok).toBe(false);
  expect(`${problem.place.line}:${problem.place.column}`).toBe(place);
  expect(problem.message).toContain(message);
});

test.each([
  ["(prog () (go nowhere))", "1:10", "no label NOWHERE"],
  ["f[n] = n^2", "1:8", "expt"],
  ["(if 1)", "1:1", "(if test then [else])"],
  ["(let ([x 1)) x)", "1:11", "cannot close"],
])("%s is refused at %s: %s", (text, place, message) => {
  expect(() => answers(text, X)).toThrow(`test:${place}: error:`);
  expect(() => answers(text, X)).toThrow(message);
});

test("a function that uses what is refused does no harm until a form reaches it", () => {
  expect(answers("(defun g (x) (print x) (* x 1.5)) (defmacro m () 1) (+ 1 2)", X)).toEqual(["3"]);
});

test.each(["(define (get) n) (define (f n) (get)) (f 2)", "n = 1\nget[] = n\nf[n] = get[]\nf[2]"])(
  "%j sees its caller's variable, but not in silence",
  (text) => {
    const results = experiment(runForms, text, X);
    expect(results[0].run.value).toBe("2");
    expect(results.diagnostics).toMatchObject([{ message: expect.stringContaining("binding is dynamic") }]);
  },
);

test.each([
  ["(defvar *n* 1) (defun f (*n*) (lambda () *n*)) (funcall (f 2))", "keeps the value"],
  ["f[n] = cons[(n+1); NIL]\nf[1]", "this list is a constant"],
])("%j is warned of: %s", (text, message) => {
  expect(experiment(runForms, text, X).diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test.each([
  ["(defun f (n) (if (= n 0) 1 (* n (f (- n 1)))))\n(f 3)\n(f 4)", "extended"],
  ["f[n] = n + 1\ng[n] = n * 2\nf[1]", "extended"],
  ["(define (f x) (let loop ([i x]) (cond [#t i])))\n(f 'a)", "extended"],
  ["(mul 2 3)\n(mul 3 4)", "extended"],
  ["(length '(a))", "extended"],
  ["(mapcar '(a) (lambda (x) x))", "funarg"],
  ["  TEST\nDEFINE (((F (LAMBDA (X) (ADD1 X)))))\nF (1)\nSTOP)))", "extended"],
])("%j gets one message that names the %s dialect", (text, dialect) => {
  let said = "";
  try {
    const results = experiment(runForms, text);
    said = JSON.stringify([
      results.diagnostics.map(({ notes }) => notes),
      results.map(({ problem }) => problem?.hints?.map(({ value }) => `--dialect ${value}`)),
    ]);
  } catch (error) {
    said = error.message;
  }
  expect(said.match(/--dialect [\w,]+/g)).toEqual([`--dialect ${dialect}`]);
});
