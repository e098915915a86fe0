import { expect, test, vi } from "vitest";
import { commandEvaluator } from "../../src/host/command-evaluator.js";
import { gradeEvaluator } from "../../src/pure/grade/command/grade.js";

test("a stall that uses up the time does not let a Lisp pass without the fixed programs", async () => {
  // By this clock the Lisp starts at once, so its grading has 2.5 s. The first batch of programs then takes 3 s.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const onProgress = ({ done }) => done > 0 && clock.mockReturnValue(3000);
  const evaluator = commandEvaluator(`"${process.execPath}" test/fixtures/toy-lisp.cjs`, {});
  // The real wait for an answer must not be fitted to the false clock.
  vi.spyOn(evaluator, "waitAtMost").mockImplementation(() => {});
  const grade = await gradeEvaluator("toy", evaluator, { onProgress }).finally(() => clock.mockRestore());
  expect(grade.result).toBe("passes");
  expect(grade.limits.map(({ feature }) => feature)).not.toContain("time");
  expect(grade.passed.programs).toBeGreaterThan(70);
});
