; Loops as Common Lisp writes them. Each label becomes a function, and each assignment a λ:
; `evalquote translate` shows the result.
; dialect: extended

(defun collatz (n)
  "How many steps take n down to 1."
  (prog (steps)
        (setq steps 0)
   again (cond ((= n 1) (return steps)))
        (setq n (if (evenp n) (/ n 2) (+ (* 3 n) 1)))
        (setq steps (1+ steps))
        (go again)))

(collatz 6) ; expect: 8

(defun factorial (n)
  (do ((i n (1- i))
       (product 1 (* product i)))
      ((zerop i) product)))

(factorial 25) ; expect: 15511210043330985984000000

(defun tally (list &optional (start 0))
  (let ((sum start) (odd nil))
    (dolist (n list (list sum (reverse odd)))
      (when (oddp n) (setq odd (cons n odd)))
      (setq sum (+ sum n)))))

(tally '(3 4 5)) ; expect: (12 (3 5))
(tally '(2) 40) ; expect: (42 NIL)

; example 4.3, Other dialects: Loops
