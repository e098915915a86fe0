import { expect, test } from "vitest";
import { settleLaw } from "../../src/core/proof/pipeline.js";
import { demand } from "../../src/core/proof/rejection.js";
import { limitsOf } from "../../src/core/request.js";

const fails = { answer: "fails", outline: [{ text: "They differ." }] };
const answerWith = (steps) =>
  settleLaw({ refute() {}, search: () => ({ certificate: {} }), check: () => [], ...steps }, limitsOf({}));

test("a replayed proof that the last test contradicts fails, and the prover owns up", () => {
  const { answer, outline } = answerWith({ refute: (effort) => (effort === "audit" ? fails : undefined) });
  expect([answer, outline.at(-1).text]).toEqual(["fails", expect.stringContaining("the prover has a bug")]);
});

test("the kernel gets only what survives being written out", () => {
  const check = ({ secret }) => demand(secret, "it proves nothing") ?? [];
  const search = () => ({ certificate: { secret: () => true } });
  expect(answerWith({ search, check }).answer).toBe("unknown");
  expect(answerWith({ search: () => ({ certificate: { secret: true } }), check }).answer).toBe("holds");
});
