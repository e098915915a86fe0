; The same language in S-expression notation, which is what eval reads.
; Written for evalquote, after Definition 4 of Gordon 1975.

; A constant is quoted, and 'A is short for (QUOTE A).
(QUOTE (A B)) ; expect: (A B)
(CAR '(A B)) ; expect: A
(CAR 'A) ; expect: undefined

; The function comes first in the list, and may itself be a list.
((LAMBDA (X Y) (CONS Y X)) 'A 'B) ; expect: (B . A)
(COND ((ATOM '(A)) 'LEAF) ('T 'PAIR)) ; expect: PAIR

; DEFINE binds a variable, and a LABEL on its own binds a function.
(DEFINE TREE '((A B) (C (D))))

; The atoms of X from left to right, leaving out NIL, in front of the list REST.
(LABEL FLATTEN
  (LAMBDA (X REST)
    (COND ((NULL X) REST)
          ((ATOM X) (CONS X REST))
          ('T (FLATTEN (CAR X) (FLATTEN (CDR X) REST))))))

(FLATTEN TREE 'NIL) ; expect: (A B C D)
(REVERSE (FLATTEN TREE '(E))) ; expect: (E D C B A)

; example 1.6, First programs: Programs as S-expressions
