; Recursion with no names: the Y combinator, for a language that evaluates its arguments first.
; dialect: extended

(define (y improve)
  ((lambda (self) (self self))
   (lambda (self) (improve (lambda (n) ((self self) n))))))

(define factorial
  (y (lambda (smaller) (lambda (n) (if (= n 0) 1 (* n (smaller (- n 1))))))))

(factorial 5) ; expect: 120

((y (lambda (rest-of) (lambda (items) (if (null? items) 0 (+ 1 (rest-of (cdr items)))))))
 '(a b c)) ; expect: 3

; example 4.4, Other dialects: The Y combinator
