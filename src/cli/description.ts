// Lays out what probing found for a person: a summary, and then each finding with the program that shows it.
import { allOf, clip } from "../core/text/words.js";
import { type Convention, ESSENTIAL_IN_WORDS, type Evidence } from "../pure/language.js";
import { paint, wrap } from "./output.js";

/** Words for a finding. One that has none is printed as it is. */
type Findings = Readonly<Record<string, string>>;
type Topic = readonly [topic: string, heading: string, findings?: Findings];

const AS_TEST: Findings = { true: "yes", false: "no", error: "an error" };
const AS_VALUE: Findings = { error: "an error" };

/** A topic that is marked as optional is left out unless it was found. */
const SECTIONS: readonly (readonly [title: string, topics: readonly Topic[], optional?: readonly Topic[]])[] = [
  [
    "Spellings",
    [
      ["quote", "quotation"],
      ["lambda", "a function"],
      ["car", "the head of a list"],
      ["cdr", "the tail of a list"],
      ["cons", "a new pair"],
      ["eq", "equality"],
      ["atom", "is it an atom?"],
      ["cond", "a conditional"],
    ],
    [
      ["if", "a choice of two"],
      ["pair", "is it a pair?"],
      ["list", "is it a list?"],
      ["symbol", "is it a symbol?"],
      ["null", "is it empty?"],
      ["functionp", "is it a function?"],
      ["label", "recursion"],
      ["letrec", "recursion"],
      ["labels", "recursion"],
      ["define", "a definition"],
      ["defun", "a definition"],
      ["plus", "arithmetic"],
    ],
  ],
  [
    "Truth",
    [
      ["true", "true is"],
      ["false", "false is"],
      ["emptyListAsTest", "is () true?", AS_TEST],
    ],
  ],
  [
    "Variables and functions",
    [
      ["scope", "scope"],
      ["passing", "a function is passed", { plain: "as it is", quoted: "quoted", function: "with function" }],
      ["parameters", "parameters"],
      ["missingArgument", "a missing argument", AS_VALUE],
      ["surplusArgument", "a surplus argument", AS_VALUE],
    ],
    [["environment", "the environment", { pairs: "pairs", lists: "lists of two", other: "frames" }]],
  ],
  [
    "Data",
    [
      ["dottedPairs", "dotted pairs", AS_TEST],
      ["emptyListIsAtom", "is () an atom?", AS_TEST],
      ["carOfAtom", "car of an atom", AS_VALUE],
      ["carOfEmptyList", "car of ()", AS_VALUE],
      ["eqOfPairs", "are two like pairs eq?", AS_TEST],
      ["noTrueClause", "no true clause", AS_VALUE],
    ],
  ],
];

const HEADING_WIDTH = 24;
const FINDING_WIDTH = 14;
const LINE_WIDTH = 100;
const LONGEST_ANSWER = 58;

function rowLines([, heading, findings = {}]: Topic, evidence: Evidence | undefined): string[] {
  const found = evidence?.finding ?? "unknown";
  const finding = Object.hasOwn(findings, found) ? (findings[found] as string) : clip(found, FINDING_WIDTH - 1);
  const start = `  ${heading.padEnd(HEADING_WIDTH)}`;
  if (!evidence) return [start + paint("dim", finding)];
  const margin = " ".repeat(start.length + FINDING_WIDTH);
  const answer = `⇒ ${clip(evidence.answer, LONGEST_ANSWER)}`;
  const together = `${evidence.program}  ${answer}`;
  const [first = "", ...rest] =
    margin.length + together.length <= LINE_WIDTH
      ? [together]
      : [...wrap(evidence.program, "", LINE_WIDTH - margin.length), answer];
  return [
    start + paint("bold", finding.padEnd(FINDING_WIDTH)) + paint("dim", first),
    ...rest.map((line) => margin + paint("dim", line)),
  ];
}

const SCOPES = {
  dynamic: "a Lisp with dynamic scope",
  lexical: "a Lisp with lexical scope",
  unknown: "a Lisp of unknown scope",
};

/** `how` is a sentence on how the evaluator was run. */
export function descriptionLines(
  name: string,
  { scope, lacks, spelling, evidence }: Convention & { readonly evidence: readonly Evidence[] },
  how: string,
): string[] {
  const about = (topic: string): Evidence | undefined => evidence.find((each) => each.topic === topic);
  const isFound = ([topic]: Topic): boolean => (about(topic)?.finding ?? "not found") !== "not found";
  const wanting = [...lacks.map((each) => ESSENTIAL_IN_WORDS[each]), ...(spelling.plus ? [] : ["arithmetic"])];
  const summary = spelling.quote
    ? `${name} implements ${SCOPES[scope]}${wanting.length > 0 ? `. It lacks ${allOf(wanting)}` : ""}.`
    : `${name} does not take a quotation, so nothing else could be tried on it.`;
  // Where `if` or `pair?` does the job, the absence of `cond` or `atom` is no news.
  const isNews = (topic: Topic): boolean =>
    isFound(topic) || !["cond", "atom"].includes(topic[0]) || lacks.some((each) => each === topic[0]);
  return [
    ...wrap(`${summary} ${how}`, ""),
    ...SECTIONS.flatMap(([title, topics, optional = []]) => [
      "",
      paint("cyan", title),
      ...[...topics.filter(isNews), ...optional.filter(isFound)].flatMap((topic) => rowLines(topic, about(topic[0]))),
    ]),
  ];
}
