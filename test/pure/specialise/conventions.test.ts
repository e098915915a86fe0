import { expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { readPure } from "../../../src/pure/jobs/load.js";
import { subjectsIn } from "../../../src/pure/jobs/subject.js";
import { simplifyBranches } from "../../../src/pure/specialise/branches.js";
import { specialise } from "../../../src/pure/specialise/specialise.js";
import { showBindings, showNode } from "../../../src/pure/syntax/print-m.js";
import { read } from "./residuals.js";

/** A lexically scoped eval with no recursive definitions, whose environment is a list of frames (names . values). */
const FRAMES = `
(define (find name names values frames)
  (cond ((null? names) (find name (caar frames) (cdar frames) (cdr frames)))
        ((eq? name (car names)) (car values))
        (else (find name (cdr names) (cdr values) frames))))
(define (each es frames)
  (if (null? es) '() (cons (walk (car es) frames) (each (cdr es) frames))))
(define (invoke f args)
  (walk (cadr (car f)) (cons (cons (caar f) args) (cdr f))))
(define (walk e frames)
  (cond ((symbol? e) (find e '() '() frames))
        ((not (pair? e)) e)
        ((eq? (car e) 'quote) (cadr e))
        ((eq? (car e) 'if) (if (walk (cadr e) frames) (walk (caddr e) frames) (walk (cadddr e) frames)))
        ((eq? (car e) 'lambda) (cons (cdr e) frames))
        ((eq? (car e) 'car) (car (walk (cadr e) frames)))
        ((eq? (car e) 'cdr) (cdr (walk (cadr e) frames)))
        ((eq? (car e) 'pair?) (pair? (walk (cadr e) frames)))
        ((eq? (car e) 'eq?) (eq? (walk (cadr e) frames) (walk (caddr e) frames)))
        ((eq? (car e) 'cons) (cons (walk (cadr e) frames) (walk (caddr e) frames)))
        (else (invoke (walk (car e) frames) (each (cdr e) frames)))))
(define (eval e) (walk e '()))
`;

function underFrames(text: string): string {
  const request = {
    files: [{ name: "test", text }],
    expressions: [],
    interpreter: { name: "frames.scm", text: FRAMES },
  };
  const { program, context } = readPure(request, true);
  const term = subjectsIn(context)(program.queries[0]).termAt(0);
  const residual = specialise(term, context.interpreter(), 1, limitsOf({}), { inputs: ["U"] });
  if (typeof residual === "string") return residual;
  return showBindings(residual.alist, residual.dialect) + showNode(residual.form, residual.dialect);
}

test.each([
  "ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[u]",
  // The parameter y is never read, but its argument may fail.
  "walk[x; y] = [atom[x] → x; T → walk[cdr[x]; car[car[x]]]]\nwalk[u; u]",
])("an eval in Scheme specialises to the program itself: %s", (program) => {
  expect(underFrames(program)).toBe(program);
});

test.each([
  ["[[atom[x] → NIL; T → T] → car[x]; T → x]", "[atom[x] → x; T → car[x]]"],
  ["[atom[x] → [atom[x] → A; T → B]; T → C]", "[atom[x] → A; T → C]"],
  ["[atom[x] → eq[x; NIL]; T → NIL]", "eq[x; NIL]"],
  ["[atom[x] → A; eq[x; B] → B; T → C]", "[atom[x] → A; T → C]"],
  ["[functionp[x] → A; T → B]", "B"],
  ["[eq[atom[x]; NIL] → car[x]; T → x]", "[atom[x] → x; T → car[x]]"],
  // What may fail is kept, and a true value need not be T.
  ["[functionp[car[x]] → A; T → B]", "[functionp[car[x]] → A; T → B]"],
  ["[car[x] → A; T → A]", "[car[x] → A; T → A]"],
  ["[car[x] → car[x]; T → B]", "[car[x] → car[x]; T → B]"],
  ["[x → T; T → NIL]", "[x → T; T → NIL]"],
])("the branches of %s simplify to %s", (before, after) => {
  const { form, dialect } = read(`# dialect: extended\n${before}`).term;
  expect(showNode(simplifyBranches(form, dialect), dialect)).toBe(after);
});
