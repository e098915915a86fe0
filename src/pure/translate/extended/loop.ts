// Expands Common Lisp's `loop` to labels and assignments, which flow.ts turns into recursive functions. A recursive-descent
// parser sorts the clauses into the parts of this form:
//
//   (block nil (let (bindings) … (tagbody  first steps  loop  body  later steps  (go loop)  end  finally  (return result))))
import { isAtom } from "../../../core/data/sexpr.js";
import type { Located } from "../../syntax/s-nodes.js";
import { LoopTokens } from "./loop-tokens.js";
import { type Binding, forClause, repeatClause, type Stepping, withClause } from "./loop-variables.js";
import type { Builder } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

export function expandLoop(clauses: readonly Located[], build: Builder): Located {
  const isBare = clauses.every(({ datum }) => !isAtom(datum));
  if (isBare) return build`(block nil (tagbody loop ${clauses} (go loop)))`;
  return new LoopParser(new LoopTokens(clauses, build), build).expansion();
}

/** Clauses of one kind may share an accumulator, as `sum` and `count` do. */
type AccumulatorKind = "list" | "total" | "extreme" | "always" | "thereis";

interface Accumulator {
  readonly kind: AccumulatorKind;
  readonly variable: Located;
  /** For `maximize` and `minimize`, the variable that says whether there has been a value yet. */
  readonly isStarted: Located;
}

const ACCUMULATIONS: readonly (readonly [words: readonly string[], kind: AccumulatorKind])[] = [
  [["collect", "collecting", "append", "appending"], "list"],
  [["sum", "summing", "count", "counting"], "total"],
  [["maximize", "maximizing", "minimize", "minimizing"], "extreme"],
];
const INITIAL_VALUES = { list: "nil", total: "0", extreme: "0", always: "t", thereis: "nil" } as const;

/** The key of the accumulator that gives the loop's value. The others are kept under their names after `into`. */
const RESULT = "";

class LoopParser {
  /** Each group is bound in parallel, inside the groups before it. */
  private readonly groups: (readonly Binding[])[] = [];
  private readonly first: Located[] = [];
  private readonly later: Located[] = [];
  private readonly body: Located[] = [];
  private readonly epilogue: Located[] = [];
  private readonly accumulators = new Map<string, Accumulator>();

  constructor(
    private readonly tokens: LoopTokens,
    private readonly build: Builder,
  ) {}

  expansion(): Located {
    const { build, first, later, body } = this;
    while (!this.tokens.isAtEnd) this.clause();
    // The statements that end both the first steps and the later ones are written once, at the top of the loop.
    while (first.length > 0 && first.at(-1) === later.at(-1)) {
      body.unshift(...first.splice(-1));
      later.pop();
    }
    const statements = build`(tagbody ${first} loop ${body} ${later} (go loop) end ${this.epilogue} (return ${this.result()}))`;
    const bound = this.groups
      .filter((group) => group.length > 0)
      .reduceRight(
        (inner, group) => build`(let (${group.map((binding) => build`(${binding})`)}) ${inner})`,
        statements,
      );
    return build`(block nil ${bound})`;
  }

  private result(): Located {
    const result = this.accumulators.get(RESULT);
    if (!result) return this.build`nil`;
    return result.kind === "list" ? this.build`(reverse ${result.variable})` : result.variable;
  }

  private clause(): void {
    const { tokens, build, body } = this;
    if (body.length > 0 && ["for", "as"].includes(tokens.word))
      tokens.refuse("put each for before the clauses that do or gather something");
    if (tokens.take("for", "as")) this.addStepping(forClause(tokens));
    else if (tokens.take("repeat")) this.addStepping(repeatClause(tokens));
    else if (tokens.take("with")) this.groups.push(...withClause(tokens));
    else if (tokens.take("finally")) this.epilogue.push(...tokens.compoundForms());
    else if (tokens.take("while")) this.addEndTest(build`(unless ${tokens.form()} (go end))`);
    else if (tokens.take("until")) this.addEndTest(build`(when ${tokens.form()} (go end))`);
    else if (tokens.take("always")) body.push(build`(unless ${this.verdictTest("always")} (return nil))`);
    else if (tokens.take("never")) body.push(build`(when ${this.verdictTest("always")} (return nil))`);
    else if (tokens.take("thereis"))
      body.push(build`(let ((found ${this.verdictTest("thereis")})) (when found (return found)))`);
    else body.push(this.action());
  }

