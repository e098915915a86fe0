// The features that an eval must implement, and a syntactic analysis that tags a program with the features that it
// uses. For example, car[(A B)] is tagged QUOTE and CAR. Tags name a fault, and tell whether two failures may share a
// cause.

import { isAtom } from "../../core/data/sexpr.js";
import type { TestProgram } from "../random-testing/generate.js";
import type { Form, Name } from "../syntax/tree.js";
import { ARITY, type Constant, type Fn, isPrimitive, nodesOf } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";

/** The features, from the most basic up, each with advice for a student whose interpreter gets it wrong. */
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

/** A feature, or a property that several features share, by which two failures can be seen to have one cause. */
export type Tag = Feature | "outer name" | "several arguments" | "lookup" | "rebinding" | `the atom ${string}`;

/** A name that no eval should treat specially: a letter other than F and T, perhaps followed by digits. */
const PLAIN_NAME = /^[A-EG-SU-Z]\d*$/;
/** Bounds the chain of names and labels that is followed to find a function's arity, since it may be circular. */
const LONGEST_CHAIN = 9;

/** The number of parameters of a function, or Infinity if that cannot be told. */
function arityOf(
  fn: Fn | Constant | undefined,
  functions: ReadonlyMap<Name, Fn | Constant>,
  linksLeft = LONGEST_CHAIN,
): number {
  if (!fn || linksLeft === 0 || fn.kind === "constant") return Infinity;
  if (fn.kind === "primitive") return ARITY[fn.name];
  if (fn.kind === "lambda") return fn.params.length;
  return arityOf(fn.kind === "name" ? functions.get(fn.name) : fn.body, functions, linksLeft - 1);
}

const featureOfPrimitive = (name: Name): Feature => (isPrimitive(name) ? (name as Feature) : "arithmetic");

/** The tags of everything that a program contains, whether or not a run would reach it. */
export function tagsOf({ bindings, form }: TestProgram): Set<Tag> {
  const tags = new Set<Tag>();
  const boundNames = bindings.map(({ name }) => name);
  const nodes = [form, ...bindings.map(({ value }) => value)].flatMap(nodesOf);
  const functions = new Map<Name, Fn | Constant>([
    ...bindings.map(({ name, value }) => [name, value] as const),
    ...nodes.flatMap((node) => (node.kind === "label" || node.kind === "mu" ? [[node.name, node.body] as const] : [])),
  ]);

  for (const node of nodes) {
    switch (node.kind) {
      case "constant":
        if (isAtom(node.value) && !PLAIN_NAME.test(node.value)) tags.add(`the atom ${node.value}`);
        // A constant on the alist is stored as it stands, with no QUOTE.
        if (!bindings.some(({ value }) => value === node)) tags.add("QUOTE");
        break;
      case "variable":
      case "name":
        if (node.kind === "variable") tags.add("lookup");
        if (!PLAIN_NAME.test(node.name)) tags.add("special names");
        break;
      case "conditional":
        tags.add("COND");
        break;
      case "funarg":
        tags.add("FUNCTION");
        break;
      case "primitive":
        tags.add(featureOfPrimitive(node.name));
        break;
      case "call": {
        const isEq = node.fn.kind === "primitive" && node.fn.name === "EQ";
        if (node.args.some(({ kind }) => kind !== "constant")) tags.add("arguments");
        if (node.args.length > arityOf(node.fn, functions)) tags.add("surplus arguments");
        if (node.args.length > 1 && !isEq) tags.add("several arguments");
        break;
      }
      case "lambda": {
        const { freeVariables, freeFunctions } = usageOf(node);
        const distinct = new Set(node.params);
        boundNames.push(...distinct);
        tags.add("LAMBDA");
        if (node.params.length > 1) tags.add("order of arguments");
        if (distinct.size < node.params.length) tags.add("repeated parameters");
        if (freeVariables.size > 0) tags.add("dynamic binding");
        if (freeVariables.size + freeFunctions.size > 0) tags.add("outer name");
        break;
      }
      default:
        boundNames.push(node.name);
        tags.add("LABEL");
    }
  }
  for (const { value } of bindings) tags.add(value.kind === "constant" ? "variables" : "named functions");
  if (new Set(boundNames).size < boundNames.length) tags.add("shadowing");
  const isRecursive = [...functions].some(([name, fn]) => usageOf(fn).called.has(name));
  if (isRecursive || tags.has("shadowing") || tags.has("repeated parameters")) tags.add("rebinding");
  if (boundNames.some((name) => !PLAIN_NAME.test(name))) tags.add("special names");
  return tags;
}

/** The feature under which a fault is reported: the most advanced feature that its shrunk program still uses. */
export const featureOf = (tags: ReadonlySet<Tag>): Feature =>
  (Object.keys(FEATURES) as Feature[]).findLast((feature) => tags.has(feature)) ?? "variables";

/** The feature of a form's outermost construct. */
export function outermostFeature(form: Form): Feature {
  if (form.kind !== "call") return form.kind === "conditional" ? "COND" : "variables";
  const { fn } = form;
  if (fn.kind === "primitive") return featureOfPrimitive(fn.name);
  if (fn.kind === "name") return "named functions";
  return fn.kind === "lambda" ? "LAMBDA" : "LABEL";
}

export const hasAll = (tags: ReadonlySet<Tag>, some: Iterable<Tag>): boolean => [...some].every((tag) => tags.has(tag));

/** A known fault accounts for a failure if their programs share tags, and no passed program has all the shared tags. */
export function accountsFor(
  fault: ReadonlySet<Tag>,
  failure: ReadonlySet<Tag>,
  passed: readonly ReadonlySet<Tag>[],
): boolean {
  const common = [...fault].filter((tag) => failure.has(tag));
  return common.length > 0 && !passed.some((right) => hasAll(right, common));
}
