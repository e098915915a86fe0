// The two Lisps that a program can be exported to: the convention of each, and the few definitions that start its file.
import type { Convention } from "../conventions/convention.js";

export interface TargetLisp {
  readonly title: string;
  readonly convention: Convention;
  /** Defines `show-value`, which prints a value as `run` does, and what the convention's spellings need. */
  readonly prelude: string;
  /** Keywords that no definition may hide, besides the words of the prelude and of the convention. */
  readonly keywords: string;
  /** A λ with more parameters than this is wrapped in `with-arity`, since the Lisp would misreport their number. */
  readonly mostParameters: number;
  /** A symbol with any name at all. */
  readonly escaped: (name: string) => string;
}

const COMMON = {
  scope: "lexical",
  dottedPairs: true,
  lacks: [],
  passing: "plain",
  curried: false,
} as const;
const SPELLING = {
  quote: "quote",
  lambda: "lambda",
  car: "car",
  cdr: "cdr",
  cons: "cons",
  cond: "cond",
  if: "if",
  funcall: "call-value",
  plus: "+",
  difference: "-",
  times: "*",
  lessp: "<",
};
const TRAITS = {
  emptyListIsAtom: "true",
  missingArgument: "error",
  surplusArgument: "error",
  carOfAtom: "error",
  eqOfPairs: "true",
  noTrueClause: "unknown",
};

const SCHEME: TargetLisp = {
  title: "Scheme",
  convention: {
    ...COMMON,
    spelling: {
      ...SPELLING,
      eq: "equal?",
      atom: "atom?",
      null: "null?",
      letrec: "letrec",
      define: "define",
      quotient: "quotient",
      remainder: "remainder",
      numberp: "number?",
      stringp: "string?",
      functionp: "procedure?",
      true: "#t",
      else: "else",
    },
    truth: { true: "#t", false: "#f" },
    traits: { ...TRAITS, emptyListAsTest: "true", carOfEmptyList: "error" },
  },
  prelude: String.raw`;; Run this with: guile FILE
(set-port-encoding! (current-output-port) "UTF-8")
(define (atom? %x) (not (or (pair? %x) (procedure? %x))))
(define (no-value) (error "undefined"))
;; A surplus argument is dropped, and a missing one is NIL.
(define (call-value %f . %args)
  (let ((%n (car (procedure-minimum-arity %f))))
    ((@ (guile) apply) %f (list-head ((@ (guile) append) %args (make-list %n '())) %n))))
(define (with-arity %n %f) (set-procedure-minimum-arity! %f %n 0 #f) %f)
(define (print-value %x)
  (cond ((null? %x) (display "NIL"))
        ((symbol? %x) (display (symbol->string %x)))
        ((string? %x) (display #\") (display %x) (display #\"))
        ((procedure? %x) (display "#<function>"))
        ((pair? %x)
         (display "(")
         (print-value (car %x))
         (do ((%rest (cdr %x) (cdr %rest)))
             ((not (pair? %rest))
              (unless (null? %rest) (display " . ") (print-value %rest)))
           (display " ")
           (print-value (car %rest)))
         (display ")"))
        (else (display %x))))
(define-syntax-rule (show-value %form)
  (begin (print-value (catch #t (lambda () %form) (lambda %error 'undefined)))
         (newline)))`,
  mostParameters: 7,
  keywords: `and begin case case-lambda cond-expand define-macro define-module define-once define-syntax define-values
    defmacro delay eval-when false-if-exception identifier-syntax import include lambda* let* let-syntax letrec*
    letrec-syntax library load parameterize quasiquote quasisyntax set! syntax syntax-case syntax-error syntax-rules
    unquote unquote-splicing unsyntax use-modules when while with-fluids with-syntax export define* let-values`,
  escaped: (name) => `#{${name.replace(/[^\w-]/gu, (c) => `\\x${c.codePointAt(0)?.toString(16)};`)}}#`,
};

const COMMON_LISP: TargetLisp = {
  title: "Common Lisp",
  convention: {
    ...COMMON,
    spelling: {
      ...SPELLING,
      eq: "equal",
      atom: "atomp",
      null: "null",
      labels: "labels",
      defun: "defun",
      quotient: "truncate",
      remainder: "rem",
      numberp: "numberp",
      stringp: "stringp",
      functionp: "functionp",
      true: "t",
      else: "t",
    },
    truth: { true: "t", false: "()" },
    traits: { ...TRAITS, emptyListAsTest: "false", carOfEmptyList: "()" },
  },
  prelude: String.raw`;; Run this with: sbcl --script FILE
;; Unused parameters, and calls of functions that are defined later, are no mistakes here.
(declaim (sb-ext:muffle-conditions warning sb-ext:compiler-note))
(setf sb-ext:*muffled-warnings* 'warning)
(defun atomp (%x) (not (or (consp %x) (functionp %x))))
(defun no-value () (error "undefined"))
;; A surplus argument is dropped, and a missing one is NIL.
(defun call-value (%f &rest %args)
  (cl:apply (the function %f)
            (cl:loop :repeat (cl:length (sb-kernel:%fun-lambda-list %f)) :collect (cl:pop %args))))
(defun print-value (%x)
  (cond ((symbolp %x) (princ (symbol-name %x)))
        ((stringp %x) (format t "\"~a\"" %x))
        ((functionp %x) (princ "#<function>"))
        ((consp %x)
         (princ "(")
         (print-value (car %x))
         (do ((%rest (cdr %x) (cdr %rest)))
             ((not (consp %rest))
              (when %rest (princ " . ") (print-value %rest)))
           (princ " ")
           (print-value (car %rest)))
         (princ ")"))
        (t (princ %x))))
(defmacro show-value (%form)
  ${"`"}(progn (print-value (handler-case ,%form (serious-condition () '|undefined|)))
          (terpri)))`,
  mostParameters: Infinity,
  keywords: "nil",
  escaped: (name) => `|${name.replace(/[|\\]/g, "\\$&")}|`,
};

export const LISPS = { scheme: SCHEME, "common-lisp": COMMON_LISP } as const;
