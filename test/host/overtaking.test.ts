// Two workers on one file of laws. The workers are real, and the tests count the jobs that they are given.
import { afterEach, describe, expect, test, vi } from "vitest";
import { certificatesOf, proveLaws } from "../../src/experiments/prove.js";
import { answerLaws } from "../../src/host/overtaking.js";
import { collect } from "../../src/host/workers.js";
import { LISTS, settled } from "../pure/prove/proving.js";
import { experiment } from "../support/experiments.js";

/** Each job that was started: the index of its first law, and whether it has ended. */
const jobs = vi.hoisted(() => []);
/** While `isHeld` says so, the first job's answer to the law at `index` is held back, which makes that law slow. */
const delay = vi.hoisted(() => ({ index: undefined, isHeld: () => false }));

const machine = vi.hoisted(() => ({ cores: 2, isBusy: false }));

vi.mock("node:os", async (importOriginal) => ({
  ...(await importOriginal()),
  availableParallelism: () => machine.cores,
  cpus: () => [{ times: { idle: machine.isBusy ? 0 : performance.now() } }],
}));

vi.mock("../../src/host/workers.js", async (importOriginal) => {
  const real = await importOriginal();
  // Answers are passed on singly, each after the progress of its own law, however the worker's messages were batched.
  async function* perform(name, request, { onProgress, ...listener }) {
    const job = { first: request.earlier?.length ?? 0, hasBegun: false, hasEnded: false };
    jobs.push(job);
    try {
      const answers = await real.collect(real.perform(name, request, listener));
      for (const [i, answer] of answers.entries()) {
        onProgress?.({ label: "laws", done: job.first + i, total: job.first + answers.length });
        job.hasBegun = true;
        while (job === jobs[0] && i === delay.index && delay.isHeld()) {
          await new Promise((resolve) => setTimeout(resolve, 10));
          listener.signal?.throwIfAborted();
        }
        yield [answer];
      }
    } finally {
      job.hasEnded = true;
    }
  }
  return { ...real, perform };
});

afterEach(() => {
  jobs.length = 0;
  delay.index = undefined;
  Object.assign(machine, { cores: 2, isBusy: false });
});

const holdUntilOvertaken = (index) => Object.assign(delay, { index, isHeld: () => !jobs[1]?.hasBegun });
const requestOf = (text) => ({ files: [{ name: "test", text }], expressions: [], timeout: 60 });
const answersTo = (text, listener = {}) => collect(answerLaws(requestOf(text), listener));
const firstLaws = () => jobs.map(({ first }) => first);

const ASSOCIATIVE = "join[join[x; y]; z] ≡ join[x; join[y; z]]";
const FALSE = "car[x] ≡ cdr[x]";
const COROLLARY = "join[join[x; x]; x] ≡ join[x; join[x; x]]";

test("a second worker takes over after a slow law that does not hold, with the lemmas so far", async () => {
  holdUntilOvertaken(1);
  const answers = await answersTo(`${LISTS}${ASSOCIATIVE}\n${FALSE}\n${COROLLARY}`);
  expect(answers.map(({ law, answer }) => [law, answer])).toEqual([
    [ASSOCIATIVE, "holds"],
    [FALSE, "fails"],
    [COROLLARY, "holds"],
  ]);
  expect(JSON.stringify(answers[2].outline)).toContain(`the law ${ASSOCIATIVE}`);
  expect(answers.filter((answer) => "lemmas" in answer)).toEqual([]);
  expect(jobs).toMatchObject([
    { first: 0, hasEnded: true },
    { first: 2, hasEnded: true },
  ]);
});

test("if the slow law holds, the later laws have it as a lemma, and the second worker is stopped", async () => {
  holdUntilOvertaken(0);
  const answers = await answersTo(`${LISTS}${ASSOCIATIVE}\n${COROLLARY}`);
  expect(answers.map(({ answer }) => answer)).toEqual(["holds", "holds"]);
  expect(JSON.stringify(answers[1].outline)).toContain(`the law ${ASSOCIATIVE}`);
  expect(jobs[1]).toMatchObject({ first: 1, hasEnded: true });
});

test("laws that are answered at once need one worker", async () => {
  expect(await answersTo(`${FALSE}\n${FALSE}`)).toHaveLength(2);
  expect(firstLaws()).toEqual([0]);
});

test("a warning is given once", async () => {
  holdUntilOvertaken(0);
  const warnings = [];
  await answersTo(`f[x] = missing[x]\n${FALSE}\nf[x] ≡ x`, { onDiagnostic: ({ message }) => warnings.push(message) });
  expect(firstLaws()).toEqual([0, 1]);
  expect(warnings).toEqual([expect.stringContaining("missing")]);
});

test("an interruption ends both workers", async () => {
  const interrupter = new AbortController();
  const isHeld = () => {
    if (jobs[1]) interrupter.abort();
    return true;
  };
  Object.assign(delay, { index: 0, isHeld });
  await expect(answersTo(`${FALSE}\n${FALSE}`, { signal: interrupter.signal })).rejects.toThrow(/abort/);
  expect(jobs.map(({ hasEnded }) => hasEnded)).toEqual([true, true]);
});

test.each([
  ["the last law", 1, {}],
  ["a law on one core", 0, { cores: 1 }],
  ["a law on a busy machine", 0, { isBusy: true }],
])("%s is not overtaken, however slow it is", async (_, index, state) => {
  Object.assign(machine, state);
  let looks = 0;
  Object.assign(delay, { index, isHeld: () => looks++ < 150 });
  expect(await answersTo(`${FALSE}\n${FALSE}`)).toHaveLength(2);
  expect(firstLaws()).toEqual([0]);
});

describe("a worker that starts from the log of lemmas finds the proofs that the first worker would have", () => {
  test.each([
    [
      "pure",
      `${LISTS}back[back[x]] ≡ x when proper[x]\n${FALSE}\nonto[x; NIL] ≡ back[x]\nback[onto[x; NIL]] ≡ x when proper[x]`,
    ],
    [
      "destructive",
      `glue(u, v) <- if(u, cons(car(u), glue(cdr(u), v)), v)
is:list(u) <- if(atom(u), eq(u, NIL), is:list(cdr(u)))
glue(glue(u, v), w) ≡ glue(u, glue(v, w)) when and(is:list(u), is:list(v))
glue(glue(u, u), u) ≡ glue(u, glue(u, u)) when is:list(u)`,
    ],
  ])("in %s Lisp", (language, text) => {
    const whole = settled(text, { language, earlier: [] });
    const earlier = whole.slice(0, -1).map(({ lemmas }) => lemmas);
    const [resumed] = settled(text, { language, earlier });
    const [alone] = settled(text, { language, earlier: earlier.map(() => "") });
    expect(resumed).toMatchObject({ answer: "holds", outline: whole.at(-1).outline });
    expect(alone.outline).not.toEqual(resumed.outline);
    const replay = { name: "certificates", text: certificatesOf([resumed]) };
    expect(experiment(proveLaws, text, { language, replay }).at(-1).answer).toBe("holds");
  });
});
