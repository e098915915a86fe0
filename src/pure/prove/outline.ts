// Writes a proof as an outline for people: its inductions, its cases and the lemmas that each case uses. Steps that
// only follow the definitions, and lemmas about where functions have values, are left out. Nothing here is trusted.

import { cons } from "../../core/data/sexpr.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { NOWHERE } from "../../core/text/source.js";
import { allOf, counted } from "../../core/text/words.js";
import { call, conditional, constant, type Form, lambda, type Name, named, variable } from "../syntax/tree.js";
import {
  argsOf,
  type CaseSplit,
  type Claim,
  type Equality,
  type Expression,
  type Proof,
} from "./kernel/expressions.js";
import { stepsOf } from "./search/certificate.js";
import {
  callsIn,
  functionsIn,
  isDirected,
  saysHasValue,
  sidesOf,
  substitute,
  upTo,
  variablesIn,
} from "./search/claims.js";
import type { Found } from "./search/law.js";
import { type Lemma, LIST, type Theory } from "./search/theory.js";
import type { Wording } from "./wording.js";

/** Names for the variables of a lemma. */
const LETTERS = ["X", "Y", "Z", "U", "V", "W"];
/** Bounds how deeply variables are replaced by their definitions, which may refer to each other in a circle. */
const DEEPEST_EXPANSION = 9;

/** What an outline calls a lemma where a proof uses it. */
type Citation = (lemma: Lemma) => string;

/** Writes the claims and proofs of one theory. */
export class OutlineWriter {
  constructor(
    private readonly theory: Theory,
    private readonly wording: Wording,
  ) {}

  /** A kernel expression as a form. `env` holds the form for each variable. */
  private formOf(expression: Expression, env: readonly Form[]): Form {
    if (typeof expression === "number") return env[expression] as Form;
    if (typeof expression === "string") return constant(expression);
    const [op, first, second] = expression as readonly [string, Expression, Expression];
    if (op === "let") {
      const name = `V${env.length}`;
      const body = this.formOf(second, [...env, variable(name)]);
      return call(lambda([name], body), [this.formOf(first, env)]);
    }
    const args = argsOf(expression).map((arg) => this.formOf(arg, env));
    const [p, yes, no] = args as [Form, Form, Form];
    const helper = this.theory.definitions.get(op);
    if (helper && !this.theory.isRecursive(op)) return this.formOf(helper.body, args);
    if (op === "bottom") return call(named("CAR"), [constant("UNDEFINED")]);
    if (op === "if")
      return conditional([
        { test: p, result: yes },
        { test: constant("T"), result: no },
      ]);
    if (op === "cons" && p.kind === "constant" && yes.kind === "constant") return constant(cons(p.value, yes.value));
    return call(named(op.toUpperCase(), NOWHERE), args);
  }

  /** Prints expressions over a claim's variables. If a premise says f[x] = v, the variable v is printed as f[x]. */
  private printerFor({ variables, given }: Claim, names: readonly Name[] = []): (expression: Expression) => string {
    const free = LETTERS.filter((name) => !names.includes(name) && !this.theory.functions.has(name));
    const env: Form[] = Array.from({ length: variables }, (_, i) =>
      variable(names[i] ?? free[i - names.length] ?? `X${i}`),
    );
    const definitions = definitionsIn(given);
    const expanded = (expression: Expression, depth = 0): Expression =>
      substitute(expression, (v) =>
        definitions.has(v) && depth < DEEPEST_EXPANSION ? expanded(definitions.get(v) as Expression, depth + 1) : v,
      );
    return (expression) => this.wording.form(this.formOf(expanded(expression), env));
  }

  /** A claim as a law that a user could write. */
  lawOf(claim: Claim, names?: readonly Name[]): string {
    const text = this.printerFor(claim, names);
    const [[left, right]] = claim.show as [Equality];
    const definitions = definitionsIn(claim.given);
    const inside = (expression: Expression): number[] =>
      variablesIn(expression).flatMap((v) => [
        v,
        ...(definitions.has(v) ? variablesIn(definitions.get(v) as Expression) : []),
      ]);
    const conditions = claim.given.flatMap(([expression, value]) => {
      // A premise that a call on the right side has a value is expressed by ⊑, and needs no condition.
      if (typeof value === "number" && definitions.get(value) === expression && inside(right).includes(value))
        return [];
      if (value === "T") return text(expression);
      if (value === this.theory.falsity) return this.wording.not(text(expression));
      return this.wording.equal(text(expression), text(value));
    });
    const isPartial = variablesIn(right).some((v) => definitions.has(v));
    if (isPartial) return this.wording.law(text(right), "⊑", text(left), conditions);
    return this.wording.law(text(left), "≡", text(right), conditions);
  }

  /** The outline of a law's proof, followed by its new lemmas. `earlier` names the laws that were proved before it. */
  outlineOf({ lemmas, main }: Found, variables: readonly Name[], earlier: ReadonlyMap<Lemma, string>): Reasoning[] {
    const shown = this.lemmasUsedBy(main, earlier);
    const cite: Citation = (lemma) => {
      if (shown.includes(lemma)) return `lemma ${shown.indexOf(lemma) + 1}`;
      return earlier.get(lemma) ?? "the law, at a smaller computation";
    };
    const headed = (heading: string, lemma: Lemma, names?: readonly Name[]): Reasoning => {
      const proof = this.proofOf(lemma, cite, names);
      return { text: `${heading}${this.lawOf(lemma.claim, names)}`, parts: [proof] };
    };
    const outline = [
      ...main.map((lemma) => (main.length > 1 ? headed("", lemma, variables) : this.proofOf(lemma, cite, variables))),
      ...shown.map((lemma, i) => headed(`Lemma ${i + 1}: `, lemma)),
    ];
    for (const fn of functionsIn(shown.flatMap(({ claim }) => sidesOf(claim)))) {
      const helper = this.theory.definitions.get(fn);
      if (!helper || !this.theory.isRecursive(fn) || fn === LIST) continue;
      const equation: Equality = [[fn, ...upTo(helper.arity)], helper.body];
      outline.push({
        text: `The proof defines ${this.lawOf({ variables: helper.arity, given: [], show: [equation] })}`,
      });
    }
    const domains = lemmas.filter(({ kind }) => kind === "domain").length;
    if (domains > 0) {
      outline.push({
        text: `It also rests on ${counted(domains, "lemma")} about where functions have values, and of what kind.`,
      });
    }
    return outline;
  }

