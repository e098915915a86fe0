// Finds an evaluator's convention by running small programs on it, which are called probes. It is black-box testing:
// nothing here knows whether the evaluator is an eval in a file or a command.
//
// Probes come in rounds, since a later one is written in the spellings that earlier ones found, and since starting a
// command is slow. `probing` is a generator, so that a file can answer at once and a command can be waited for.
import { equal, type SExpr } from "../../core/data/sexpr.js";
import {
  type Construct,
  type Convention,
  lacksOf,
  type Reply,
  type SentProgram,
  SPELLINGS,
  TRAITS,
  type Trait,
} from "./convention.js";
import { NONSENSE, type Sign, signsFor } from "./signs.js";
import { inLowerCase, programText, replyText, template } from "./templates.js";

export interface Probe extends SentProgram {
  /** The value that shows that the evaluator has what is tried. A probe with none only asks what happens. */
  readonly expected?: SExpr;
}

/** For each topic, some alternatives in order of preference. Once one gives what it should, the rest need not be run. */
export type Round = ReadonlyMap<string, readonly Probe[]>;
export type Replies = ReadonlyMap<string, readonly Reply[]>;

export const bearsOut = ({ expected }: Probe, reply: Reply | undefined): boolean =>
  reply !== undefined && "value" in reply && (expected === undefined || equal(reply.value, expected));

/** One line of a description: what was found, the probe that shows it, and the evaluator's answer. */
export interface Evidence {
  readonly topic: string;
  readonly finding: string;
  readonly program: string;
  readonly answer: string;
}

export interface Probed {
  readonly convention: Convention;
  readonly evidence: readonly Evidence[];
}

/** A probe, with what is found if it is borne out. */
type Alternative = Probe & { readonly finding: string };
/** The first alternative that was borne out, with its reply; or else the very first, which then shows nothing. */
type Outcome = { readonly alternative: Alternative; readonly reply: Reply; readonly isFound: boolean };
type Asking<T> = Generator<Round, T, Replies>;

const tried = (finding: string, form: string, expected?: string, ...definitions: string[]): Alternative => ({
  finding,
  form: template(form),
  definitions: definitions.map(template),
  ...(expected !== undefined && { expected: template(expected) }),
});

/** The same probe in each known spelling of a construct. */
const eachSpelling = (construct: Construct, form: (word: string) => string, expected: string): Alternative[] =>
  SPELLINGS[construct].map((word) => tried(word, form(word), expected));

/** Forms that may be true as a test. A quoted symbol is true in most Lisps, and the others serve those with booleans. */
const TRUE_FORMS = ["'t", "#t", "true", "t"];

const PASSED = {
  plain: (fn: string) => fn,
  quoted: (fn: string) => `'${fn}`,
  function: (fn: string) => `(function ${fn})`,
};

export interface ProbingOptions {
  /** Whether the evaluator reads one top-level form after another, and so may have `define`. */
  readonly hasTopLevel: boolean;
}

export function probing(options: ProbingOptions): Asking<Probed> {
  return new Prober(options).run();
}

class Prober {
  private readonly spelling: Partial<Record<Construct | "true", string>> = {};
  private readonly evidence: Evidence[] = [];
  /** The constructs that the evaluator knows by name, but that failed their probes. */
  private readonly broken = new Set<Construct>();
  private passing: Convention["passing"] = "unknown";

  constructor(private readonly options: ProbingOptions) {}

  *run(): Asking<Probed> {
    const { spelling } = this;
    yield* this.spell({ quote: [tried("quote", "'(a b)", "(a b)")] });
    // Every other probe quotes its data.
    if (spelling.quote) {
      yield* this.findBasics();
      yield* this.findTests();
      yield* this.findFunctions();
    }
    const behaviour = yield* this.findBehaviour();
    const convention = { ...behaviour, spelling, lacks: lacksOf(spelling), passing: this.passing };
    return { convention, evidence: this.evidence };
  }

  /** Runs one round. A topic with no alternatives is not asked. */
  private *ask(topics: Readonly<Record<string, readonly Alternative[]>>): Asking<Map<string, Outcome>> {
    const round = new Map(Object.entries(topics).filter(([, alternatives]) => alternatives.length > 0));
    const replies = yield round;
    const outcomes = new Map<string, Outcome>();
    for (const [topic, alternatives] of round) {
      const answers = replies.get(topic) ?? [];
      const found = alternatives.findIndex((alternative, i) => bearsOut(alternative, answers[i]));
      const shown = Math.max(found, 0);
      const reply = answers[shown] ?? { failure: "it was not asked" };
      outcomes.set(topic, { alternative: alternatives[shown] as Alternative, reply, isFound: found >= 0 });
    }
    return outcomes;
  }

