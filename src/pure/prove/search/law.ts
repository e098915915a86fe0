// From a law to the claims that the search works on, and back to the two that the kernel wants.

import type { Certificate } from "../kernel/certificate.js";
import type { EquationBuilder } from "../kernel/equations.js";
import type { Claim, Equality, Expression, Proof } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import type { Statement } from "../kernel/statement.js";
import { certificateOf, pruned } from "./certificate.js";
import { flattened } from "./claims.js";
import { Prover } from "./prover.js";
import type { Lemma, Theory } from "./theory.js";

export interface Found {
  readonly certificate: Certificate;
  /** Those of the certificate, in order. */
  readonly lemmas: readonly Lemma[];
  /** Those among them that restate the law. */
  readonly main: readonly Lemma[];
}

/** The share of the time that goes to showing that both sides have a value, where tests suggest that they do. */
const SHARE_FOR_TOTAL = 0.8;
const MS_FOR_PRUNING = 250;

/** A test, as the equalities that make it true or false. */
function premisesFor(theory: Theory, test: Expression, truth: boolean, depth: number): Equality[] {
  if (test === "T" && truth) return [];
  if (typeof test === "object" && test[0] === "if") {
    const [, p, yes, no] = test as readonly [string, Expression, Expression, Expression];
    const [wanted, unwanted] = truth ? ["T", theory.falsity] : [theory.falsity, "T"];
    const rest = (branch: Expression): Equality[] =>
      branch === wanted ? [] : premisesFor(theory, branch, truth, depth);
    if (no === unwanted || String(no) === "bottom") return [...premisesFor(theory, p, true, depth), ...rest(yes)];
    if (yes === unwanted) return [...premisesFor(theory, p, false, depth), ...rest(no)];
  }
  const term = theory.flat(test, depth);
  if (!truth) return [[term, theory.falsity]];
  return [[theory.lenient && !theory.isTest(test) ? [theory.named(1, ["if", 0, "T", "NIL"]), term] : term, "T"]];
}

export class LawSearch {
  private prover: Prover | undefined;

  constructor(
    private readonly translation: EquationBuilder,
    private readonly theory: Theory,
    private readonly law: Statement,
  ) {}

  /** The lemma for want of which the proof stuck, even if a limit ended the search. */
  missing(): Claim | undefined {
    return this.prover?.missing();
  }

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
    const ways = (
      law.isBothWays
        ? [
            [left, right],
            [right, left],
          ]
        : [[left, right]]
    ) as [Expression, Expression][];
    const directed = ways.map(([less, more]) => ({ claim: flattened(n, given, less, more), less }));
    const each = (prove: (claim: Claim) => Lemma | undefined): Lemma[] | undefined => {
      const lemmas: Lemma[] = [];
      return directed.every(({ claim }) => lemmas.push(prove(claim) as Lemma) && lemmas.at(-1)) ? lemmas : undefined;
    };
    const isTotal = prover.tester.passes(total, 1);
    const whole = isTotal ? prover.prove(total, isEarly) : undefined;
    const main = whole ? [whole] : each((claim) => prover.prove(claim, () => true));
    if (!main) return undefined;

    const equations = { lenient: theory.lenient, functions: new Map([...own.functions, ...theory.functions]) };
    const proofs = claims.map((claim, i) => {
      const lemma = main[i] ?? (main[0] as Lemma);
      return prover.derive(claim, equations, (board, simplifier) => {
        const values: (ValueId | undefined)[] = board.present.variables.slice(0, n);
        for (const [term, variable] of lemma.claim.given)
          if (typeof variable === "number")
            values[variable] = simplifier.obtain(term, values as ValueId[], { depth: 0, age: 0 }, true);
        if (!values.includes(undefined)) simplifier.apply(lemma, values as ValueId[], { depth: 0, age: 0 }, true);
      });
    });
    if (proofs.includes(undefined)) return undefined;
    const end = performance.now() + MS_FOR_PRUNING;
    const isPatient = (): boolean => performance.now() < end;
    const shorter = (proofs as Proof[]).map((proof, i) =>
      pruned(equations, claims[i] as Claim, proof, theory, [], isPatient),
    );
    return { ...certificateOf(theory, shorter, isPatient), main };
  }
}
