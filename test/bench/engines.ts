// The compiled engine beside SBCL, on the same programs in the same run.
import { bundled } from "../../src/core/bundled.js";
import { lazy } from "../../src/core/lazy.js";
import { packagePath } from "../../src/host/package.js";
import { HELD_OUT } from "./held-out.js";
import { LARGE_HELD_OUT, LARGE_TUNED_ON } from "./large.js";
import { evalquote, measure, median, row, table, whole } from "./measure.js";
import { PROGRAMS } from "./programs.js";

const NATIVE_SECONDS = 1;
const ROUNDS = 3;

export function ours(text, level, options = {}) {
  const job = JSON.stringify({ text, level, engine: "compiled", timeout: 60, ...options });
  const { stdout, mb } = measure([process.execPath, packagePath("dist/bench/one-run.js")], job);
  return { ...JSON.parse(stdout), mb };
}

function sbcl(text, level) {
  const program = evalquote(["translate", "--json", "--level", String(level), "-"], text)
    .stdout.trim()
    .split("\n");
  const options = [
    "--control-stack-size",
    "1GB",
    "--dynamic-space-size",
    "4GB",
    "--script",
    packagePath("test/bench/baseline.lisp"),
  ];
  const { stdout, mb } = measure(["sbcl", ...options], program.map((line) => JSON.parse(line).text).join("\n"));
  const [ms, value] = stdout.trim().split("\n");
  return { ms: Number(ms), value, mb };
}

const hasSbcl = lazy(() => measure(["sbcl", "--version"]).status === 0);

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const times = (ratio) => (Number.isFinite(ratio) ? `${ratio.toFixed(ratio < 10 ? 2 : 1)}×` : "–");

/** The command, timed from outside as a user would. */
function command(text, level) {
  const { stdout, ms, mb } = evalquote(["run", "--json", "--timeout", "60", "--level", String(level), "-"], text);
  return { ...JSON.parse(stdout), ms, mb };
}

/** Runs each way in turn, several times over, and gives the run of each that took the median time. */
function inTurns(rounds, ways) {
  const runs = Array.from({ length: rounds }, () => ways.map((way) => way()));
  return ways.map((_, i) => runs.map((round) => round[i]).sort((a, b) => a.ms - b.ms)[rounds >> 1]);
}

/** A row for each program at each level, and then the means. SBCL's time is always that of its evaluation alone. */
function compare(title, programs, levels, quick) {
  if (!hasSbcl()) console.log("\nSBCL is not installed, so there is no baseline and there are no ratios.");
  const headings = ["SBCL ms", "MB", "process ms", "MB", "speed", "evaluation ms", "speed", "no cache ms", "speed"];
  table(`${title} (speed is SBCL's time over ours)`, "program", "level", "steps", ...headings, "native s");
  const results = [];
  for (const level of levels) {
    for (const [name, { sizes, text: textOf }] of Object.entries(programs)) {
      if (sizes[level] === undefined) continue;
      const text = textOf(sizes[level]);
      const [base, all, fast] = inTurns(quick ? 1 : ROUNDS, [
        () => (hasSbcl() ? sbcl(text, level) : {}),
        () => command(text, level),
        () => ours(text, level),
      ]);
      const plain = quick ? {} : ours(text, level, { cache: false });
      const native = quick ? {} : ours(text, level, { engine: "native", timeout: NATIVE_SECONDS });
      const finished = [
        all,
        ...(hasSbcl() ? [base] : []),
        ...(quick ? [] : [plain]),
        ...(native.value ? [native] : []),
      ];
      if (
        !fast.value ||
        finished.some(({ value, steps = fast.steps }) => value !== fast.value || steps !== fast.steps)
      ) {
        throw new Error(`the runs of ${name} at level ${level} differ`);
      }
      // native is given a short time, and its rate so far is carried on to the end.
      const nativeSeconds = `${native.value ? "" : "≈ "}${whole((native.ms * fast.steps) / native.steps / 1000)}`;
      const speeds = [all, fast, plain].map(({ ms }) => base.ms / ms);
      const cells = [fast.steps, base.ms, base.mb, all.ms, all.mb].map(whole);
      const [ofAll, ofFast, ofPlain] = speeds.map(times);
      row(name, level, ...cells, ofAll, whole(fast.ms), ofFast, whole(plain.ms), ofPlain, nativeSeconds);
      results.push({ level, speeds });
    }
  }
  table(`${title}: geometric means`, "levels", "process", "evaluation", "evaluation, no cache", "least, process");
  for (const group of [...levels.map((level) => [level]), [1, 2, 3]]) {
    const chosen = results.filter(({ level }) => group.includes(level));
    const columns = [0, 1, 2].map((i) => chosen.map(({ speeds }) => speeds[i]));
    row(group.join(", "), ...columns.map(geometricMean).map(times), times(Math.min(...columns[0])));
  }
}

