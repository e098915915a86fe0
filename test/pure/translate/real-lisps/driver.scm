; Reads programs, each a list of forms, and writes the last value of each on one line, or #error.
(use-modules (srfi srfi-1) ((rnrs base) #:select (div mod)) ((rnrs lists) #:select (fold-left)))
(let next ((program (read)))
  (unless (eof-object? program)
    (catch #t
      (lambda () (write (primitive-eval `(let () ,@program))))
      (lambda _ (display "#error")))
    (newline)
    (next (read))))
