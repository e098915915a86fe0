// A grade as a list of tests, one for each feature, and that list in the formats that a course's machinery reads:
// JUnit's XML and Gradescope's results.json. The list is the same for every submission, so that scores can be compared.
import { stripVTControlCharacters } from "node:util";
import type { Grade } from "../../pure/language.js";

/** Each test is the names under which a grade may report its feature. The first is the test's own name. */
type Rubric = readonly (readonly [name: string, ...otherNames: string[]])[];

/** Features that only some dialects or conventions have, such as FUNCTION, count only in the last test. */
export const RUBRIC_FOR_FILES: Rubric = [
  ["QUOTE"],
  ["variables"],
  ["CAR"],
  ["CDR"],
  ["ATOM"],
  ["EQ"],
  ["CONS"],
  ["LAMBDA"],
  ["arguments"],
  ["COND"],
  ["order of arguments"],
  ["named functions"],
  ["shadowing"],
  ["dynamic binding"],
  ["LABEL"],
];

export const RUBRIC_FOR_COMMANDS: Rubric = [
  ["quote"],
  ["variables"],
  ["car"],
  ["cdr"],
  ["atom", "pair", "null", "symbol", "list"],
  ["eq"],
  ["cons", "dotted pairs"],
  ["lambda"],
  ["evaluation of arguments"],
  ["conditionals", "cond", "if"],
  ["arguments"],
  ["named functions", "local functions", "define", "defun", "label", "labels", "letrec"],
  ["free variables", "scope"],
  ["functions as values", "passing", "funcall"],
];

/** The last test. It passes only if the submission does, so that every fault costs something. */
const WHOLE = "the whole interpreter";

interface Mark {
  readonly name: string;
  readonly status: "passed" | "failed" | "not judged" | "unreadable";
  readonly output: string;
}

export interface MarkedSubmission {
  readonly file: string;
  /** All that a terminal would show of its grade. */
  readonly feedback: string;
  readonly marks: readonly Mark[];
}

/** Characters that XML 1.0 forbids or that a reader cannot see: controls, lone surrogates, U+FFFE and U+FFFF. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu;
const printable = (text: string): string => text.replace(UNPRINTABLE, "\ufffd");

/** `feedbackOn` words a grade as the terminal does. */
export function marked(grade: Grade, rubric: Rubric, feedbackOn: (grade: Grade) => string[]): MarkedSubmission {
  const { file, result, faults, works = [] } = grade;
  const textOf = (part: Grade): string => printable(stripVTControlCharacters(feedbackOn(part).join("\n")));
  const feedback = textOf(grade);
  const borrowing = faults.find(({ feature }) => feature.startsWith("borrowed "));

  function markOf(names: Rubric[number]): Mark {
    const [name] = names;
    const notJudged = (why: string): Mark => ({ name, status: "not judged", output: `Not judged, since ${why}.` });
    if (result === "unreadable") return { name, status: "unreadable", output: feedback };
    const own = faults.filter(({ feature }) => names.includes(feature));
    if (own.length > 0) {
      const nothingElse = { tolerates: [], borrowed: [], unused: [], limits: [], diagnostics: [] };
      return { name, status: "failed", output: textOf({ ...grade, ...nothingElse, faults: own }) };
    }
    if (borrowing) return notJudged(`${borrowing.advice}`);
    if (names.some((each) => works.includes(each))) return { name, status: "passed", output: "" };
    if (result === "passes") return notJudged("no program that tests it could be run in this Lisp");
    return notJudged(
      `it was not seen to work, and may depend on a faulty feature (${faults.map(({ feature }) => feature).join(", ")})`,
    );
  }

  const status = ({ passes: "passed", fails: "failed", unreadable: "unreadable" } as const)[result];
  const whole = { name: WHOLE, status, output: status === "passed" ? "" : feedback };
  return { file: printable(file), feedback, marks: [...rubric.map(markOf), whole] };
}

/** One results.json, on one line. Each test is worth a point. Gradescope is told that no text is HTML or Markdown. */
export const gradescopeResults = ({ file, feedback, marks }: MarkedSubmission): string =>
  JSON.stringify({
    output: feedback,
    output_format: "text",
    test_output_format: "text",
    test_name_format: "text",
    extra_data: { file },
    tests: marks.map(({ name, status, output }) => ({
      name,
      score: status === "passed" ? 1 : 0,
      max_score: 1,
      status: status === "passed" ? "passed" : "failed",
      output,
    })),
  });

const asText = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
/** A parser turns a bare line break or tab in an attribute into a space. */
const asAttribute = (text: string): string => asText(text).replaceAll("\n", "&#10;").replaceAll("\t", "&#9;");

/** A feature that was not judged is a failure, and not a skipped test, which many readers count as no loss. */
function testcase(file: string, { name, status, output }: Mark): string {
  const start = `    <testcase classname="${asAttribute(file)}" name="${name}"`;
  if (status === "passed") return `${start}/>`;
  const tag = status === "unreadable" ? "error" : "failure";
  return `${start}><${tag} type="${status}" message="${name}: ${status}">${asText(output)}</${tag}></testcase>`;
}

function testsuite({ file, marks }: MarkedSubmission): string[] {
  const count = (...statuses: Mark["status"][]): number =>
    marks.filter(({ status }) => statuses.includes(status)).length;
  const counts = `tests="${marks.length}" failures="${count("failed", "not judged")}" errors="${count("unreadable")}"`;
  return [
    `  <testsuite name="${asAttribute(file)}" ${counts}>`,
    ...marks.map((mark) => testcase(file, mark)),
    "  </testsuite>",
  ];
}

/** The lines of one document, with a test suite for each submission. */
export const junitReport = (submissions: readonly MarkedSubmission[]): string[] => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  "<testsuites>",
  ...submissions.flatMap(testsuite),
  "</testsuites>",
];
