// What an eval must get right, and which of those things a program leans on.

import { isAtom } from "../../core/data/sexpr.js";
import type { TestProgram } from "../random-testing/generate.js";
import type { Form, Name } from "../syntax/tree.js";
import { ARITY, type Constant, type Fn, isPrimitive, nodesOf } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";

/** From the most basic up, each with what a student should look at. A fault goes under the last that its program needs. */
export const FEATURES = {
  QUOTE: "(QUOTE A) gives A just as it stands",
  variables: "a variable gives the cdr of its first entry on the alist, whose entries are pairs (NAME . value)",
  CAR: "CAR gives the first half of its first argument",
  CDR: "CDR gives the second half of its first argument",
  ATOM: "ATOM is true of every atom, NIL too, and false of every pair",
  EQ: "EQ is true of two atoms just when they are the same",
  CONS: "CONS makes a pair of its first argument and its second",
  arithmetic: "each primitive of the extended dialect is handed to the level below",
  LAMBDA: "a LAMBDA's body is evaluated with each parameter bound to its argument's value",
  arguments: "each argument is evaluated exactly once, with the caller's alist",
  COND: "the tests are tried in order, and only the result of the first true one is evaluated",
  "order of arguments": "the first parameter takes the first argument, the second the second, and so on",
  "named functions": "a name is looked up on the alist, and what it stands for is applied to the same values",
  "surplus arguments": "arguments beyond the parameters are evaluated, and then dropped",
  shadowing: "a name's newest binding hides the older ones, until its LAMBDA returns",
  "dynamic binding": "a function's body sees all of its caller's alist, behind its own parameters",
  LABEL: "(LABEL F fn) applies fn with F bound to fn, in front of the rest of the alist",
  FUNCTION: "(FUNCTION fn) keeps the alist of the place where it is evaluated, and fn is applied with that one",
  "repeated parameters": "of two parameters with one name, the first wins",
  "special names": "only QUOTE, COND and the primitives are special; a program may bind any other name, even T or NULL",
} as const;
export type Feature = keyof typeof FEATURES;

/** The features, and things that several of them share, by which two failures can be seen to have one cause. */
export type Trait = Feature | "outer name" | "several arguments" | "lookup" | "rebinding" | `the atom ${string}`;

const PLAIN_NAME = /^[A-EG-SU-Z]\d*$/;

export function traitsOf({ bindings, form }: TestProgram): Set<Trait> {
  const traits = new Set<Trait>();
  const note = (trait: Trait, holds: unknown = true): unknown => holds && traits.add(trait);
  const binders = bindings.map(({ name }) => name);
  const nodes = [form, ...bindings.map(({ value }) => value)].flatMap(nodesOf);
  const functions = new Map<Name, Fn | Constant>([
    ...bindings.map(({ name, value }) => [name, value] as const),
    ...nodes.flatMap((node) => (node.kind === "label" || node.kind === "mu" ? [[node.name, node.body] as const] : [])),
  ]);
  const arityOf = (fn: Fn | Constant | undefined, fuel = 9): number => {
    if (!fn || fuel === 0 || fn.kind === "constant") return Infinity;
    if (fn.kind === "primitive" || fn.kind === "lambda")
      return fn.kind === "lambda" ? fn.params.length : ARITY[fn.name];
    return arityOf(fn.kind === "name" ? functions.get(fn.name) : fn.body, fuel - 1);
  };

  for (const node of nodes) {
    note("lookup", node.kind === "variable");
    if (node.kind === "constant" && isAtom(node.value)) note(`the atom ${node.value}`, !PLAIN_NAME.test(node.value));
    if (node.kind === "constant") note("QUOTE", !bindings.some(({ value }) => value === node));
    else if (node.kind === "conditional") note("COND");
    else if (node.kind === "funarg") note("FUNCTION");
    else if (node.kind === "primitive") note(isPrimitive(node.name) ? (node.name as Feature) : "arithmetic");
    else if (node.kind === "call") {
      note(
        "arguments",
        node.args.some(({ kind }) => kind !== "constant"),
      );
      note("surplus arguments", node.args.length > arityOf(node.fn));
      note("several arguments", node.args.length > 1 && !(node.fn.kind === "primitive" && node.fn.name === "EQ"));
    } else if (node.kind === "lambda") {
      const { freeVariables, freeFunctions } = usageOf(node);
      binders.push(...new Set(node.params));
      note("LAMBDA");
      note("order of arguments", node.params.length > 1);
      note("repeated parameters", new Set(node.params).size < node.params.length);
      note("dynamic binding", freeVariables.size > 0);
      note("outer name", freeVariables.size + freeFunctions.size > 0);
    } else if (node.kind === "variable" || node.kind === "name") note("special names", !PLAIN_NAME.test(node.name));
    else {
      binders.push(node.name);
      note("LABEL");
    }
  }
  for (const { value } of bindings) note(value.kind === "constant" ? "variables" : "named functions");
  note("shadowing", new Set(binders).size < binders.length);
  const recurs = [...functions].some(([name, fn]) => usageOf(fn).called.has(name));
  note("rebinding", recurs || traits.has("shadowing") || traits.has("repeated parameters"));
  note(
    "special names",
    binders.some((name) => !PLAIN_NAME.test(name)),
  );
  return traits;
}

export const featureOf = (traits: ReadonlySet<Trait>): Feature =>
  (Object.keys(FEATURES) as Feature[]).findLast((feature) => traits.has(feature)) ?? "variables";

/** The feature of a form's outermost construct. */
export function outermostFeature(form: Form): Feature {
  if (form.kind !== "call") return form.kind === "conditional" ? "COND" : "variables";
  const { fn } = form;
  if (fn.kind === "primitive") return isPrimitive(fn.name) ? (fn.name as Feature) : "arithmetic";
  return fn.kind === "name" ? "named functions" : fn.kind === "lambda" ? "LAMBDA" : "LABEL";
}
