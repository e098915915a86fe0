import { expect, test } from "vitest";
import { evalquote } from "../support/command.js";

test.each([[[]], [["--json"]]])("a program with no forms gets one line on standard error, with flags %j", (flags) => {
  expect(evalquote(["run", "-", ...flags], { input: "g[x] = car[x]" })).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^.*no form to run.*\n$/),
  });
});

test("definitions get no such note when -e gives them a form", () => {
  const result = evalquote(["run", "-", "-e", "g[(A)]"], { input: "g[x] = car[x]" });
  expect(result).toMatchObject({ status: 0, stdout: "A\n", stderr: "" });
});
