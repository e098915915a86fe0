// The kernel: it replays a certificate, and is all that `holds` rests on. docs/kernel-pure.md says why that is a proof.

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

function valueIn(present: Case, term: Expression): ValueId {
  checkScopes(term, present.variables.length, present.equations);
  const value = present.valueOf(term);
  demand(value !== undefined, "a step names something that is not known to have a value");
  return value;
}

/** `onUse` is told of each lemma just before it is used. */
export function take(
  present: Case,
  step: ProofStep,
  lemmaOf: (number: number) => Claim | undefined,
  onUse?: (number: number, values: ValueId[]) => void,
): void {
  if (step[0] === "use") {
    const [, number, ...terms] = step;
    const [lemma, values] = [lemmaOf(number), terms.map((term) => valueIn(present, term))];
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

export const questionIn = (present: Case, [x, y]: CaseSplit<Expression>): CaseSplit<ValueId> =>
  y === undefined ? [valueIn(present, x)] : [valueIn(present, x), valueIn(present, y)];

/** Checks a group of claims that may use `earlier` ones, and each other by induction. */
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
  function follow(from: number, present: Case, { steps, cases }: Proof): void {
    for (const step of steps) {
      tick();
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
    follow(from, present.supposing(question, true), cases.yes);
    follow(from, present.supposing(question, false), cases.no);
  }
  for (const [i, { claim, proof }] of group.entries()) follow(i, new Case(equations, claim), proof);
  demand(alwaysDescends(uses, tick), "an induction hypothesis is used where nothing is known to be smaller");
}

/** Throws a `Rejection` unless the certificate, which may be any JSON at all, proves the law. */
export function replay(translation: EquationBuilder, law: Statement, json: unknown, meter: Meter): void {
  const { definitions, groups, proofs } = parseCertificate(json);
  const { equations: own, claims } = translation.meaningOf(law);
  const functions = new Map(own.functions);
  for (const [name, equation] of definitions) {
    demand(!functions.has(name) && !Object.hasOwn(BUILT_IN, name), `${name} is defined twice`);
    functions.set(name, equation);
  }
  const equations = { lenient: own.lenient, functions };
  for (const [, { arity, body }] of definitions) checkScopes(body, arity, equations);
  demand(proofs.length === claims.length, "a direction of the law has no proof");
  const lemmas: Claim[] = [];
  for (const group of [...groups, ...claims.map((claim, i) => [{ claim, proof: proofs[i] as Proof }])]) {
    for (const { claim } of group)
      for (const term of [...claim.given, ...claim.show].flat()) checkScopes(term, claim.variables, equations);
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
