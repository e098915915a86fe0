import { describe, expect, it } from "vitest";
import { list } from "../../src/core/data/sexpr.js";
import { commandEvaluator } from "../../src/host/command-evaluator.js";
import { runProcess } from "../../src/host/process.js";
import { template } from "../../src/pure/conventions/templates.js";
import { answersIn, USUAL_WIRE } from "../../src/pure/conventions/wire.js";

const limits = { seconds: 20, watch: () => ({ progress: 0, isEnough: false }) };

describe("a path in a command", () => {
  const path = `a b'"$(echo c);*`;
  it.each(["{}", "'{}'", '"{}"', '"$(printf %s {})"'])("is data when written as %s", async (written) => {
    expect((await runProcess(`printf '<%s>' ${written}`, "", { ...limits, path })).stdout).toBe(`<${path}>`);
  });
});

describe("an answer", () => {
  const valueIn = (output: string) => answersIn(output, USUAL_WIRE).get("ZQA")?.().value;
  it.each([
    ["$1 = (zqa (a\n  b))", "(a b)"],
    ["> '(zqa 'a)", "(quote a)"],
    ["(ZQA (A∙B))", "(a . b)"],
    ["\u001b[32m(\u001b[0mzqa . (nil . nil))", "()"],
    ["(cons (quote zqa) (cons x (quote ())))\n(zqa b)", "b"],
  ])("is read from %j", (output, value) => expect(valueIn(output)).toEqual(template(value)));
  it.each(["(zqa)", "(zqa a b)", "(zqa (a . b c))", "(zqa (a"])("is not read from %j", (output) =>
    expect(valueIn(output)).toBeUndefined(),
  );
});

describe("a command", () => {
  it("has the programs after a fatal error sent to a new process", async () => {
    const programs = ["'a", "(car 'a)", "'(b)"].flatMap((text) => Array(3).fill({ form: template(text) }));
    const replies = await commandEvaluator("node test/fixtures/toy-lisp.cjs dies", { timeout: 20 }).answerAll(programs);
    const values = replies.map((reply) => ("value" in reply ? reply.value : undefined));
    expect(values).toEqual(["A", undefined, list(["B"])].flatMap((value) => Array(3).fill(value)));
  }, 60_000);
});