export const benchHeldOut = ({ quick }) => compare("Programs not tuned on", HELD_OUT, [0, 1, 2, 3], quick);

const USUAL_CELLS = 100_000;

/** Level 0 at one and at ten times the usual size. Where the time of a step grows with the data, there is a cliff. */
export function benchLarge({ quick }) {
  const headings = ["cells", "steps", "SBCL ms", "MB", "evaluation ms", "MB", "ns a step", "speed"];
  for (const [title, programs] of Object.entries({ "tuned on": LARGE_TUNED_ON, "not tuned on": LARGE_HELD_OUT })) {
    table(`Large data, programs ${title} (speed is SBCL's time over ours)`, "program", ...headings);
    for (const [name, textOf] of Object.entries(programs)) {
      for (const cells of [USUAL_CELLS, 10 * USUAL_CELLS]) {
        const text = textOf(cells);
        const [base, fast] = inTurns(quick ? 1 : ROUNDS, [() => (hasSbcl() ? sbcl(text, 0) : {}), () => ours(text, 0)]);
        if (!fast.value || (hasSbcl() && base.value !== fast.value)) throw new Error(`the runs of ${name} differ`);
        const figures = [cells, fast.steps, base.ms, base.mb, fast.ms, fast.mb].map(whole);
        row(name, ...figures, ((fast.ms * 1e6) / fast.steps).toFixed(2), times(base.ms / fast.ms));
      }
    }
  }
}

/** What a user waits for when there is next to nothing to evaluate. */
export function benchStart() {
  const text = PROGRAMS["naive reverse"].text(5);
  const ways = [0, 1, 2, 3].map((level) => () => command(text, level));
  const runs = inTurns(21, [() => measure([process.execPath, "-e", "0"]), ...ways]);
  table("Reversing five atoms, as a whole process", "level", "steps", "ms", "more than Node alone");
  for (const { level = "Node alone", steps, ms } of runs) row(level, ...[steps, ms, ms - runs[0].ms].map(whole));
}

export function benchEngines({ quick }) {
  compare("Programs tuned on", PROGRAMS, [0, 1, 2, 3], quick);

  table("Reversing five atoms at level 3", "interpreter", "steps", "ms", "MB");
  const renamed = bundled("interpreters/int.mx").text.replace(
    /\b(?:apply|evcon|evlis|c[ad]{2,3}r|null|equal|pairlis|assoc)(?=\[)/g,
    "my-$&",
  );
  // These runs are short, and so noisy. They take turns, and the median of each is shown.
  const interpreters = [undefined, { name: "renamed", text: renamed }];
  const text = PROGRAMS["naive reverse"].text(5);
  const rounds = Array.from({ length: 7 }, () => interpreters.map((interpreter) => ours(text, 3, { interpreter })));
  for (const [i, name] of ["int", "int, renamed"].entries()) {
    row(name, ...["steps", "ms", "mb"].map((key) => whole(median(rounds.map((round) => round[i][key])))));
  }
}
