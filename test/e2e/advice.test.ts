// A message says what is so, and what it advises works.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { limitsOf } from "../../src/core/request.js";
import { NOWHERE } from "../../src/core/text/source.js";
import { explainUnfinished, onlySlow } from "../../src/core/unfinished.js";
import { strayOptions } from "../../src/host/option-names.js";
import { evalquote, newFolder } from "../support/command.js";

function fileOf(text, name = "own.mx") {
  const path = join(newFolder(), name);
  writeFileSync(path, text);
  return path;
}

test("a dialect is not advised if the interpreter would then give a wrong value", () => {
  // This evcon tests the code of a test, which is never NIL, so a lenient run would always take the first clause.
  const own = fileOf("# extends: int\nevcon[c; a] = [caar[c] -> eval[cadar[c]; a]; T -> evcon[cdr[c]; a]]");
  const adviceFor = (form) => evalquote(["run", "--level", "1", "--interpreter", own, "-e", form]).stderr;
  expect(adviceFor("[atom[(A)] -> B; T -> C]")).toMatch(/^(?!.*--dialect).*neither T nor F/s);
  expect(adviceFor("[atom[A] -> B; T -> C]")).toContain("--dialect lenient");
});

test.each(["run --level 2", "tower --levels 2"])("%s says that a form which ends is only slow", (command) => {
  const said = (text) => evalquote([...command.split(" "), "--fuel", "1000", "-e", text]).stderr;
  expect(said("cadr[(A B)]")).toMatch(/^(?!.*never end).*only slow/s);
  expect(said("l[x] = l[x]\nl[A]")).toMatch(/^(?!.*only slow).*may never end/s);
});

test("a slow level keeps the hint that raises its limit", () => {
  const problem = onlySlow(explainUnfinished("timeout", 9, limitsOf({}), NOWHERE, ["eval"]), 3);
  expect(problem).toMatchObject({ notes: [expect.stringContaining("level 3")], hints: [{ control: "timeout" }] });
});

test.each([
  [["prove", "-e", "car[x] ≤ x"], /write l << r/],
  [["prove", "--dialect", "extended", "-e", "car[x] <= x"], /write << in place of ==/],
  [["verify"], /use corpus verify/],
  [["calls"], /use trace --calls/],
  [["trace", "--calls", "-e", "λ[[x]; x][A]"], /no function that the program defines by name/],
  [["trace", "--only", "g", "-e", "g[x] = x\n[T -> A; T -> g[B]]"], /makes no call of g/],
  [["grade", "int", "--count", "1", "--given", "cadr,pairlsi"], /^[^\n]*pairlsi is said.*did you mean pairlis/s],
])("%j says what is amiss", (args, message) => {
  expect(evalquote(args).stderr).toMatch(message);
});

test.each(["translate --format latex", "trace --format latex", "check --level 0"])("%s works", (line) => {
  expect(evalquote([...line.split(" "), "-e", "car[(A)]"])).toMatchObject({ status: 0, stderr: "" });
});

test("a file that can be read, and has no eval, is not called unreadable in words", () => {
  expect(evalquote(["grade", fileOf("(define (twice x) (+ x x))")]).lines[0]).toMatch(/has no eval/);
  expect(evalquote(["grade", fileOf("eval[e; a] = [")]).lines[0]).toMatch(/is unreadable/);
});

test("the REPL takes the command line's words, or says what to type", () => {
  const input = "g[x] = car[x]\n:trace --calls g[(A)]\n:specialise g[y]\n:tower --levels 3\n:profil\n";
  const { stdout, stderr } = evalquote(["repl"], { input });
  expect(stdout).toMatch(/g\[\(A\)\].*\[y\]/s);
  expect(stderr).toMatch(/^[^\n]*no flag --levels.*:set level.*did you mean :profile/s);
});

test.each(["pure", "destructive"])("the help of the %s REPL fits its width", (language) => {
  const { lines } = evalquote(["repl", "--language", language], { input: ":help\n" });
  expect(lines.join("\n")).toContain(":quit");
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

test("an option of another function, or a misspelt one, brings a warning", () => {
  expect(strayOptions("profile", { level: 1, seed: 2, timeuot: 3, depth: undefined })).toMatchObject([
    { message: "profile has no option seed", notes: ["it is an option of search, grade and gradeCommand"] },
    { message: "profile has no option timeuot", notes: ["did you mean timeout?"] },
  ]);
});

test("an outline's induction is on a call of the variable that its cases take apart", () => {
  const text = `join[p; q] = [null[p] -> q; T -> cons[car[p]; join[cdr[p]; q]]]
    join[a; join[b; c]] << join[join[a; b]; c]`;
  const { stdout } = evalquote(["prove", "-e", text.replace("\n    ", "\n")]);
  expect(stdout).toMatch(/computation of join\[a; .*\n *If a is an atom/);
  expect(stdout).toContain("the hypothesis (with cdr[a] in place of a)");
});

test.each(["strict", "extended"])("in the %s dialect, grade names the mutation in a helper", (dialect) => {
  const text = "(defun link (p v) (rplacd p v))\n(defun eval (e a) (if (atom e) (cdr (assoc e a)) (link e a)))";
  const { stdout } = evalquote(["grade", "--count", "1", "--dialect", dialect, fileOf(text, "own.lisp")]);
  expect(stdout).toContain("rplacd is mutation");
  expect(stdout).not.toContain("link, which nothing defines");
});