  private record(topic: string, finding: string, { alternative, reply }: Outcome): void {
    this.evidence.push({ topic, finding, program: programText(alternative), answer: replyText(reply) });
  }

  /** Runs a round whose topics are constructs, and keeps the spellings that it finds. */
  private *spell(topics: Partial<Record<Construct | "true", readonly Alternative[]>>): Asking<void> {
    for (const [topic, outcome] of yield* this.ask(topics)) {
      if (outcome.isFound) this.spelling[topic as Construct] = outcome.alternative.finding;
      this.record(topic, outcome.isFound ? outcome.alternative.finding : "not found", outcome);
    }
    yield* this.findBroken(Object.keys(topics) as Construct[]);
  }

  /**
   * Takes a name that failed its probe as the spelling after all, if there is a sign that the Lisp knows it. Otherwise
   * a working `equal?` would hide a broken `eq?` from grading. For a file, only what works is evidence.
   */
  private *findBroken(constructs: readonly Construct[]): Asking<void> {
    if (!this.options.hasTopLevel) return;
    const { spelling } = this;
    const signs = signsFor(spelling.lambda, spelling.true);
    // Where functions have names of their own, `define` may rightly be for variables alone.
    if (spelling.funcall || this.passing !== "plain") delete signs.define;
    const suspects = constructs.flatMap((construct) => {
      const sign = signs[construct];
      const words: readonly string[] = SPELLINGS[construct];
      const found = words.indexOf(spelling[construct] ?? "");
      const failed = found < 0 ? words : words.slice(0, found);
      return sign ? failed.filter((word) => sign.words.includes(word)).map((word) => ({ construct, sign, word })) : [];
    });
    const signOf = (sign: Sign, word: string): Alternative[] => {
      const texts = sign.program(word);
      return [tried(word, texts.at(-1) as string, undefined, ...texts.slice(0, -1))];
    };
    const shown = yield* this.ask(Object.fromEntries(suspects.map(({ sign, word }) => [word, signOf(sign, word)])));
    for (const { construct, sign, word } of suspects) {
      const outcome = shown.get(word) as Outcome;
      if (!outcome.isFound || this.broken.has(construct)) continue;
      const controls = yield* this.ask({
        nonsense: signOf(sign, NONSENSE),
        otherMeaning: sign.otherMeaning ? [tried(word, sign.otherMeaning, "a")] : [],
      });
      const toNonsense = replyText((controls.get("nonsense") as Outcome).reply).replaceAll(NONSENSE, word);
      if (toNonsense === replyText(outcome.reply) || controls.get("otherMeaning")?.isFound) continue;
      spelling[construct] = word;
      this.broken.add(construct);
      const earlier = this.evidence.findIndex(({ topic }) => topic === construct);
      if (earlier >= 0) this.evidence.splice(earlier, 1);
      this.record(construct, word, outcome);
    }
  }

  private *findBasics(): Asking<void> {
    // PicoLisp writes a function as `(quote (x) x)`.
    const lambdas = [...SPELLINGS.lambda, ...(this.options.hasTopLevel ? ["quote"] : [])];
    yield* this.spell({
      lambda: lambdas.map((lambda) => tried(lambda, `((${lambda} (x) x) 'a)`, "a")),
      car: eachSpelling("car", (car) => `(${car} '(a b))`, "a"),
      cdr: eachSpelling("cdr", (cdr) => `(${cdr} '(a b))`, "(b)"),
      cons: eachSpelling("cons", (cons) => `(${cons} 'a '(b))`, "(a b)"),
    });
    const conditionals = yield* this.ask({
      cond: TRUE_FORMS.map((test) => tried(test, `(cond (${test} 'a))`, "a")),
      if: TRUE_FORMS.map((test) => tried(test, `(if ${test} 'a 'b)`, "a")),
    });
    for (const [topic, outcome] of conditionals) {
      this.record(topic, outcome.isFound ? topic : "not found", outcome);
      if (!outcome.isFound) continue;
      this.spelling[topic as Construct] = topic;
      this.spelling.true ??= outcome.alternative.finding;
    }
    yield* this.findBroken(["cond", "if"]);
    if (this.broken.has("cond") || this.broken.has("if")) this.spelling.true ??= "'t";
  }