  private addStepping({ bindings, first, later }: Stepping): void {
    this.groups.push(bindings);
    this.first.push(...first);
    this.later.push(...later);
  }

  /** A `while` or `until` above the body counts as a step, so that a `for` below it waits for its test. */
  private addEndTest(statement: Located): void {
    if (this.body.length > 0) this.body.push(statement);
    else this.addStepping({ bindings: [], first: [statement], later: [statement] });
  }

  /** Reads the test of `always`, `never` or `thereis`, which decide the value of a loop that runs to its end. */
  private verdictTest(kind: AccumulatorKind): Located {
    const test = this.tokens.form();
    this.accumulator(kind, undefined, test);
    return test;
  }

  /** A clause that may stand under a condition. */
  private action(): Located {
    const { tokens, build } = this;
    if (tokens.take("do", "doing")) return build`(progn ${tokens.compoundForms()})`;
    if (tokens.take("return")) return build`(return ${tokens.form()})`;
    const condition = tokens.take("if", "when", "unless");
    if (condition) return this.conditional(condition === "unless");
    const { word } = tokens;
    const [, kind] = ACCUMULATIONS.find(([words]) => words.includes(word)) ?? tokens.refuse();
    tokens.take(word);
    return this.accumulation(word, kind);
  }

  /** `if test action {and action} [else action {and action}] [end]`. In the first action, `it` is the test's value. */
  private conditional(isNegated: boolean): Located {
    const { tokens, build } = this;
    const test = tokens.form();
    const it = tokens.replaceIt();
    const consequent = this.actions();
    const alternative = tokens.take("else") ? this.actions() : build`nil`;
    tokens.take("end");
    const branches = isNegated ? [alternative, consequent] : [consequent, alternative];
    return it ? build`(let ((${it} ${test})) (if ${it} ${branches}))` : build`(if ${test} ${branches})`;
  }

  private actions(): Located {
    const actions = [this.action()];
    while (this.tokens.take("and")) actions.push(this.action());
    return this.build`(progn ${actions})`;
  }

  private accumulation(word: string, kind: AccumulatorKind): Located {
    const { tokens, build } = this;
    const value = tokens.form();
    const into = tokens.take("into") ? tokens.form() : undefined;
    const { variable, isStarted } = this.accumulator(kind, into, value);
    const set = (next: Located): Located => build`(setq ${variable} ${next})`;
    if (word.startsWith("sum")) return set(build`(plus ${variable} ${value})`);
    if (word.startsWith("count")) return build`(when ${value} ${set(build`(plus ${variable} 1)`)})`;
    if (kind === "extreme") {
      const better = build`(${word.startsWith("max") ? "max" : "min"} ${variable} value)`;
      return build`(let ((value ${value})) ${set(build`(if ${isStarted} ${better} value)`)} (setq ${isStarted} t))`;
    }
    // The program can read a list that has a name, so it is kept in order. The loop's own list is built backwards.
    const isOneElement = word.startsWith("collect");
    if (into) return set(build`(append ${variable} ${isOneElement ? build`(list ${value})` : value})`);
    return set(build`(${isOneElement ? "cons" : "reverse-onto"} ${value} ${variable})`);
  }

  /** The accumulator named `into`, or else the loop's own. Its first use binds it. */
  private accumulator(kind: AccumulatorKind, into: Located | undefined, at: Located): Accumulator {
    const { tokens, build } = this;
    const key = into ? String(into.datum) : RESULT;
    const known = this.accumulators.get(key);
    if (known && known.kind !== kind)
      refuseUnsupported(at.span, "this clause and an earlier one give the same result in different ways", "use into");
    if (known) return known;
    const made = { kind, variable: into ?? tokens.temporary("result"), isStarted: tokens.temporary("started") };
    this.accumulators.set(key, made);
    this.groups.push([[made.variable, build`${INITIAL_VALUES[kind]}`]]);
    if (kind === "extreme") this.groups.push([[made.isStarted, build`nil`]]);
    return made;
  }
}
