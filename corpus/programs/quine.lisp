; A form whose value is the form itself. The construction is folklore; this one is written
; for evalquote, and needs no function but CONS.
;
; The LAMBDA turns any X into (X (QUOTE X)), which is a call of X on its own text.

((LAMBDA (X) (CONS X (CONS (CONS 'QUOTE (CONS X 'NIL)) 'NIL))) 'ME) ; expect: (ME (QUOTE ME))

; So give it its own text.
(DEFINE QUINE
  '((LAMBDA (X) (CONS X (CONS (CONS 'QUOTE (CONS X 'NIL)) 'NIL)))
    '(LAMBDA (X) (CONS X (CONS (CONS 'QUOTE (CONS X 'NIL)) 'NIL)))))

(EQUAL (EVAL QUINE 'NIL) QUINE) ; expect: T

; example 3.2, Eval and binding: A form that gives itself