  /** A conditional with two branches, in the spelling that was found. */
  private choice(test: string, yes: string, no: string): string {
    const { spelling } = this;
    const usesCond = spelling.cond && !(spelling.if && this.broken.has("cond"));
    return usesCond ? `(cond (${test} ${yes}) (${spelling.true} ${no}))` : `(if ${test} ${yes} ${no})`;
  }

  /** A predicate must be false once and true once, since some Lisps give a true value for any unknown function. */
  private predicate(construct: Construct, trueOf: string, falseOf: string): Alternative[] {
    if (this.spelling.true === undefined) return [];
    const form = (word: string): string =>
      this.choice(`(${word} ${falseOf})`, "'no", this.choice(`(${word} ${trueOf})`, "'yes", "'no"));
    return eachSpelling(construct, form, "yes");
  }

  private *findTests(): Asking<void> {
    const { spelling } = this;
    yield* this.spell({
      eq: this.predicate("eq", "'a 'a", "'a 'b"),
      atom: this.predicate("atom", "'a", "'(a)"),
      null: this.predicate("null", "'()", "'(a)"),
      plus: eachSpelling("plus", (plus) => `(${plus} '2 '3)`, "5"),
    });
    if (!spelling.atom) yield* this.spell({ pair: this.predicate("pair", "'(a)", "'a") });
    if (!spelling.atom && !spelling.pair)
      yield* this.spell({ list: this.predicate("list", "'(a)", "'a"), symbol: this.predicate("symbol", "'a", "'(a)") });
    if (!spelling.plus) return;
    yield* this.spell({
      difference: eachSpelling("difference", (word) => `(${word} '2 '3)`, "-1"),
      times: eachSpelling("times", (word) => `(${word} '2 '3)`, "6"),
      quotient: eachSpelling("quotient", (word) => `(${word} '-7 '2)`, "-3"),
      remainder: eachSpelling("remainder", (word) => `(${word} '-7 '2)`, "-1"),
      lessp: this.predicate("lessp", "'2 '3", "'2 '2"),
      numberp: this.predicate("numberp", "'2", "'a"),
    });
  }

  /** The call of a function that a variable holds. */
  private called(variable: string, arg: string): string {
    return `(${this.spelling.funcall ?? ""} ${variable} ${arg})`;
  }

  /** Finds how a function is passed, and how one is given a name. Each recursion is tried on a forward reference. */
  private *findFunctions(): Asking<void> {
    const { spelling } = this;
    const { lambda } = spelling;
    if (!lambda) return;
    const identity = `(${lambda} (x) x)`;
    const passings = ["", "funcall"].flatMap((funcall) =>
      Object.entries(PASSED).map(([passing, passed]) =>
        tried(`${passing} ${funcall}`, `((${lambda} (g) (${funcall} g 'a)) ${passed(identity)})`, "a"),
      ),
    );
    const passing = (yield* this.ask({ passing: passings })).get("passing") as Outcome;
    if (passing.isFound) {
      const [how, funcall] = passing.alternative.finding.split(" ");
      this.passing = how as Convention["passing"];
      if (funcall) spelling.funcall = funcall;
    }
    this.record("passing", this.passing, passing);
    const defining = (construct: "define" | "defun", definition: string): Alternative[] =>
      this.options.hasTopLevel
        ? SPELLINGS[construct].map((word) =>
            tried(word, `(my${construct} 'a)`, "a", `(${word} my${construct} ${definition})`),
          )
        : [];
    yield* this.spell({
      label: [tried("label", `((label g ${identity}) 'a)`, "a")],
      letrec: [tried("letrec", `(letrec ((g (${lambda} (x) (h x))) (h ${identity})) (g 'a))`, "a")],
      labels: [tried("labels", "(labels ((g (x) (h x)) (h (x) x)) (g 'a))", "a")],
      define: defining("define", identity),
      defun: defining("defun", "(x) x"),
      functionp: this.passing === "plain" ? this.predicate("functionp", identity, "'a") : [],
    });
  }

