// Differential testing against Guile and SBCL. Wherever the real Lisp gives a value, the extended dialect must give the
// same value, or else a message. Each Lisp gets its cases in batches, since starting it is slow.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../../src/core/text/diagnostic.js";
import { runForms } from "../../../../src/experiments/run.js";
import { seededDice } from "../../../../src/pure/random-testing/dice.js";
import { EXTENDED } from "../../../../src/pure/syntax/dialect.js";
import { SYNONYMS, VARIADICS } from "../../../../src/pure/translate/extended/functions.js";
import { libraryOf } from "../../../../src/pure/translate/library.js";
import { experiment } from "../../../support/experiments.js";
import { commonProgram, schemeProgram } from "./programs.js";

const driver = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");

const LISPS = [
  {
    command: "guile",
    args: ["--no-auto-compile", "-c", driver("driver.scm")],
    comment: "; lisp: scheme",
    functions: ["even?", "-", "<", "list"],
    generate: schemeProgram,
    // '() is a list and #f is not, but here both are NIL. The order of evaluation and identity are not at issue.
    leftOut: /^(?:eval|error|boolean\?|eq\?|eqv\?|memq|memv|assq|assv|not)$/,
  },
  {
    command: "sbcl",
    args: ["--noinform", "--no-sysinit", "--no-userinit", "--non-interactive", "--eval", driver("driver.lisp")],
    comment: "; lisp: common-lisp",
    functions: ["#'evenp", "#'-", "#'<", "#'list"],
    generate: commonProgram,
    // The standard leaves the order of these results open.
    leftOut: /^(?:eval|error|union|intersection|set-difference|pairlis)$/,
  },
];
type RealLisp = (typeof LISPS)[number];

/** The value of each program in the real Lisp, or undefined where it has an error or a value that is not data here. */
function theirValues({ command, args }: RealLisp, programs: string[]): (string | undefined)[] {
  const input = programs.map((program) => `(${program})`).join("\n");
  const { stdout } = spawnSync(command, args, { input, encoding: "utf8", timeout: 60_000, maxBuffer: 2 ** 26 });
  const lines = stdout.trimEnd().split("\n");
  expect(lines).toHaveLength(programs.length);
  return lines.map((line) =>
    /#(?![tf]\b)|\d[./]\d/.test(line)
      ? undefined
      : line
          .replace(/#t/g, "T")
          .replace(/#f|\(\)/g, "NIL")
          .replace(/ \. NIL\)/g, ")")
          .toUpperCase(),
  );
}

/** Our value, or undefined if there is a message instead or beside it. */
function ourValue({ comment }: RealLisp, program: string): string | undefined {
  try {
    const results = experiment(runForms, `${comment}\n${program}`, { dialect: "extended", steps: 100_000 });
    return results.diagnostics.length > 0 ? undefined : results.at(-1).run.value;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** `leastShare` is the share that must get a value, so that a dialect which refused everything would not pass. */
function expectAgreement(lisp: RealLisp, cases: { program: string; theirs?: string }[], leastShare: number): void {
  const valued = cases
    .map((each) => ({ ...each, ours: ourValue(lisp, each.program) }))
    .filter(({ ours }) => ours !== undefined);
  const wrong = valued.filter(({ ours, theirs }) => ours !== theirs);
  expect(wrong.map(({ program, ours, theirs }) => `${program} gives ${ours}, not ${theirs}`)).toEqual([]);
  expect(valued.length).toBeGreaterThan(Math.max(40, cases.length * leastShare));
}

const withValues = (lisp: RealLisp, programs: string[]) =>
  theirValues(lisp, programs).flatMap((theirs, i) => (theirs === undefined ? [] : [{ program: programs[i], theirs }]));

const NAMES = new Set([
  ...[...libraryOf(EXTENDED).names(), "CAR", "CDR", "CONS", "ATOM", "QUOTIENT", "REMAINDER"].map((name) =>
    name.toLowerCase(),
  ),
  ...SYNONYMS.keys(),
  ...VARIADICS.keys(),
  ...["numberp", "stringp", "functionp", "eq", "delete"],
]);
const DATA = ["0", "2", "-7", "'a", "'()", "'(2)", "'(3 2 0 2)", "'((a . 1) (2 4))"];
/** Of the calls of one name that have a value, this many are run here for each number of arguments. */
const CALLS_KEPT = 6;

describe.each(LISPS)("$command", (lisp) => {
  const isMissing = spawnSync(lisp.command, ["--version"]).status !== 0;

  test.skipIf(isMissing)(`generated programs give the values of ${lisp.command}`, () => {
    const dice = seededDice(1960);
    const programs = dice.several(80, () => lisp.generate(dice));
    const cases = withValues(lisp, programs);
    expect(cases).toHaveLength(programs.length);
    expectAgreement(lisp, cases, 0.6);
  });

  test.skipIf(isMissing)(
    `every name that it shares with the library gives the values of ${lisp.command}`,
    () => {
      const dice = seededDice(1962);
      const asFunction = (name: string): string => (lisp.command === "sbcl" ? `#'${name}` : name);
      const names = [...NAMES].filter((name) => !lisp.leftOut.test(name));
      const known = theirValues(
        lisp,
        names.map((name) => `(if ${asFunction(name)} 1 0)`),
      );
      const values = [...DATA, ...lisp.functions];
      const pairs = values.flatMap((first) => values.map((second) => [first, second]));
      const longer = dice.several(80, () => [
        dice.pick(values),
        ...dice.several(2 + dice.upTo(1), () => dice.pick(DATA)),
      ]);
      const calls = names
        .filter((_, i) => known[i])
        .flatMap((name) =>
          dice.shuffled([[], ...values.map((value) => [value]), ...pairs, ...longer]).map((args) => ({ name, args })),
        );
      const theirs = theirValues(
        lisp,
        calls.map(({ name, args }) => `(${name} ${args.join(" ")})`),
      );
      const counts = new Map<string, number>();
      const cases = calls.flatMap(({ name, args }, i) => {
        const key = `${name} ${args.length}`;
        const count = counts.get(key) ?? 0;
        if (theirs[i] === undefined || count === CALLS_KEPT) return [];
        counts.set(key, count + 1);
        const written = args.join(" ");
        const program = count % 3 === 2 ? `(apply ${asFunction(name)} (list ${written}))` : `(${name} ${written})`;
        return [{ program, theirs: theirs[i] }];
      });
      expectAgreement(lisp, cases, 0.7);
    },
    120_000,
  );
});
