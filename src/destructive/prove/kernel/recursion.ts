// Proves properties of a recursive function by induction: unfold it once in every case, and assume the property of the
// recursive calls. The properties are termination, divergence on cyclic data, never giving NIL, and the footprint.

import type { Meter } from "../../../core/limits.js";
import { Rejection, reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import { call, type Name } from "../../syntax/tree.js";
import type { ProgramAnalysis } from "./analysis.js";
import { FIELDS_OF, inEveryCase, isAmong, type ProofCase, reachableFrom } from "./cases.js";
import { seesNoWrite } from "./current-memory.js";
import type { OpaqueCall, Region } from "./opaque.js";
import { RewritingRun } from "./rewriting.js";

type FiniteDomain = keyof typeof FIELDS_OF;

/**
 * Whether a property holds in one case of one unfolding, given the argument, the value (undefined if the run stuck) and
 * the run, whose opaque calls are the recursive calls.
 */
type CaseTest = (x: Symbolic, value: Symbolic | undefined, run: RewritingRun) => boolean;

/**
 * Whether `judge` accepts every case of one unfolding of a recursive function. `assumed` is a domain for the argument
 * at `position`. `region` is the induction hypothesis about the footprint of the recursive calls; without one, the
 * function must be read-only.
 */
function holdsOfOneUnfolding(
  analysis: ProgramAnalysis,
  name: Name,
  position: number,
  assumed: FiniteDomain | undefined,
  meter: Meter,
  judge: CaseTest,
  region?: Region,
): boolean {
  const params = analysis.definitions.get(name)?.params ?? [];
  const form = call(name, params);
  const of = params[position];
  if (
    !of ||
    (region === undefined && !analysis.isReadOnly(name)) ||
    !analysis.recurs(name) ||
    analysis.changeable.has(name)
  )
    return false;
  const claim = { variables: params.map((param) => param.name), premises: assumed ? [{ kind: assumed, of }] : [] };
  try {
    inEveryCase(analysis, claim, [form], meter, (proofCase) => {
      const x = proofCase.memory.settle(proofCase.environment.get(of.name) as Symbolic);
      const regionOf = (callee: Name): Region => (callee === name ? region : undefined);
      const run = new RewritingRun(proofCase, {
        rules: [],
        opened: [x],
        spare: 0,
        countsSteps: false,
        unfolds: 1,
        regionOf,
      });
      if (!judge(x, run.evaluate(form, proofCase.environment), run)) reject("not in this case");
    });
    return true;
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}

/**
 * Whether the function, given a cell, always calls itself on its cdr (and for "well-founded" on its car too). Then it
 * cannot end unless every such path does. With `isTest`, that is asked only of the runs that give true, and a list must
 * end in NIL.
 */
export function recursDown(
  analysis: ProgramAnalysis,
  name: Name,
  position: number,
  kind: FiniteDomain,
  isTest: boolean,
  meter: Meter,
): boolean {
  return holdsOfOneUnfolding(
    analysis,
    name,
    position,
    undefined,
    meter,
    (x, value, { opaqueCalls, proofCase: { memory } }) => {
      if (value === undefined || (isTest && memory.eq(value, NIL))) return true;
      const isCalledOn = (part: Symbolic): boolean =>
        opaqueCalls.some(
          (opaqueCall) =>
            opaqueCall.name === name &&
            areIdentical(opaqueCall.args[position] as Symbolic, part) &&
            !(isTest && memory.eq(opaqueCall.result, NIL)),
        );
      if (x instanceof Location) return FIELDS_OF[kind].every((field) => isCalledOn(x.first[field]));
      return !isTest || kind !== "list" || memory.eq(x, NIL);
    },
  );
}

/**
 * Whether a call terminates, by structural recursion: an argument is an unchanged list or well-founded value, and the
 * function never sticks and calls itself only on proper parts of that argument.
 */
export function isSureToEnd(proofCase: ProofCase, { name, args, view }: OpaqueCall): boolean {
  const descends = (position: number, kind: FiniteDomain): boolean =>
    holdsOfOneUnfolding(proofCase.analysis, name, position, kind, proofCase.meter, (x, value, { opaqueCalls }) => {
      const parts = reachableFrom(x, kind, 1);
      return (
        value !== undefined &&
        opaqueCalls.every(
          (opaqueCall) => opaqueCall.name === name && parts.includes(known(opaqueCall.args[position] as Symbolic)),
        )
      );
    });
  return (
    seesNoWrite(view) &&
    args.some((arg, i) =>
      (["list", "well-founded"] as const).some((kind) => proofCase.says(kind, arg) && descends(i, kind)),
    )
  );
}

/** Whether the function never gives NIL unless that argument is NIL: by induction on its steps. */
export function keepsTruth(analysis: ProgramAnalysis, name: Name, position: number, meter: Meter): boolean {
  return holdsOfOneUnfolding(
    analysis,
    name,
    position,
    undefined,
    meter,
    (x, value, { opaqueCalls, proofCase: { memory } }) => {
      const isNil = (each: Symbolic): boolean => memory.eq(each, NIL);
      const isRuledOut = ({ name: callee, args, result }: OpaqueCall): boolean =>
        callee === name && isNil(result) && !isNil(args[position] as Symbolic);
      return value === undefined || isNil(x) || !isNil(value) || opaqueCalls.some(isRuledOut);
    },
  );
}

/**
 * A function's footprint, if one of two kinds can be shown. Given a list, the function touches only that spine: by
 * induction on its length. Or it only marks, and looks inside no cell that was marked before: by induction on its
 * steps, since marked cells stay marked.
 */
export function regionOf(analysis: ProgramAnalysis, name: Name, meter: Meter): Region {
  const staysOnSpine: CaseTest = (x, _, { touched, opaqueCalls }) =>
    touched.every(({ cell }) => !cell.isOld || isAmong(cell, reachableFrom(x, "list"))) &&
    opaqueCalls.every(
      ({ view: { spine } }) => spine?.cells.length === 0 && isAmong(spine.rest, reachableFrom(x, "list", 1)),
    );
  const skipsMarked: CaseTest = (_x, _, { touched, opaqueCalls }) =>
    touched.every(({ cell, field }) => field === "m" || !cell.isOld || areIdentical(cell.first.m, 0n)) &&
    opaqueCalls.every((opaqueCall) => opaqueCall.name === name);
  if (
    analysis.fieldsOf(name).onlyMarks &&
    holdsOfOneUnfolding(analysis, name, 0, undefined, meter, skipsMarked, "unmarked")
  )
    return "unmarked";
  const positions = [...(analysis.definitions.get(name)?.params.keys() ?? [])];
  return positions.find((i) => holdsOfOneUnfolding(analysis, name, i, "list", meter, staysOnSpine, i));
}
