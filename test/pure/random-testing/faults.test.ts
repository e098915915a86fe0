import { expect, test } from "vitest";
import { DEFAULT_COUNT } from "../../../src/pure/random-testing/request.js";
import { records, runs } from "../../support/experiments.js";
import { FAULTY } from "./faults.js";
import { searched } from "./searching.js";
import { SOUND } from "./sound.js";
import { SUBTLE } from "./subtle-faults.js";

test.each(Object.entries({ ...FAULTY, ...SUBTLE }))(
  "half a default search catches an eval in which %s",
  (_, interpreter) => {
    // In batches, as a search goes: a batch with a suspect runs to its end, in the hope of a refutation.
    let findings = [];
    for (let seed = 0; findings.length === 0 && seed < DEFAULT_COUNT / 2 / 250; seed++) {
      findings = searched({ interpreter, seed, count: 250 }).findings;
    }
    expect(findings).not.toEqual([]);
    for (const { kind, program } of findings) {
      expect(program.length, program).toBeLessThan(160);
      const verdicts = (options) => records(program, { fuel: 1000, ...options }).map(({ verdict }) => verdict);
      expect(verdicts({}), program).toEqual(["agree"]);
      if (kind === "suspect") {
        const fuel = 100 * runs(program, { level: 1 })[0].steps;
        expect(runs(program, { level: 1, interpreter, fuel }), program).toMatchObject([{ outcome: "unfinished" }]);
      } else expect(verdicts({ interpreter }), program).toEqual(["disagree"]);
    }
  },
);

test.each(Object.entries(SOUND))("nothing is found against an eval in which %s", (_, interpreter) => {
  const { findings, tried, inconclusive } = searched({ interpreter, count: 1500 });
  expect({ findings, tried }).toEqual({ findings: [], tried: 1500 });
  expect(inconclusive).toBeLessThan(tried / 20);
});

test("an eval that only loops where int sticks is a suspect, and is not refuted", () => {
  const { findings } = searched({ interpreter: FAULTY["an unbound name is sought for ever"], count: 100 });
  expect(findings.map(({ kind }) => kind)).toEqual(["suspect"]);
});

test.each([
  ["car of NIL is NIL", "car[NIL]"],
  ["an unbound variable is NIL", /^([u-z]|[ghk]\[\])$/],
  ["cdr of NIL is NIL", "cdr[NIL]"],
  ["NIL is not eq to itself", "eq[NIL; NIL]"],
])("where %s, shrinking leaves nothing but the fault", (fault, least) => {
  const [{ program }] = searched({ interpreter: FAULTY[fault], count: 3000 }).findings;
  expect(program).toMatch(typeof least === "string" ? new RegExp(`^${least.replace(/[[\]]/g, "\\$&")}$`) : least);
});
