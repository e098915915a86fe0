// What one unfolding shows of how a function goes down one of its arguments.

import type { Meter } from "../../../core/limits.js";
import { Rejection, reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import { call, type Name } from "../../syntax/tree.js";
import { below, FIELDS_OF, type Ground, inEveryCase, isAmong } from "./ground.js";
import { seesNoWrite } from "./now.js";
import type { Event, Region } from "./opaque.js";
import { RewritingRun } from "./rewriting.js";
import type { Theory } from "./theory.js";

type Finite = keyof typeof FIELDS_OF;

/** One case of one unfolding: the argument, the value if there is one, and the recursive calls that were made. */
type Judge = (x: Symbolic, value: Symbolic | undefined, run: RewritingRun) => boolean;

/** Without a `region`, which is assumed of the recursive calls, the function must be read-only. */
function always(
  theory: Theory,
  name: Name,
  position: number,
  assumed: Finite | undefined,
  meter: Meter,
  judge: Judge,
  region?: Region,
): boolean {
  const params = theory.definitions.get(name)?.params ?? [];
  const [form, of] = [call(name, params), params[position]];
  if (!of || (region === undefined && !theory.isReadOnly(name)) || !theory.recurs(name) || theory.unsettled.has(name))
    return false;
  const claim = { variables: params.map((param) => param.name), premises: assumed ? [{ kind: assumed, of }] : [] };
  try {
    inEveryCase(theory, claim, [form], meter, (ground) => {
      const x = ground.memory.settle(ground.environment.get(of.name) as Symbolic);
      const regionOf = (callee: Name): Region => (callee === name ? region : undefined);
      const run = new RewritingRun(ground, {
        rules: [],
        opened: [x],
        spare: 0,
        isGuarded: false,
        unfolds: 1,
        regionOf,
      });
      if (!judge(x, run.evaluate(form, ground.environment), run)) reject("not in this case");
    });
    return true;
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}

/**
 * Whether the function, given a cell, always calls itself on each of some fields of it. Then it cannot end unless
 * every such path does. If it is a `test`, that is asked only of the runs that give true, and a list must end in NIL.
 */
export function walks(
  theory: Theory,
  name: Name,
  position: number,
  kind: Finite,
  isTest: boolean,
  meter: Meter,
): boolean {
  return always(theory, name, position, undefined, meter, (x, value, { events, ground: { memory } }) => {
    if (value === undefined || (isTest && memory.eq(value, NIL))) return true;
    const isCalledOn = (part: Symbolic): boolean =>
      events.some(
        (event) =>
          event.name === name &&
          areIdentical(event.args[position] as Symbolic, part) &&
          !(isTest && memory.eq(event.result, NIL)),
      );
    return x instanceof Location
      ? FIELDS_OF[kind].every((field) => isCalledOn(x.first[field]))
      : !isTest || kind !== "list" || memory.eq(x, NIL);
  });
}

/** Whether a call is given a list, or something well-founded, on which its function never sticks and only goes down. */
export function isSureToEnd(ground: Ground, { name, args, view }: Event): boolean {
  const descends = (position: number, kind: Finite): boolean =>
    always(ground.theory, name, position, kind, ground.meter, (x, value, { events }) => {
      const parts = below(x, kind, 1);
      return (
        value !== undefined &&
        events.every((event) => event.name === name && parts.includes(known(event.args[position] as Symbolic)))
      );
    });
  return (
    seesNoWrite(view) &&
    args.some((arg, i) =>
      (["list", "well-founded"] as const).some((kind) => ground.says(kind, arg) && descends(i, kind)),
    )
  );
}

/** Whether the function never gives NIL unless that argument is NIL: by induction on its steps. */
export function keepsTruth(theory: Theory, name: Name, position: number, meter: Meter): boolean {
  return always(theory, name, position, undefined, meter, (x, value, { events, ground: { memory } }) => {
    const isNil = (each: Symbolic): boolean => memory.eq(each, NIL);
    const isRuledOut = ({ name: callee, args, result }: Event): boolean =>
      callee === name && isNil(result) && !isNil(args[position] as Symbolic);
    return value === undefined || isNil(x) || !isNil(value) || events.some(isRuledOut);
  });
}

/**
 * The cells that a function keeps to. Given a list, it may touch only that spine: by induction on its length. If it only
 * marks, it may look inside no cell that was marked before: by induction on its steps, since those stay marked.
 */
export function regionOf(theory: Theory, name: Name, meter: Meter): Region {
  const staysOnSpine: Judge = (x, _, { touched, events }) =>
    touched.every(({ cell }) => !cell.isOld || isAmong(cell, below(x, "list"))) &&
    events.every(({ view: { spine } }) => spine?.cells.length === 0 && isAmong(spine.rest, below(x, "list", 1)));
  const skipsMarked: Judge = (_x, _, { touched, events }) =>
    touched.every(({ cell, field }) => field === "m" || !cell.isOld || areIdentical(cell.first.m, 0n)) &&
    events.every((event) => event.name === name);
  if (theory.fieldsOf(name).onlyMarks && always(theory, name, 0, undefined, meter, skipsMarked, "unmarked"))
    return "unmarked";
  const positions = [...(theory.definitions.get(name)?.params.keys() ?? [])];
  return positions.find((i) => always(theory, name, i, "list", meter, staysOnSpine, i));
}
