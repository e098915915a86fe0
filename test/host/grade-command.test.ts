import { expect, test, vi } from "vitest";
import { gradeCommand } from "../../src/host/grade-command.js";

test("a stall that uses up the time does not let a Lisp pass without the fixed programs", async () => {
  const now = performance.now.bind(performance);
  const start = now();
  let stall = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + stall);
  // The time for a grading is 2.5 s and 60 start-ups. The probes take many start-ups, so this stall is longer than that.
  const onProgress = ({ done }) => {
    if (done > 0 && stall === 0) stall = 2500 + 20 * (now() - start);
  };
  const command = `"${process.execPath}" test/fixtures/toy-lisp.cjs`;
  const grade = await gradeCommand(command, undefined, {}, { onProgress }).finally(() => clock.mockRestore());
  expect(grade.result).toBe("passes");
  expect(grade.limits.map(({ feature }) => feature)).not.toContain("time");
  expect(grade.passed.programs).toBeGreaterThan(70);
});
