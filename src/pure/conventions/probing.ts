// Finds an evaluator's convention by running the probes of probes.ts on it. It is black-box testing: nothing here
// knows whether the evaluator is an eval in a file or a command.
//
// Probes come in rounds, since a later one is written in the spellings that earlier ones found, and since starting a
// command is slow. `probing` is a generator, so that a file can answer at once and a command can be waited for.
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
import {
  type Alternative,
  bearsOut,
  CONDITIONALS,
  type Probe,
  Probes,
  QUOTATION,
  type Topics,
  tried,
} from "./probes.js";
import { NONSENSE, type Sign, signsFor } from "./signs.js";
import { inLowerCase, programText, replyText } from "./templates.js";

/** For each topic, some alternatives in order of preference. Once one gives what it should, the rest need not be run. */
export type Round = ReadonlyMap<string, readonly Probe[]>;
export type Replies = ReadonlyMap<string, readonly Reply[]>;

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

/** The first alternative that was borne out, with its reply; or else the very first, which then shows nothing. */
type ProbeResult = { readonly alternative: Alternative; readonly reply: Reply; readonly isFound: boolean };
type Asking<T> = Generator<Round, T, Replies>;

export interface ProbingOptions {
  /** Whether the evaluator reads one top-level form after another, and so may have `define`. */
  readonly hasTopLevel: boolean;
}

export function probing(options: ProbingOptions): Asking<Probed> {
  return new Prober(new Probes(options.hasTopLevel)).run();
}

class Prober {
  private readonly evidence: Evidence[] = [];

  constructor(private readonly probes: Probes) {}

  *run(): Asking<Probed> {
    const { probes } = this;
    const { spelling } = probes;
    yield* this.spell(QUOTATION);
    // Every other probe quotes its data.
    if (spelling.quote) {
      yield* this.spell(probes.basics());
      yield* this.findConditionals();
      yield* this.findTests();
      if (spelling.plus) yield* this.spell(probes.arithmetic());
    }
    if (spelling.lambda) {
      yield* this.findPassing();
      yield* this.spell(probes.functions());
    }
    const behaviour = yield* this.findBehaviour();
    const convention = { ...behaviour, spelling, lacks: lacksOf(spelling), passing: probes.passing };
    return { convention, evidence: this.evidence };
  }

  /** Runs one round. */
  private *ask(topics: Topics): Asking<Map<string, ProbeResult>> {
    const round = new Map(Object.entries(topics).filter(([, alternatives]) => alternatives.length > 0));
    const replies = yield round;
    const results = new Map<string, ProbeResult>();
    for (const [topic, alternatives] of round) {
      const answers = replies.get(topic) ?? [];
      const found = alternatives.findIndex((alternative, i) => bearsOut(alternative, answers[i]));
      const shown = Math.max(found, 0);
      const reply = answers[shown] ?? { failure: "it was not asked" };
      results.set(topic, { alternative: alternatives[shown] as Alternative, reply, isFound: found >= 0 });
    }
    return results;
  }

  private addEvidence(topic: string, finding: string, { alternative, reply }: ProbeResult): void {
    this.evidence.push({ topic, finding, program: programText(alternative), answer: replyText(reply) });
  }

  /** Runs a round whose topics are constructs, and keeps the spellings that it finds. */
  private *spell(topics: Topics): Asking<void> {
    for (const [topic, result] of yield* this.ask(topics)) {
      if (result.isFound) this.probes.spelling[topic as Construct] = result.alternative.finding;
      this.addEvidence(topic, result.isFound ? result.alternative.finding : "not found", result);
    }
    yield* this.findBroken(Object.keys(topics) as Construct[]);
  }

