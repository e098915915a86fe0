import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { cons, equal, type SExpr } from "../../src/core/data/sexpr.js";
import type { Allowance } from "../../src/core/host.js";
import { eachUnit } from "../../src/core/units.js";
import { Overdue, Watchdog } from "../../src/core/watchdog.js";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "setInterval", "clearInterval", "performance"] }));
afterEach(() => void vi.useRealTimers());

function watching(allowance?: Allowance): Watchdog {
  const watchdog = new Watchdog();
  watchdog.heard({ kind: "allow", next: { allowance } });
  return watchdog;
}

/** Whether a heartbeat that comes after so many seconds is in time. */
async function hearsAfter(watchdog: Watchdog, seconds: number): Promise<boolean> {
  const waiting = watchdog.wait((wake) => {
    setTimeout(() => {
      watchdog.heard({ kind: "heartbeat" });
      wake();
    }, 1000 * seconds);
  });
  await vi.advanceTimersByTimeAsync(1000 * seconds);
  return waiting;
}

test("a silent unit is overdue a second after its allowance", async () => {
  expect(await hearsAfter(watching({ seconds: 2 }), 2.8)).toBe(true);
  expect(await hearsAfter(watching({ seconds: 2 }), 3.2)).toBe(false);
});

test("a unit with a heartbeat is overdue a second after three times its allowance", async () => {
  const watchdog = watching({ seconds: 2 });
  let beats = 0;
  while (beats < 100 && (await hearsAfter(watchdog, 0.5))) beats++;
  expect(beats * 0.5).toBe(7);
});

test("time in which the host is not waiting, as at a pager, does not count", async () => {
  const watchdog = watching({ seconds: 2 });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await hearsAfter(watchdog, 2)).toBe(true);
});

test("silence outside any unit ends the job, and so does a unit that is overdue twice", async () => {
  const reading = watching();
  expect(await hearsAfter(reading, 16)).toBe(false);
  expect(() => reading.restart()).toThrow(Overdue);

  const allowance = { seconds: 1, unit: 0 };
  const running = watching(allowance);
  running.restart();
  running.heard({ kind: "allow", next: { allowance } });
  expect(() => running.restart()).toThrow(Overdue);
});

test.each([
  [false, ["b was ended", "c"]],
  [true, ["a", "b was ended", "c"]],
])("a restarted job repeats the earlier units only if they are cumulative (%s)", (isCumulative, expected) => {
  const results: string[] = [];
  const supervisor = { ended: [{ seconds: 1, unit: 1 }], allow() {}, allowAfterResult() {} };
  const host = { emit: (result: string) => results.push(result), tell() {}, progress() {}, supervisor };
  eachUnit(["a", "b", "c"], host, { seconds: 1, isCumulative, work: String, ifEnded: (item) => `${item} was ended` });
  expect(results).toEqual(expected);
});

test("equal ends on values whose halves are shared", () => {
  const doubled = (times: number): SExpr => {
    let value: SExpr = "A";
    for (let i = 0; i < times; i++) value = cons(value, value);
    return value;
  };
  expect(equal(doubled(200), doubled(200))).toBe(true);
  expect(equal(cons(doubled(200), "A"), cons(doubled(200), "B"))).toBe(false);
});