  /** A function sees `x` bound to `lexical` where it is made, and to `dynamic` where it is called. */
  private scopeProbe(): string | undefined {
    const { lambda, label, eq } = this.spelling;
    if (!lambda) return undefined;
    const rebinding = (call: string): string => `((${lambda} (x) ${call}) 'dynamic)`;
    const binding = (body: string): string => `((${lambda} (x) ${body}) 'lexical)`;
    if (this.passing !== "unknown") {
      const fn = PASSED[this.passing](`(${lambda} (y) x)`);
      return binding(`((${lambda} (g) ${rebinding(this.called("g", "'a"))}) ${fn})`);
    }
    if (!label || !eq) return undefined;
    return binding(`((label g (${lambda} (y) ${this.choice(`(${eq} y 'a)`, "x", rebinding("(g 'a)"))})) 'b)`);
  }

  /** For each trait, its probe, or nothing if the evaluator lacks what the probe needs. */
  private traitProbes(): Record<Trait, string | undefined> {
    const { lambda, car, cons, eq, atom, pair, list, symbol, cond, true: truth } = this.spelling;
    const asTest = (test: string): string | undefined => truth && this.choice(test, "'yes", "'no");
    const atomTest = atom ?? pair ?? list ?? symbol;
    const falseTest = this.falseTest();
    const isAtom = (x: string) => (atom || (!pair && !list) ? asTest(x) : truth && this.choice(x, "'no", "'yes"));
    return {
      emptyListAsTest: asTest("'()"),
      emptyListIsAtom: atomTest && isAtom(`(${atomTest} '())`),
      missingArgument: lambda && `((${lambda} (x y) y) 'a)`,
      surplusArgument: lambda && `((${lambda} (x) x) 'a 'b)`,
      carOfAtom: car && `(${car} 'a)`,
      carOfEmptyList: car && `(${car} '())`,
      eqOfPairs: eq && cons && asTest(`(${eq} (${cons} 'a '()) (${cons} 'a '()))`),
      noTrueClause: falseTest && (cond ? `(cond (${falseTest} 'a))` : `(if ${falseTest} 'a)`),
    };
  }

  private falseTest(): string | undefined {
    const { eq, null: isNull } = this.spelling;
    return eq ? `(${eq} 'a 'b)` : isNull && `(${isNull} '(a))`;
  }

  private *findBehaviour(): Asking<Omit<Convention, "spelling" | "lacks" | "passing">> {
    const { lambda, cons, eq, null: isNull } = this.spelling;
    const programs: Record<string, string | undefined> = {
      scope: this.scopeProbe(),
      dottedPairs: cons && `(${cons} 'a 'b)`,
      true: eq ? `(${eq} 'a 'a)` : isNull && `(${isNull} '())`,
      false: this.falseTest(),
      parameters: lambda && `((${lambda} (x y) y) 'a 'b)`,
      ...this.traitProbes(),
    };
    const topics = Object.entries(programs).map(([topic, form]) => [topic, form ? [tried(topic, form)] : []]);
    const outcomes = yield* this.ask(Object.fromEntries(topics));
    /** Records what a probe shows. `meaning` is given the reply's value in lower case, or `error`. */
    const found = <Finding extends string>(topic: string, meaning: (value: string) => Finding): Finding | "unknown" => {
      const outcome = outcomes.get(topic);
      if (!outcome) return "unknown";
      const finding = meaning("value" in outcome.reply ? inLowerCase(outcome.reply.value) : "error");
      this.record(topic, finding, outcome);
      return finding;
    };
    const scope = found("scope", (value) => (value === "lexical" || value === "dynamic" ? value : "unknown"));
    const dottedPairs = found("dottedPairs", (value) => String(value === "(a . b)")) === "true";
    const truth = { true: found("true", String), false: found("false", String) };
    const parameters = found("parameters", (value) => PARAMETERS[value] ?? "unknown");
    const traits = Object.fromEntries(TRAITS.map((trait) => [trait, found(trait, (value) => traitOf(trait, value))]));
    const curried = parameters === "one" && scope === "lexical";
    return { scope, dottedPairs, truth, curried, traits: traits as Convention["traits"] };
  }
}

const PARAMETERS: Readonly<Record<string, string>> = { b: "several", error: "one" };

function traitOf(trait: Trait, value: string): string {
  if (trait === "surplusArgument" && value === "a") return "ignored";
  const isTest = trait === "emptyListAsTest" || trait === "emptyListIsAtom" || trait === "eqOfPairs";
  return isTest && (value === "yes" || value === "no") ? String(value === "yes") : value;
}

/** Probes an evaluator that answers at once. */
export function probeNow(answer: (program: SentProgram) => Reply, options: ProbingOptions): Probed {
  const repliesTo = (probes: readonly Probe[]): Reply[] => {
    const replies: Reply[] = [];
    for (const probe of probes) {
      replies.push(answer(probe));
      if (bearsOut(probe, replies.at(-1))) break;
    }
    return replies;
  };
  const asking = probing(options);
  let next = asking.next();
  while (!next.done) next = asking.next(new Map([...next.value].map(([topic, probes]) => [topic, repliesTo(probes)])));
  return next.value;
}