  /**
   * Takes a name that failed its probe as the spelling after all, if there is a sign that the Lisp knows it. Otherwise
   * a working `equal?` would hide a broken `eq?` from grading. For a file, only what works is evidence.
   */
  private *findBroken(constructs: readonly Construct[]): Asking<void> {
    const { spelling, broken, passing, hasTopLevel } = this.probes;
    if (!hasTopLevel) return;
    const signs = signsFor(spelling.lambda, spelling.true);
    // Where functions have names of their own, `define` may rightly be for variables alone.
    if (spelling.funcall || passing !== "plain") delete signs.define;
    const doubtful = constructs.flatMap((construct) => {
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
    const shown = yield* this.ask(Object.fromEntries(doubtful.map(({ sign, word }) => [word, signOf(sign, word)])));
    for (const { construct, sign, word } of doubtful) {
      const result = shown.get(word) as ProbeResult;
      if (!result.isFound || broken.has(construct)) continue;
      const controls = yield* this.ask({
        nonsense: signOf(sign, NONSENSE),
        otherMeaning: sign.otherMeaning ? [tried(word, sign.otherMeaning, "a")] : [],
      });
      const toNonsense = replyText((controls.get("nonsense") as ProbeResult).reply).replaceAll(NONSENSE, word);
      if (toNonsense === replyText(result.reply) || controls.get("otherMeaning")?.isFound) continue;
      spelling[construct] = word;
      broken.add(construct);
      const earlier = this.evidence.findIndex(({ topic }) => topic === construct);
      if (earlier >= 0) this.evidence.splice(earlier, 1);
      this.addEvidence(construct, word, result);
    }
  }

  private *findConditionals(): Asking<void> {
    const { spelling, broken } = this.probes;
    for (const [topic, result] of yield* this.ask(CONDITIONALS)) {
      this.addEvidence(topic, result.isFound ? topic : "not found", result);
      if (!result.isFound) continue;
      spelling[topic as Construct] = topic;
      spelling.true ??= result.alternative.finding;
    }
    yield* this.findBroken(["cond", "if"]);
    if (broken.has("cond") || broken.has("if")) spelling.true ??= "'t";
  }

  /** A Lisp with no `atom` may tell atoms from pairs by another test. */
  private *findTests(): Asking<void> {
    const { probes } = this;
    const { spelling } = probes;
    yield* this.spell(probes.tests());
    if (!spelling.atom) yield* this.spell({ pair: probes.predicate("pair", "'(a)", "'a") });
    if (spelling.atom || spelling.pair) return;
    yield* this.spell({
      list: probes.predicate("list", "'(a)", "'a"),
      symbol: probes.predicate("symbol", "'a", "'(a)"),
    });
  }

  private *findPassing(): Asking<void> {
    const { probes } = this;
    const result = (yield* this.ask({ passing: probes.passings() })).get("passing") as ProbeResult;
    if (result.isFound) {
      const [how, funcall] = result.alternative.finding.split(" ");
      probes.passing = how as Convention["passing"];
      if (funcall) probes.spelling.funcall = funcall;
    }
    this.addEvidence("passing", probes.passing, result);
  }

  private *findBehaviour(): Asking<Omit<Convention, "spelling" | "lacks" | "passing">> {
    const results = yield* this.ask(this.probes.behaviour());
    /** Notes what a probe shows. `meaning` is given the reply's value in lower case, or `error`. */
    const found = <Finding extends string>(topic: string, meaning: (value: string) => Finding): Finding | "unknown" => {
      const result = results.get(topic);
      if (!result) return "unknown";
      const finding = meaning("value" in result.reply ? inLowerCase(result.reply.value) : "error");
      this.addEvidence(topic, finding, result);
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

/** What a description has besides the convention. */
export interface Grounds {
  /** The fields that are `false` only because no probe could tell, as `dottedPairs` is if there is no `cons`. */
  readonly unknown: readonly string[];
  readonly evidence: readonly Evidence[];
}

/** For each field of a convention that can only be true or false, the topic of the probe that decides it. */
const DECIDED_BY = { dottedPairs: "dottedPairs", curried: "parameters" };

export function groundsOf(evidence: readonly Evidence[]): Grounds {
  const known = evidence.filter(({ finding }) => finding !== "unknown").map(({ topic }) => topic);
  const unknown = Object.entries(DECIDED_BY).flatMap(([field, topic]) => (known.includes(topic) ? [] : [field]));
  return { unknown, evidence };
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
