// Laws and derivations among the other commands, and the slips that are made in writing them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { calls, InputError } from "../../src/index.js";
import { evalquote, newFolder } from "../support/command.js";

const REV = "rev[x; a] = [null[x] -> a; T -> rev[cdr[x]; cons[car[x]; a]]]";
const LAST = `last(u) <- if(cdr(u), last(cdr(u)), car(u))
derive last
step abstract
  next(u) <- last(cdr(u))
  last(u) <- if(cdr(u), next(u), car(u))
end
`;

function on(text, ...args) {
  const cwd = newFolder();
  writeFileSync(join(cwd, "p.dl"), text);
  return evalquote([...args, "p.dl"], { cwd });
}

describe("a law of pure LISP", () => {
  test.each([
    ["prove", "revrse[x] << x", /revrse is not defined, so this call has no value[\s\S]*did you mean reverse/],
    ["prove", "append[x] << x", /takes 2 and is given 1/],
    ["specialise", "revrse[x]", /did you mean reverse[\s\S]*written as the car of an atom/],
  ])("%s %s warns that it is about ⊥", (command, text, warning) => {
    expect(evalquote([command, "-e", text]).stderr).toMatch(warning);
  });

  test("gets no warning if it is well made, and a word if nothing meets its when", () => {
    const { stdout, stderr } = evalquote(["prove", "-e", "append[NIL; x] == x", "-e", "x == y when F"]);
    expect(stderr).toBe("");
    expect(stdout.split("holds    ").map((part) => part.includes("anything holds"))).toEqual([false, false, true]);
  });

  test("is proved when it is typed into the REPL", () => {
    expect(evalquote(["repl"], { input: "car[cons[x; y]] == y\n" }).lines[0]).toMatch(/^fails/);
  });

  test("is not passed over for the interpreter's correctness", () => {
    expect(evalquote(["prove", "--interpreter", "int", "-e", REV, "-e", "rev[x; NIL] == x"]).status).toBe(2);
  });

  test("that a loop with an accumulator is right at level 1 needs no lemma", () => {
    const { status, stdout } = evalquote(["prove", "--interpreter", "int", "-e", REV]);
    expect([status, stdout.includes("Lemma")]).toEqual([0, false]);
  });
});

describe("a file with a derivation", () => {
  test("gives its derived functions to -e", () => {
    expect(on(LAST, "run", "-e", "next('(A B))").lines).toEqual(["B"]);
  });

  test.each([[["trace", "--calls"]], [["profile"]], [["run", "--level", "1"]]])("has its forms run by %j", (args) => {
    const { status, lines } = on(`${LAST}last('(A B))`, ...args);
    expect([status, lines.at(-1)]).toEqual([0, "B"]);
  });

  test("is translated as it ends, with a warning", () => {
    const { lines, stderr } = on(LAST, "translate");
    expect(lines).toEqual(["(DEFUN LAST (U) (IF (CDR U) (NEXT U) (CAR U)))", "(DEFUN NEXT (U) (LAST (CDR U)))"]);
    expect(stderr).toContain("left out");
  });

  test("takes one line in check", () => {
    expect(on(LAST, "check").lines[0]).toMatch(/^agree +\w+ +derive last = HOLDS$/);
  });

  test.each([
    [LAST.replace("derive last", "derive last(u)"), /^p.dl:2:12: error: derive takes just the function's name/],
    [LAST.replace("end", "step drop next\nend"), /whose left sides are last\(u\) and next\(u\)/],
    [`${LAST}last(u) ~~ last(u) by induction spine(w)`, /no variable of the law/],
  ])("says what is wrong with a slip", (text, message) => {
    const { stdout, stderr } = on(text, "prove");
    expect(stderr + stdout).toMatch(message);
  });
});

test("the library refuses a name where a list of them belongs", async () => {
  await expect(calls(REV, { only: "rev" })).rejects.toBeInstanceOf(InputError);
});
