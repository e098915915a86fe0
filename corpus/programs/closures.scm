; A small interpreter in Scheme's style. Its binding is static, since a lambda becomes a closure that
; keeps its environment; and its primitives are functions, which stand in that environment.
; dialect: extended

(define (value e env)
  (cond ((number? e) e)
        ((symbol? e) (look-up e env))
        (else
         (case (car e)
           ((quote) (cadr e))
           ((if) (value (if (value (cadr e) env) (caddr e) (cadddr e)) env))
           ((lambda) `(closure ,(cadr e) ,(caddr e) ,env))
           (else (call (value (car e) env) (map (lambda (arg) (value arg env)) (cdr e))))))))

(define (look-up name env)
  (let ([entry (assq name env)])
    (if entry (cdr entry) (error "unbound:" name))))

(define (call f args)
  (if (procedure? f)
      (apply f args)
      (value (caddr f) (append (map cons (cadr f) args) (cadddr f)))))

(define globals (list (cons '+ +) (cons '< <)))

(value '(+ 1 2) globals) ; expect: 3
(value '(((lambda (x) (lambda (y) (if (< x y) x y))) 3) 4) globals) ; expect: 3
(value '((lambda (x) ((lambda (f) ((lambda (x) (f)) 2)) (lambda () x))) 1) globals) ; expect: 1

; example 4.5, Other dialects: An interpreter with closures