  /** The lemmas that the main proofs use, directly or not, apart from domain lemmas and earlier laws. */
  private lemmasUsedBy(main: readonly Lemma[], earlier: ReadonlyMap<Lemma, string>): Lemma[] {
    const needed = new Set(main);
    for (const { proof } of needed) {
      for (const step of stepsOf(proof as Proof)) {
        const used = step[0] === "use" ? this.theory.tried[step[1]] : undefined;
        if (used && used.kind !== "domain" && !earlier.has(used)) needed.add(used);
      }
    }
    return [...needed].filter((lemma) => !main.includes(lemma));
  }

  /** One lemma's proof: a line that names the method, and under it the tree of cases. */
  private proofOf(lemma: Lemma, cite: Citation, names?: readonly Name[]): Reasoning {
    const { claim, group } = lemma;
    const text = this.printerFor(claim, names);
    const definitions = definitionsIn(claim.given);
    /** Names only the variables that change. The brackets keep them apart from the other reasons of a case. */
    const hypothesisAt = (values: readonly Expression[]): string => {
      const changes = values.flatMap((value, v) =>
        definitions.has(v) || text(value) === text(v)
          ? []
          : [{ value, words: `${text(value)} in place of ${text(v)}` }],
      );
      if (changes.length === 0) return "the hypothesis (for a shorter computation)";
      // cdr[x] is plainly smaller than x, but a reader has to be told why a constant may stand there.
      const isConstant = changes.every(({ value }) => variablesIn(value).length === 0);
      return `the hypothesis (${isConstant ? "for the smaller case " : ""}with ${allOf(changes.map(({ words }) => words))})`;
    };
    const reasonsIn = ({ steps }: Proof): string[] => {
      const reasons = steps.flatMap(([rule, id, ...values]) => {
        const used = rule === "use" ? this.theory.tried[id] : undefined;
        if (used !== lemma) return used && used.kind !== "domain" ? cite(used) : [];
        return hypothesisAt(values);
      });
      return [...new Set(reasons)];
    };
    const supposition = ([x, y]: CaseSplit<Expression>, answer: boolean): string => {
      if (y === undefined) return `${text(x)} is ${answer ? "an atom" : "a pair"}`;
      return `${text(x)} is ${answer ? "" : "not "}${text(y)}`;
    };
    const caseOf = (supposed: string, proof: Proof): Reasoning => {
      const needsNoLemma = reasonsIn({ steps: stepsOf(proof) }).length === 0;
      if (needsNoLemma) return { text: `If ${supposed}: by the definitions.` };
      const reasons = reasonsIn(proof);
      const ending = proof.cases ? ", and" : ".";
      const why = reasons.length > 0 ? ` by ${allOf(reasons)}${ending}` : "";
      return { text: `If ${supposed}:${why}`, ...(proof.cases && { parts: casesOf(proof) }) };
    };
    const casesOf = ({ cases }: Proof): Reasoning[] =>
      cases ? [caseOf(supposition(cases.of, true), cases.yes), caseOf(supposition(cases.of, false), cases.no)] : [];

    const proof = lemma.proof as Proof;
    const isInductive = stepsOf(proof).some(([rule, id]) => rule === "use" && group.some((member) => member.id === id));
    const isOnComputation = isDirected(claim) || claim.given.some(saysHasValue);
    const computation = isOnComputation ? this.computationFollowedBy(proof, claim) : undefined;
    const induction = computation
      ? `LISP-induction on the computation of ${text(computation)}`
      : `induction on ${text(proof.cases?.of[0] ?? "NIL")}`;
    const methods = reasonsIn(proof);
    if (isInductive) methods.unshift(induction);
    else if (proof.cases) methods.unshift("cases");
    return { text: `By ${methods.length > 0 ? allOf(methods) : "the definitions"}.`, parts: casesOf(proof) };
  }

  /** Of the recursive calls that a claim assumes to have values, the one whose argument the proof takes apart first. */
  private computationFollowedBy({ cases }: Proof, { given }: Claim): Expression | undefined {
    const calls = given
      .filter(([premise]) => callsIn(premise).some(([fn]) => this.theory.isRecursive(fn)))
      // A condition, such as list?[x] = T, is the last resort.
      .toSorted(([, a], [, b]) => Number(typeof a === "string") - Number(typeof b === "string"))
      .map(([premise]) => premise);
    const split = cases ? variablesIn(cases.of[0]) : [];
    return calls.find((premise) => variablesIn(premise).some((v) => split.includes(v))) ?? calls[0];
  }
}

/** The variables that premises define: f[x] = v defines v as f[x]. The first such premise for a variable wins. */
function definitionsIn(given: readonly Equality[]): Map<number, Expression> {
  return new Map(
    given
      .toReversed()
      .flatMap(([expression, value]) =>
        typeof value === "number" && !variablesIn(expression).includes(value) ? [[value, expression] as const] : [],
      ),
  );
}
