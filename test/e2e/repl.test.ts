import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needsMore } from "../../src/cli/repl/lines.js";
import { CLI, evalquote, newFolder } from "../support/command.js";

function session(lines: string[], ...args: string[]) {
  const cwd = newFolder();
  writeFileSync(join(cwd, "my file.mx"), "g[x] = car[x]\ng[(A)]\n");
  writeFileSync(join(cwd, "lenient.mx"), "# dialect: lenient\nh[] = F\n");
  return evalquote(["repl", ...args], { cwd, input: lines.join("\n") });
}

test.each([
  ["f[x] = [atom[x] → x;", true],
  ["f[x] =", true],
  ["p ∧ # more to come", true],
  ["(car ; )", true],
  ["#| a comment", true],
  ["car[(A)] # [", false],
  ["(car '(a)) ; [", false],
  ["#| ( |#", false],
  ["car[(A]", false],
  [";".repeat(70), false],
])("whether %j needs another line is %s", (text, needs) => {
  expect(needsMore(text)).toBe(needs);
});

test.each([
  ["an entry may take several lines", ["f[x] =", " cons[x;", " x]", "f[A]"], ["(A . A)"]],
  ["the notations mix", ["(defun f (x)", " (car x))", "f[(A)]"], ["A"]],
  ["a redefinition reaches earlier callers", ["f[] = A", "g[] = f[]", "f[] = B", "g[]"], ["B"]],
  ["a mistake loses nothing", ["f[] = A", "f[] = ]", ":nothing", ":level x", ":engine x", "f[]"], ["A"]],
  [":load runs a file and keeps its definitions", [":load my file.mx", "g[(B)]"], ["A", "B"]],
  ["a loaded file sets the dialect", [":dialect strict", ":load lenient.mx", "h[]"], ["NIL"]],
  [
    ":translate takes a name or a form",
    ["car[(A)]", "f[x] = x", ":translate f", ":translate"],
    ["A", "(LABEL F (LAMBDA (X) X))", "(CAR (QUOTE (A)))"],
  ],
  ["a comment is not the last form", ["A", "# note", ":translate"], ["A", "(QUOTE A)"]],
  [":level sets the level", ["cond[x] = x", "cond[A]", ":level 1", "cond[A]"], ["A", "undefined"]],
  [
    ":engine sets the engine",
    [":engine denotational", "label[f; λ[[x]; f]][A]", ":engine native", "label[f; λ[[x]; f]][A]"],
    ["undefined", "(LAMBDA (X) F)"],
  ],
  [
    ":set interpreter chooses the eval of the levels above 0",
    [":level 1", ":set interpreter lenient", "car[NIL]", ":set interpreter default", "car[NIL]"],
    ["NIL", "undefined"],
  ],
  [":quit leaves", ["A", ":quit", "B"], ["A"]],
])("%s", (_, input, lines) => {
  expect(session(input)).toMatchObject({ status: 0, lines });
});

test.each([
  [":check car[(A B)]", /^agree/],
  [":tower car[(A B)]", /\b18\b.*\b1,532\b/s],
  [":trace car[(A B)]", /^P3/],
  [":help", /:load.*:translate.*:level.*:engine.*:check.*:tower.*:trace/s],
])("%s answers", (line, output) => {
  expect(session([line]).stdout).toMatch(output);
});

test("a file given at the start is defined and not run", () => {
  expect(session(["g[(B)]"], "my file.mx").lines).toEqual(["B"]);
});

test("an interrupt stops the evaluation and keeps the definitions", async () => {
  const child = spawn(process.execPath, [CLI, "repl", "--timeout", "30"], { cwd: newFolder(), timeout: 60_000 });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  // The first form's value shows that the entry is under way. The second form would take years.
  child.stdin.write("(defun id (x) x)\n");
  child.stdin.write("(defun w (n) (cond ((atom n) n) (t (car (cons (w (cdr n)) (w (cdr n)))))))\n");
  child.stdin.write(`:engine denotational\n(id 'a) (w '(${"1 ".repeat(60)}))\n`);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  child.stdin.end("id[B]\n");
  expect(await once(child, "close")).toEqual([0, null]);
  expect(output).toEqual({ stdout: "A\nB\n", stderr: expect.stringContaining("interrupted") });
});

test("a hint names the REPL's own control, which works", () => {
  const input = "car[NIL]\n:set fuel 5\nl[] = l[]\nl[]\n:dialect lenient\ncar[NIL]\n";
  const { lines, stderr } = evalquote(["repl"], { input });
  expect(lines).toEqual(["undefined", "unfinished", "NIL"]);
  expect(stderr).toMatch(/type :dialect lenient.*after 5 steps.*type :set fuel STEPS/s);
  expect(stderr).not.toContain("--");
  const destructive = evalquote(["repl", "--language", "destructive"], { input: ":set fuel 999\nf() <- f()\nf()\n" });
  expect(destructive.stderr).toMatch(/after 999 steps.*type :set fuel STEPS/s);
});

test("a warning that a run finds in an earlier definition is shown", () => {
  const { stderr } = session(["(define (g l) (if l 1 2))", "(g '())"], "--dialect", "extended");
  expect(stderr).toContain("<input 1>:1:19: warning: in Scheme () counts as true");
});

test("the REPL takes --under and --collapse, as run does", () => {
  expect(session(["car[NIL]"], "--under", "lenient").lines).toEqual(["NIL"]);
  // The real tower of this height would never finish.
  expect(session(["cadr[(A B)]"], "--collapse", "--level", "10").lines).toEqual(["B"]);
});

test("in destructive Lisp, :level changes the level and keeps the cells", () => {
  // This much fuel is enough at level 0, and far too little for an eval under eval.
  const entries = ["(SETQ X (LIST A B))", ":level 1", ":level", "(CDR X)", ":set fuel 200", "X", ":level 0", "X"];
  expect(session(entries, "--language", "destructive").lines).toEqual(["X", "level 1", "(B)", "unfinished", "(A B)"]);
});
