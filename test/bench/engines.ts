// The compiled engine beside SBCL, on the same programs in the same run.
import { bundled } from "../../src/core/bundled.js";
import { packagePath } from "../../src/host/package.js";
import { evalquote, measure, median, row, table, whole } from "./measure.js";
import { PROGRAMS } from "./programs.js";

const NATIVE_SECONDS = 2;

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

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const times = (ratio) => (Number.isFinite(ratio) ? `${ratio.toFixed(ratio < 10 ? 2 : 1)}×` : "–");

export function benchEngines({ quick }) {
  const hasSbcl = measure(["sbcl", "--version"]).status === 0;
  if (!hasSbcl) console.log("\nSBCL is not installed, so there is no baseline and there are no ratios.");
  const headings = ["SBCL ms", "MB", "compiled ms", "MB", "speed", "no cache ms", "MB", "speed", "native ms"];
  table("Engines (speed is SBCL's time over ours)", "program", "level", "steps", ...headings);
  const results = [];
  for (const level of [0, 1, 2, 3]) {
    for (const [name, { sizes, text: textOf }] of Object.entries(PROGRAMS)) {
      const text = textOf(sizes[level]);
      const [base, fast] = [hasSbcl ? sbcl(text, level) : {}, ours(text, level)];
      const plain = quick ? {} : ours(text, level, { cache: false });
      const native = quick ? {} : ours(text, level, { engine: "native", timeout: NATIVE_SECONDS });
      const finished = [...(hasSbcl ? [base] : []), ...(quick ? [] : [plain]), ...(native.value ? [native] : [])];
      if (
        !fast.value ||
        finished.some(({ value, steps = fast.steps }) => value !== fast.value || steps !== fast.steps)
      ) {
        throw new Error(`the runs of ${name} at level ${level} differ`);
      }
      // native is given a short time, and its rate so far is carried on to the end.
      const nativeMs = `${native.value ? "" : "≈ "}${whole((native.ms * fast.steps) / native.steps)}`;
      const cells = (run) => [whole(run.ms), whole(run.mb), times(base.ms / run.ms)];
      row(name, level, whole(fast.steps), whole(base.ms), whole(base.mb), ...cells(fast), ...cells(plain), nativeMs);
      results.push({ level, cached: base.ms / fast.ms, plain: base.ms / plain.ms });
    }
  }
  table("Summary", "levels", "geometric mean", "least", "geometric mean, no cache");
  for (const levels of [[0], [1], [2], [3], [1, 2, 3]]) {
    const chosen = results.filter(({ level }) => levels.includes(level));
    const [cached, plain] = [chosen.map((each) => each.cached), chosen.map((each) => each.plain)];
    row(levels.join(", "), times(geometricMean(cached)), times(Math.min(...cached)), times(geometricMean(plain)));
  }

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
