// Work that really does not stop by itself: the fixture makes arithmetic on 42424242424242424242 an endless loop.
import { join } from "node:path";
import { expect, test } from "vitest";
import { evalquote, ROOT } from "../support/command.js";

const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, "test/fixtures/faulty-machine.cjs"))}` };
const FLAGS = ["--json", "--dialect", "extended", "--timeout", "0.5", "--size", "1000"];
const ENDLESS = "(+ 42424242424242424242 1)";

const onFaultyMachine = (command: string[], forms: string[]) =>
  evalquote([...command, ...FLAGS, ...forms.flatMap((form) => ["-e", form])], { env });

test("a form that never looks at the clock is unfinished, and each of the others runs once", () => {
  const { json, status, stderr } = onFaultyMachine(["run"], ["(+ 1 1)", ENDLESS, "(+ 1 2)"]);
  expect(json.map(({ value, limit }) => value ?? limit)).toEqual(["2", "timeout", "3"]);
  expect(stderr).toContain("ended from outside");
  expect(status).toBe(1);
});

test("a tower's level that is ended from outside is no obstacle to the next form", () => {
  const { json } = onFaultyMachine(["tower", "--levels", "0"], [ENDLESS, "(+ 1 2)"]);
  expect(json.map(({ value, limit }) => value ?? limit)).toEqual(["timeout", "3"]);
});

test("each law is answered once and in order, though two of them are ended from outside", () => {
  const laws = ["(≡ (car (cons x y)) x)", `(≡ ${ENDLESS} 1)`, `(≡ ${ENDLESS} 2)`, "(≡ 1 2)"];
  const { json } = evalquote(["prove", ...FLAGS, "--timeout", "1.5", "-"], { env, input: laws.join("\n") });
  expect(json.map(({ law }) => law)).toEqual(laws);
  expect(json.slice(1).map(({ answer, limit }) => limit ?? answer)).toEqual(["timeout", "timeout", "fails"]);
});

test("a worker that exits with no error is an error", () => {
  const { status, stderr } = onFaultyMachine(["profile"], ["(+ 43434343434343434343 1)"]);
  expect(stderr).toContain("the worker stopped before its job was done");
  expect(status).toBeGreaterThan(0);
});
