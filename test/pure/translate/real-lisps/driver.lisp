; Reads programs, each a list of forms, and writes the last value of each on one line, or #error.
(let ((*print-pretty* nil) (sb-ext:*evaluator-mode* :interpret))
  (loop for program = (read *standard-input* nil) while program
        do (handler-case (handler-bind ((warning #'muffle-warning)) (prin1 (eval `(progn ,@program))))
             (error () (princ "#error")))
           (terpri)))
