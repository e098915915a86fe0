// The faults that lie in a command's convention: a construct that is missing or plainly broken, and a wrong scope.
// Each is shown by a witness, a small program that would give a known value if the construct were there.
import {
  type Construct,
  type Convention,
  ESSENTIAL_IN_WORDS,
  type Essential,
  SPELLINGS,
} from "../../conventions/convention.js";
import type { CommandReply, WaitingEvaluator } from "../../conventions/evaluator.js";
import type { Probe } from "../../conventions/probes.js";
import type { Probed } from "../../conventions/probing.js";
import { template } from "../../conventions/templates.js";
import type { Fault } from "../report.js";
import { gives, shown } from "./exercise.js";

type Witness = Probe & Required<Pick<Probe, "expected">>;

const witness = (form: string, expected: string, ...definitions: string[]): Witness => ({
  form: template(form),
  expected: template(expected),
  definitions: definitions.map(template),
});

/** The witnesses of a construct that is spelt `word`. There are none if they need something else that is missing. */
function witnessesOf(construct: Construct, word: string, { spelling }: Convention): Witness[] {
  const { lambda, eq, true: truth = "'t" } = spelling;
  const choice = (test: string): string =>
    spelling.if ? `(if ${test} 'yes 'no)` : `(cond (${test} 'yes) (${truth} 'no))`;
  const predicate = (trueOf: string, falseOf: string): Witness[] =>
    (spelling.if ?? spelling.cond)
      ? [witness(choice(`(${word} ${trueOf})`), "yes"), witness(choice(`(${word} ${falseOf})`), "no")]
      : [];
  const identity = `(${lambda} (x) x)`;
  const withLambda = (...witnesses: Witness[]): Witness[] => (lambda ? witnesses : []);
  const test = eq ? `(${eq} 'a 'a)` : truth;
  const arithmetic = (expected: string): Witness[] => [witness(`(${word} '7 '2)`, expected)];
  const witnesses: Partial<Record<Construct, Witness[]>> = {
    quote: [witness("'(a b)", "(a b)")],
    lambda: [witness(`((${word} (x) x) 'a)`, "a")],
    car: [witness(`(${word} '(a b))`, "a")],
    cdr: [witness(`(${word} '(a b))`, "(b)")],
    cons: [witness(`(${word} 'a '(b))`, "(a b)")],
    cond: [witness(`(cond (${test} 'a))`, "a")],
    if: [witness(`(if ${test} 'a 'b)`, "a")],
    eq: predicate("'a 'a", "'a 'b"),
    atom: predicate("'a", "'(a)"),
    symbol: predicate("'a", "'(a)"),
    pair: predicate("'(a)", "'a"),
    list: predicate("'(a)", "'a"),
    null: predicate("'()", "'(a)"),
    funcall: withLambda(witness(`(${word} (function ${identity}) 'a)`, "a")),
    label: withLambda(witness(`((${word} g ${identity}) 'a)`, "a")),
    letrec: withLambda(witness(`(${word} ((g (${lambda} (x) (h x))) (h ${identity})) (g 'a))`, "a")),
    labels: [witness(`(${word} ((g (x) (h x)) (h (x) x)) (g 'a))`, "a")],
    define: withLambda(witness("(g 'a)", "a", `(${word} g ${identity})`)),
    defun: [witness("(g 'a)", "a", `(${word} g (x) x)`)],
    plus: arithmetic("9"),
    difference: arithmetic("5"),
    times: arithmetic("14"),
    quotient: [witness(`(${word} '-7 '2)`, "-3")],
    remainder: [witness(`(${word} '-7 '2)`, "-1")],
    lessp: predicate("'2 '3", "'2 '2"),
    numberp: predicate("'2", "'a"),
    functionp: withLambda(...predicate(identity, "'a")),
  };
  return witnesses[construct] ?? [];
}

/** Words that mean the same in every Lisp that has them. A Lisp need not have them, but must not have them wrong. */
const UNAMBIGUOUS: readonly (readonly [Construct, string])[] = [
  ["if", "if"],
  ["null", "null?"],
  ["atom", "atom"],
  ["atom", "atom?"],
  ["pair", "pair?"],
  ["pair", "consp"],
];

