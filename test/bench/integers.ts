// Arithmetic at level 0, beside SBCL on the same generic arithmetic: no declarations, and the usual safety.
import { ours } from "./engines.js";
import { measure, median, row, table } from "./measure.js";

const PROGRAMS = {
  "(tak 24 16 8)": "(defun tak (x y z) (if (not (< y x)) z (tak (tak (1- x) y z) (tak (1- y) z x) (tak (1- z) x y))))",
  "(fib 32)": "(defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))",
};

/** SBCL's clock ticks too slowly for one run, so it makes several. */
const timing = (
  form,
) => `(let ((start (get-internal-real-time)) (value nil)) (dotimes (i 20) (setq value (eval '${form})))
  (format t "~f ~a" (/ (- (get-internal-real-time) start) internal-time-units-per-second 20/1000) value))`;

export function benchIntegers() {
  table("Integers (the median of five cold runs)", "form", "SBCL ms", "compiled ms", "times SBCL's");
  for (const [form, definition] of Object.entries(PROGRAMS)) {
    const [base, value] = (
      measure([
        "sbcl",
        "--noinform",
        "--non-interactive",
        "--no-userinit",
        "--eval",
        definition,
        "--eval",
        timing(form),
      ]).stdout ?? ""
    ).split(" ");
    const runs = Array.from({ length: 5 }, () => ours(`; dialect: extended\n${definition}\n${form}`, 0));
    if (base && runs.some((run) => run.value !== value)) throw new Error(`the runs of ${form} differ`);
    const ms = median(runs.map((run) => run.ms));
    row(
      `\`${form}\``,
      base ? Number(base).toFixed(1) : "–",
      ms.toFixed(1),
      base ? (ms / Number(base)).toFixed(1) : "–",
    );
  }
}
