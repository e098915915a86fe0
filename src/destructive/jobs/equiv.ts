// The equiv command: may one expression replace another?

import type { Host } from "../../core/host.js";
import { type Limits, Meter } from "../../core/limits.js";
import { DEFAULT_CASES, DEFAULT_CELLS, type LimitOptions, limitsOf } from "../../core/request.js";
import { type Diagnostic, diagnostic, fail, type Reporter, refuse } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import { tidy } from "../../core/text/preamble.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { eachUnit } from "../../core/units.js";
import { type Counterexample, counterexampleOf } from "../equivalence/counterexample.js";
import { decide, type EquivalenceFinding, type Problem, type Search } from "../equivalence/decide.js";
import { readExternal } from "../syntax/reader.js";
import { type Comparison, type Expr, RELATIONS, type Relation } from "../syntax/tree.js";
import { readItems, resolveComparison } from "../translate/program.js";
import { aritiesOf } from "../translate/resolve.js";

export interface EquivRequest extends LimitOptions {
  readonly left: Source;
  readonly right: Source;
  readonly assume?: Source | undefined;
  readonly defs?: readonly Source[] | undefined;
  /** By default, all three. */
  readonly relation?: Relation | undefined;
  /** With recursion, the most cells in a memory. */
  readonly cells?: number | undefined;
  readonly diagrams?: boolean | undefined;
}

export type Equivalence = { readonly relation: Relation; readonly cases: number } & (
  | { readonly answer: "holds"; readonly vacuous?: true }
  | { readonly answer: "fails"; readonly counterexample: Counterexample }
  | Extract<EquivalenceFinding, { answer: "unknown" }>
);

export function compareExpressions(request: EquivRequest, host: Host<Equivalence>): void {
  const { definitions, reporter } = readItems([], (request.defs ?? []).map(tidy));
  const left = readExpression(request.left, reporter);
  const right = readExpression(request.right, reporter);
  const assumption = request.assume && readExpression(request.assume, reporter);
  const problem = { ...resolveComparison({ left, right, assumption }, aritiesOf(definitions)), definitions };
  for (const name of problem.variables.filter((name) => name === "T" || name === "NIL")) {
    reporter.warn(NOWHERE, `${name.toLowerCase()} is a free variable here; the atom is written ${name}`);
  }
  for (const warning of reporter.warnings) host.tell(warning);

  if (request.relation && !Object.hasOwn(RELATIONS, request.relation)) {
    refuse(`the relations are ${Object.keys(RELATIONS).join(", ")}`);
  }
  const relations = request.relation ? [request.relation] : (Object.keys(RELATIONS) as Relation[]);
  const limits = limitsOf({ ...request, fuel: request.fuel ?? DEFAULT_CASES });
  const deadline = performance.now() + limits.seconds * 1000;
  eachUnit([...relations.entries()], host, {
    seconds: limits.seconds,
    ifEnded: ([, relation]): Equivalence => ({
      relation,
      answer: "unknown",
      limit: "timeout",
      bound: -1,
      unfinished: 0,
      cases: 0,
    }),
    work([i, relation]) {
      let cells = 0;
      const seconds = (deadline - performance.now()) / 1000 / (relations.length - i);
      const onProgress = (done: number): void =>
        host.progress({ label: `cases of ${relation}, at ${cells} cells`, done });
      const onBound = (bound: number): number => (cells = bound);
      const options = { ...request, cells: request.cells ?? DEFAULT_CELLS, onBound };
      const result = compare(problem, relation, { ...limits, seconds, onProgress }, options);
      if (i === 0 && "vacuous" in result) host.tell(vacuity(problem));
      return result;
    },
  });
}

export const vacuity = ({ assumption }: Comparison): Diagnostic =>
  diagnostic("warning", assumption?.span ?? NOWHERE, "this is true in no memory, so anything holds");

function readExpression(source: Source, reporter: Reporter): Expr {
  const [item, second] = readExternal(tidy(source), reporter);
  reporter.finish();
  if (!item) refuse(`${source.name} is empty`, "give an expression, such as car(cons(x, y))");
  if (item.kind !== "query" || item.expected !== undefined || second) {
    fail((second ?? item).span, "one expression is expected here, and no more", hint("to give definitions", "defs"));
  }
  return item.expr;
}

export function compare(
  problem: Problem,
  relation: Relation,
  limits: Limits,
  options: Search & { readonly diagrams?: boolean | undefined },
): Equivalence {
  const meter = new Meter(limits);
  const finding = decide(problem, relation, meter, options);
  const cases = meter.steps;
  if (finding.answer === "unknown") return { relation, ...finding, cases };
  if (finding.answer === "holds")
    return { relation, answer: "holds", ...(finding.isVacuous && { vacuous: true }), cases };
  // Both sides have ended once in this memory, so the replay needs no limits of its own.
  const unlimited = new Meter({ fuel: Infinity, seconds: Infinity, megabytes: Infinity });
  const counterexample = counterexampleOf(problem, relation, finding.values, unlimited, options.diagrams);
  return { relation, answer: "fails", counterexample, cases };
}
