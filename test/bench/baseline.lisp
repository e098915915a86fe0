;;; The baseline: pure LISP compiled by SBCL. It reads the definitions and the one form that
;;; `evalquote translate` prints, and turns each definition into a DEFUN. It counts no steps,
;;; checks for no errors and caches nothing. It prints the evaluation time in ms, then the value.
(declaim (optimize (speed 3) (safety 0) (debug 0)))
(declaim (sb-ext:muffle-conditions sb-ext:compiler-note))

(defun function-name (name) (intern (format nil "%~a" name)))
(defun variable-name (name) (intern (format nil "$~a" name)))

(defun emit-test (e)
  (cond ((atom e) `(not (eq ,(emit e) 'f)))
        ((eq (car e) 'quote) (not (eq (cadr e) 'f)))
        ((member (car e) '(atom eq)) `(,(car e) ,@(mapcar #'emit (cdr e))))
        (t `(not (eq ,(emit e) 'f)))))

(defun emit (e)
  (if (atom e)
      (variable-name e)
      (case (car e)
        (quote e)
        (cond `(cond ,@(loop for (p r) in (cdr e) collect (list (emit-test p) (emit r)))))
        ((atom eq) `(if ,(emit-test e) 't 'f))
        ((car cdr cons) `(,(car e) ,@(mapcar #'emit (cdr e))))
        (t `(,(function-name (car e)) ,@(mapcar #'emit (cdr e)))))))

(defun mentions (name e) (if (atom e) (eq name e) (or (mentions name (car e)) (mentions name (cdr e)))))
(defun size (e) (if (atom e) 1 (+ (size (car e)) (size (cdr e)))))

(let* ((items (loop for item = (read *standard-input* nil) while item collect item))
       (form (car (last items)))
       (definitions (loop for (nil name (nil params body)) in (butlast items) collect (list name params body)))
       (small (remove-if (lambda (d) (or (mentions (first d) (third d)) (> (size (third d)) 40))) definitions)))
  (proclaim `(inline ,@(mapcar (lambda (d) (function-name (first d))) small)))
  (handler-bind ((warning #'muffle-warning))
    (with-compilation-unit ()
      (loop for (name params body) in (append small (set-difference definitions small))
            do (eval `(defun ,(function-name name) ,(mapcar #'variable-name params) ,(emit body))))))
  (let* ((run (compile nil `(lambda () ,(emit form))))
         (start (get-internal-real-time))
         (value (funcall run))
         (*print-pretty* nil))
    (format t "~,1f~%~a~%" (/ (* 1000 (- (get-internal-real-time) start)) internal-time-units-per-second) value)))
