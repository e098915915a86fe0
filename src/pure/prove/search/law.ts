// The way into the proof search, whose overview is in prover.ts. A law is first tried as one total claim: both sides
// have a value, and it is the same. Failing that, each direction is tried as a directed claim: if this side has a
// value, the other has it too. The claims that the kernel wants are then derived from whichever was proved.

import type { Certificate } from "../kernel/certificate.js";
import type { EquationBuilder } from "../kernel/equations.js";
import type { Claim, Equality, Expression, Proof } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import type { Statement } from "../kernel/statement.js";
import { certificateOf, pruned } from "./certificate.js";
import { directedClaim } from "./claims.js";
import { Prover } from "./prover.js";
import type { Lemma, Theory } from "./theory.js";

export interface Found {
  readonly certificate: Certificate;
  /** The certificate's lemmas, in its order. */
  readonly lemmas: readonly Lemma[];
  /** The lemmas that restate the law itself. */
  readonly main: readonly Lemma[];
}

/** The share of the time that goes to showing that both sides have a value, where tests suggest that they do. */
const SHARE_FOR_TOTAL = 0.8;
/** Pruning only makes a proof shorter to read, so its time is bounded. */
const MS_FOR_PRUNING = 250;

/** The premises that say that a test has this truth value. A conjunction gives a premise for each of its parts. */
function premisesFor(theory: Theory, test: Expression, truth: boolean, depth: number): Equality[] {
  if (test === "T" && truth) return [];
  if (typeof test === "object" && test[0] === "if") {
    const [, p, yes, no] = test as readonly [string, Expression, Expression, Expression];
    const wanted = truth ? "T" : theory.falsity;
    const unwanted = truth ? theory.falsity : "T";
    const rest = (branch: Expression): Equality[] =>
      branch === wanted ? [] : premisesFor(theory, branch, truth, depth);
    if (no === unwanted || String(no) === "bottom") return [...premisesFor(theory, p, true, depth), ...rest(yes)];
    if (yes === unwanted) return [...premisesFor(theory, p, false, depth), ...rest(no)];
  }
  const expression = theory.flat(test, depth);
  if (!truth) return [[expression, theory.falsity]];
  // In the lenient dialect any value but NIL is true, so a helper turns such a value into T.
  return [
    [theory.lenient && !theory.isTest(test) ? [theory.named(1, ["if", 0, "T", "NIL"]), expression] : expression, "T"],
  ];
}

export class LawSearch {
  private prover: Prover | undefined;

  constructor(
    private readonly translation: EquationBuilder,
    private readonly theory: Theory,
    private readonly law: Statement,
  ) {}

  /** The lemma for want of which the proof failed, even if a limit ended the search. */
  missing(): Claim | undefined {
    return this.prover?.missing();
  }

  /**
   * Searches for a proof. `seconds` only divides the time between the two forms of the law; the meter ends the
   * search.
   */
  run(seconds: number): Found | undefined {
    const { translation, theory, law } = this;
    const start = performance.now();
    const { equations: own, claims } = translation.meaningOf(law);
    theory.learn(translation);
    const n = law.variables.length;
    const bodyOf = (name: string): Expression => own.functions.get(name)?.body as Expression;
    const [left, right] = ["left", "right"].map((name) => theory.flat(bodyOf(name), n)) as [Expression, Expression];
    const given = premisesFor(theory, bodyOf("when"), true, n);
    const total: Claim = { variables: n, given, show: [[left, right]] };
    const prover = new Prover(theory, total);
    this.prover = prover;
    const isEarly = (): boolean => performance.now() - start < 1000 * seconds * SHARE_FOR_TOTAL;
    const directed = [directedClaim(n, given, left, right)];
    if (law.isBothWays) directed.push(directedClaim(n, given, right, left));
    const proveDirected = (): Lemma[] | undefined => {
      const lemmas: Lemma[] = [];
      for (const claim of directed) {
        const lemma = prover.prove(claim, () => true);
        if (!lemma) return undefined;
        lemmas.push(lemma);
      }
      return lemmas;
    };
    const isTotal = prover.tester.passes(total, 1);
    const whole = isTotal ? prover.prove(total, isEarly) : undefined;
    const main = whole ? [whole] : proveDirected();
    if (!main) return undefined;

    const equations = { lenient: theory.lenient, functions: new Map([...own.functions, ...theory.functions]) };
    const proofs = claims.map((claim, i) => {
      const lemma = main[i] ?? (main[0] as Lemma);
      return prover.derive(claim, equations, (searchCase, simplifier) => {
        // In each case, evaluate the calls that the lemma's premises name, and then use the lemma.
        const values: (ValueId | undefined)[] = searchCase.kernelCase.variables.slice(0, n);
        for (const [expression, variable] of lemma.claim.given)
          if (typeof variable === "number")
            values[variable] = simplifier.obtainValue(expression, values as ValueId[], { depth: 0, age: 0 }, true);
        if (!values.includes(undefined)) simplifier.apply(lemma, values as ValueId[], { depth: 0, age: 0 }, true);
      });
    });
    if (proofs.includes(undefined)) return undefined;
    const end = performance.now() + MS_FOR_PRUNING;
    const hasTime = (): boolean => performance.now() < end;
    const shorter = (proofs as Proof[]).map((proof, i) =>
      pruned(equations, claims[i] as Claim, proof, theory, [], hasTime),
    );
    return { ...certificateOf(theory, shorter, hasTime), main };
  }
}
