import { proveLaws } from "../../../src/experiments/prove.js";
import { experiment } from "../../support/experiments.js";

/** The prover reads the clock in every loop, and this is of the order of the time between two readings. */
export const MS_PER_READING = 0.02;

/**
 * Does some work under a clock that moves only when it is read. A timeout is then a budget of work, and the answer is the
 * same however busy the machine is.
 */
export function onWorkClock(work) {
  const { now } = performance;
  let readings = 0;
  performance.now = () => MS_PER_READING * readings++;
  try {
    return work();
  } finally {
    performance.now = now;
  }
}

/**
 * `work` is a timeout on the work clock. A test that expects a law to stay open gives a real `timeout` instead: a busy
 * machine cannot change that answer, and the refuter reads the clock too seldom for the work clock to end it soon.
 */
export function settled(text, { work = 20, ...options } = {}) {
  const settle = () => [...experiment(proveLaws, text, { timeout: work, ...options })];
  return options.timeout === undefined ? onWorkClock(settle) : settle();
}

export const answersTo = (text, options) => settled(text, options).map(({ answer }) => answer);

export const LISTS = `proper[v] = [atom[v] → eq[v; NIL]; T → proper[cdr[v]]]
join[x; y] = [atom[x] → y; T → cons[car[x]; join[cdr[x]; y]]]
back[x] = [atom[x] → NIL; T → join[back[cdr[x]]; cons[car[x]; NIL]]]
onto[x; y] = [atom[x] → y; T → onto[cdr[x]; cons[car[x]; y]]]
`;
