// Seeded generators of small programs, each with one form whose value is made of integers and lists.
import type { Dice } from "../../../../src/pure/random-testing/dice.js";

/** Few names, so that they often hide one another. `f` is also a global function, and `list` is the library's. */
const NAMES = ["x", "y", "f", "list"];

/** Scheme: shadowing, definitions in bodies, closures and `apply`. */
export function schemeProgram(dice: Dice): string {
  const form = (depth: number, bound: string[]): string => {
    if (depth === 0) return dice.pick([...bound, String(dice.upTo(9))]);
    const name = dice.pick(NAMES);
    const part = () => form(depth - 1, bound);
    const inner = () => form(depth - 1, [...bound, name]);
    const width = 1 + dice.upTo(10);
    const params = Array.from({ length: width }, (_, i) => `p${i}`);
    const numbers = dice.several(width, () => dice.upTo(9)).join(" ");
    return dice.pick([
      () => `(- ${part()} (g ${part()}))`,
      () => `(let ((${name} ${part()})) ${inner()})`,
      () => `(let () (begin (define ${name} ${dice.upTo(9)})) ${inner()})`,
      () => `(let ((h (lambda () ${part()}))) (let ((${name} 7)) (+ ${name} (h))))`,
      () => `(apply (lambda (${params.join(" ")}) (+ ${params.at(-1)} ${part()})) '(${numbers}))`,
      () => `(apply ${dice.pick(["+", "-", "max"])} ${part()} '(${numbers}))`,
      () => `(apply ${dice.pick(["every +", "any -", "fold + 1"])} '((${numbers}) (${numbers})))`,
      () => `(if (< ${part()} 5) ${part()} ${part()})`,
    ])();
  };
  return `(define x 3) (define y 4) (define (g n) (+ n x y)) ${form(3, ["x", "y"])}`;
}

/** Common Lisp: two namespaces, special variables, and exits by `go` and `return-from`. */
export function commonProgram(dice: Dice): string {
  const form = (depth: number, bound: string[]): string => {
    if (depth === 0) return dice.pick([...bound, "*s*", "(g)", "*c*", String(dice.upTo(9))]);
    const name = dice.pick(NAMES);
    const part = () => form(depth - 1, bound);
    const inner = () => form(depth - 1, [...bound, name]);
    return dice.pick([
      () => `(- ${part()} (f ${part()}))`,
      () => `(let ((${name} ${part()})) ${inner()})`,
      () => `(let ((*s* ${part()})) ${part()})`,
      () => `(${dice.pick(["flet", "labels"])} ((f (n) (+ n 100))) (+ (f 1) ${part()}))`,
      () => `(let ((f #'1+)) (+ (f 3) (funcall f 3)))`,
      () => `(apply #'+ (list ${part()} ${part()}))`,
      () => `(block b (let ((*s* ${part()})) (if (< ${part()} 5) (return-from b ${part()}) 0)))`,
      () => `(prog () (let ((${dice.pick(["*s*", "x"])} 9)) (go a)) a (return ${part()}))`,
      () => `(dolist (e '(1 5 9) 0) (when (> e ${part()}) (return (+ e ${part()}))))`,
    ])();
  };
  return `(defparameter *s* 1) (defun g () *s*) (defparameter *c* (+ (g) 1)) (defun f (n) (* n 2))
    (defun main () ${form(3, [])}) (main)`;
}
