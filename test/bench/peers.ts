// Holds the bundled Common Lisp and Scheme programs against SBCL and Guile. It measures nothing.
import { examples } from "../../src/host/package.js";
import { evalquote, measure, row, table } from "./measure.js";

/** Each reads forms from standard input, and prints the value of all that are not definitions. */
const PEERS = {
  lisp: [
    "sbcl",
    "--noinform",
    "--non-interactive",
    "--no-userinit",
    "--eval",
    `(loop for e = (read nil nil) while e
    do (let ((value (eval e)) (*print-pretty* nil)) (unless (eq (car e) 'defun) (format t "~s~%" value))))`,
  ],
  scm: [
    "guile",
    "-c",
    `(let next ((e (read))) (unless (eof-object? e)
    (let ((value (primitive-eval e))) (unless (eq? (car e) 'define) (write value) (newline))) (next (read))))`,
  ],
};

export function comparePeers() {
  table("Values beside SBCL's and Guile's", "program", "peer", "forms", "alike");
  for (const { name, text } of examples().filter(({ text }) => text.includes("dialect: extended"))) {
    const peer = PEERS[name.split(".").at(-1)];
    if (!peer) continue;
    const { stdout, status } = measure(peer, text);
    if (status !== 0) throw new Error(`${peer[0]} is missing, or cannot run ${name}`);
    const theirs = stdout
      .trim()
      .toUpperCase()
      .replace(/#F|\(\)/g, "NIL")
      .replaceAll("#T", "T")
      .split("\n");
    const values = evalquote(["run", "-"], text).stdout.trim().split("\n");
    if (values.join() !== theirs.join()) throw new Error(`${name}: ${values} here, but ${theirs} in ${peer[0]}`);
    row(name, peer[0], values.length, "all");
  }
}
