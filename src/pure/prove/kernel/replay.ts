// The kernel's proof checker. It replays a certificate step by step with the rules of case.ts, and then checks the
// inductions with descent.ts. The answer `holds` rests on this alone: docs/kernel-pure.md says why that is a proof.

import type { Meter } from "../../../core/limits.js";
import { demand } from "../../../core/proof/rejection.js";
import { Case } from "./case.js";
import { checkScopes, parseCertificate } from "./certificate.js";
import { alwaysDescends, changesOf, type InductiveUse } from "./descent.js";
import type { EquationBuilder } from "./equations.js";
import {
  argsOf,
  BUILT_IN,
  type CaseSplit,
  type Claim,
  type Equations,
  type Expression,
  isCall,
  type Proof,
  type ProofStep,
  type Proved,
} from "./expressions.js";
import type { ValueId } from "./facts.js";
import type { Statement } from "./statement.js";

/** The value to which a step refers. Invariant: a claim's variables range over values, so a step may never name ⊥. */
function valueIn(present: Case, expression: Expression): ValueId {
  checkScopes(expression, present.variables.length, present.equations);
  const value = present.valueOf(expression);
  demand(value !== undefined, "a step names something that is not known to have a value");
  return value;
}

/**
 * Applies one step to a case, or throws a `Rejection`. `onUse` is called just before a lemma's conclusion is assumed,
 * so that the conclusion cannot help to justify its own induction.
 */
export function take(
  present: Case,
  step: ProofStep,
  lemmaOf: (number: number) => Claim | undefined,
  onUse?: (number: number, values: ValueId[]) => void,
): void {
  if (step[0] === "use") {
    const [, number, ...expressions] = step;
    const lemma = lemmaOf(number);
    const values = expressions.map((expression) => valueIn(present, expression));
    demand(lemma?.variables === values.length, "a step uses a lemma that has not been proved");
    onUse?.(number, values);
    demand(present.use(lemma, values), "a lemma is used where what it needs is not known");
    return;
  }
  const [rule, call] = step;
  demand(
    isCall(call) && present.equations.functions.get(call[0])?.arity === call.length - 1,
    `the program has no such function as ${call[0]}`,
  );
  const args = argsOf(call).map((arg) => valueIn(present, arg));
  if (rule === "compute")
    demand(!present.compute(call[0], args).obstacle, `a call of ${call[0]} is not shown to have a value`);
  else {
    const fact = present.facts.find(call[0], args);
    demand(fact !== undefined, `a call of ${call[0]} is unfolded that is not known to have a value`);
    present.unfold(fact);
  }
}

/** A case split on expressions, as a question about their values. */
export const questionIn = (present: Case, [x, y]: CaseSplit<Expression>): CaseSplit<ValueId> =>
  y === undefined ? [valueIn(present, x)] : [valueIn(present, x), valueIn(present, y)];

/**
 * Checks a group of claims, numbered from `first`, which may use each other by induction. Invariant: for each number
 * below `first`, `lemmaOf` gives only a claim that is already proved.
 */
export function checkGroup(
  equations: Equations,
  group: readonly Proved[],
  lemmaOf: (number: number) => Claim | undefined,
  first: number,
  tick: () => void,
): void {
  const uses: InductiveUse[] = [];
  const claimOf = (number: number): Claim | undefined =>
    number < first ? lemmaOf(number) : group[number - first]?.claim;
  function checkProof(from: number, present: Case, { steps, cases }: Proof): void {
    for (const step of steps) {
      tick();
      // A case that cannot arise is closed. Its facts may be circular, so no further rule may look at them.
      if (present.facts.isAbsurd) return;
      take(present, step, claimOf, (number, values) => {
        if (number >= first)
          uses.push({ from, to: number - first, changes: changesOf(present, claimOf(number) as Claim, values) });
      });
    }
    tick();
    if (present.isClosed) return;
    demand(cases, "a case ends before it has shown what it must");
    const question = questionIn(present, cases.of);
    checkProof(from, present.supposing(question, true), cases.yes);
    checkProof(from, present.supposing(question, false), cases.no);
  }
  for (const [i, { claim, proof }] of group.entries()) checkProof(i, new Case(equations, claim), proof);
  demand(alwaysDescends(uses, tick), "an induction hypothesis is used where nothing is known to be smaller");
}

/** Throws a `Rejection` unless the certificate, which may be any JSON at all, proves the law. */
export function replay(translation: EquationBuilder, law: Statement, json: unknown, meter: Meter): void {
  const { definitions, groups, proofs } = parseCertificate(json);
  const { equations: own, claims } = translation.meaningOf(law);
  const functions = new Map(own.functions);
  for (const [name, equation] of definitions) {
    // A second equation for one name could contradict the first.
    demand(!functions.has(name) && !Object.hasOwn(BUILT_IN, name), `${name} is defined twice`);
    functions.set(name, equation);
  }
  const equations = { lenient: own.lenient, functions };
  for (const [, { arity, body }] of definitions) checkScopes(body, arity, equations);
  demand(proofs.length === claims.length, "a direction of the law has no proof");
  const lemmas: Claim[] = [];
  // The law's own claims come last, and from the translation: the certificate supplies only their proofs.
  for (const group of [...groups, ...claims.map((claim, i) => [{ claim, proof: proofs[i] as Proof }])]) {
    for (const { claim } of group)
      for (const expression of [...claim.given, ...claim.show].flat())
        checkScopes(expression, claim.variables, equations);
    checkGroup(
      equations,
      group,
      (number) => lemmas[number],
      lemmas.length,
      () => meter.poll(),
    );
    lemmas.push(...group.map(({ claim }) => claim));
  }
}