/** `required` is the convention that a teacher asks for. */
export async function faultsInConvention(
  evaluator: WaitingEvaluator,
  { convention, evidence }: Probed,
  required: Convention | undefined,
): Promise<Fault[]> {
  const { spelling, lacks, scope } = convention;
  const faults = new Map<string, Fault>();
  /** Records the first witness that fails in a new process, unless the feature has a fault already. */
  async function demand(feature: string, advice: string, witnesses: readonly Witness[]): Promise<void> {
    for (const each of faults.has(feature) ? [] : witnesses) {
      const reply = await evaluator.answerAlone(each);
      if (gives(reply, each.expected)) continue;
      faults.set(feature, { feature, advice, ...shown(each, each.expected, reply, evaluator.textOf(each)) });
      return;
    }
  }
  const hasValue = (reply: CommandReply | undefined): boolean => reply !== undefined && "value" in reply;
  /** Whether a word gives a value where a meaningless word gives none. */
  async function isDefined(construct: Construct, word: string): Promise<boolean> {
    const [own] = witnessesOf(construct, word, convention);
    if (!own || !hasValue(await evaluator.answerAlone(own))) return false;
    return !hasValue(await evaluator.answerAlone(witness("(myunknown 'a)", "a")));
  }
  /** The teacher's spelling, or else one that the command seems to know, so that a broken construct is shown at work. */
  async function likeliest(essential: Essential): Promise<readonly [Construct, string]> {
    const constructs: Construct[] = essential === "cond" ? ["cond", "if"] : [essential];
    const choices = constructs.flatMap((construct) => SPELLINGS[construct].map((word) => [construct, word] as const));
    const asked = choices.find(([construct, word]) => required?.spelling[construct] === word);
    for (const choice of asked || choices.length === 1 ? [] : choices) if (await isDefined(...choice)) return choice;
    return asked ?? [essential, SPELLINGS[essential][0]];
  }

  // Every probe quotes its data, so without quotation nothing else is known.
  for (const essential of lacks.includes("quote") ? ["quote" as const] : lacks) {
    if (essential === "atom") continue;
    const [construct, word] = await likeliest(essential);
    const advice = `it lacks ${ESSENTIAL_IN_WORDS[essential]}, or has it wrong`;
    await demand(construct, advice, witnessesOf(construct, word, convention));
  }
  if (lacks.includes("quote")) return [...faults.values()];

  for (const [construct, word] of UNAMBIGUOUS) {
    const isMissing = construct === "atom" || construct === "pair" ? lacks.includes("atom") : !spelling[construct];
    if (isMissing && (await isDefined(construct, word)))
      await demand(construct, `it has ${word}, and has it wrong`, witnessesOf(construct, word, convention));
  }
  for (const construct of Object.keys(SPELLINGS) as Construct[]) {
    const word = required?.spelling[construct];
    if (word !== undefined && word !== spelling[construct])
      await demand(construct, `the convention has ${word}`, witnessesOf(construct, word, convention));
  }
  if (required?.dottedPairs && !convention.dottedPairs && spelling.cons)
    await demand("dotted pairs", "the convention has dotted pairs", [witness(`(${spelling.cons} 'a 'b)`, "(a . b)")]);
  if (required && required.passing !== "unknown" && convention.passing === "unknown" && spelling.lambda) {
    const passing = evidence.filter(({ topic }) => topic === "passing").map(({ program }) => witness(program, "a"));
    await demand("passing", "in the convention, a function can be an argument", passing);
  }

  // The encoder renames the atom QUOTE, so no other program has a value that looks like a quotation.
  const { lambda, car, cdr } = spelling;
  if (lambda && car && cdr) {
    const quotation = witness(`((${lambda} (x) (${car} (${cdr} x))) (${cdr} '(b quote a)))`, "a");
    await demand("evaluation of arguments", "an argument's value is not evaluated again", [quotation]);
  }

  // A reader or a `quote` may strip the quotations inside a datum. The control has a plain atom in place of `quote`.
  if (car && cdr && !faults.has("evaluation of arguments")) {
    const selecting = (head: string): Witness[] => [
      witness(`(${cdr} '(${head} a))`, "(a)"),
      witness(`(${cdr} (${car} '((${head} a))))`, "(a)"),
    ];
    const controls = selecting("b");
    const replies = await evaluator.answerAll(controls);
    if (controls.every(({ expected }, i) => gives(replies[i], expected)))
      await demand(
        "quote",
        "a quotation gives its datum whole, with any quotation that is inside it",
        selecting("quote"),
      );
  }

  const wanted = required?.scope ?? "unknown";
  const scopeProbes = evidence.filter(({ topic }) => topic === "scope");
  const giving = (expected: string): Witness[] => scopeProbes.map(({ program }) => witness(program, expected));
  if (wanted !== "unknown" && wanted !== scope)
    await demand("scope", `the convention has ${wanted} scope`, giving(wanted));
  else if (scope === "unknown") {
    const advice =
      "a function should see the variables of the place where it is made, or else of the place where it is called";
    await demand("scope", advice, giving("lexical"));
  } else if (scope === "dynamic" && convention.passing === "plain" && !spelling.funcall) {
    // Under dynamic scope the outer x is in force again once the maker has returned.
    const made = `((${lambda} (x) (${lambda} (y) x)) 'lexical)`;
    const kept = witness(`((${lambda} (x) ((${lambda} (g) (g 'a)) ${made})) 'dynamic)`, "dynamic");
    await demand("scope", "a function sees its caller's variables, so it should not also keep its maker's", [kept]);
    // A function that looks in its caller's variables first keeps its maker's only when the caller has none.
    const alone = witness(`((${lambda} (g) (g 'a)) ${made})`, "lexical");
    if (gives(await evaluator.answerAlone(alone), alone.expected))
      await demand(
        "scope",
        "a function keeps its maker's variables, so its caller's should not hide them",
        giving("lexical"),
      );
  }
  return [...faults.values()];
}
