// Gives names to a program's definitions in an evaluator's Lisp, in the first of these ways that the evaluator has:
//  - as entries of its environment, if that is an alist in which a function is its own code;
//  - by top-level `define` or `defun`, or by `letrec` or `labels`;
//  - by a λ around the form. Under lexical scope a recursive function must then be passed to itself, so that
//    `ff[x]` becomes `(ff ff x)`.
import type { SExpr } from "../../core/data/sexpr.js";
import { binding, type Fn, type Form, type Name, named } from "../syntax/tree.js";
import { linker, NO_LIBRARY } from "../translate/link.js";
import type { Term } from "../translate/program.js";
import { usageOf } from "../translate/usage.js";
import type { LispWriter, Piece } from "./writer.js";

/** What a name means at some place in the program. Two places agree on a name if they have the very same binder. */
type Binder =
  | { readonly kind: "value"; readonly inline?: Piece }
  | {
      readonly kind: "function";
      readonly fn: Fn;
      /** The names as they are where the function is defined. */
      readonly home: () => LexicalScope;
      /** Whether the evaluator holds the function in a variable, and which functions a call must pass to it. */
      readonly isInVariable: boolean;
      readonly passes: readonly Name[];
    };
export type LexicalScope = ReadonlyMap<Name, Binder>;

/** What naming needs of the translation of forms, which is in encode.ts. */
export interface FormEncoder {
  readonly writer: LispWriter;
  /** The evaluator's name for one of the program's. */
  readonly nameOf: (name: Name) => Name;
  /** Code that has the form's value. */
  value(form: Form, scope: LexicalScope): Piece;
  /** A function as a λ. `passes` are functions that it takes as its first arguments. */
  lambdaFor(fn: Fn, scope: LexicalScope, passes?: readonly Name[]): Piece;
  /** A function as `defun` and `labels` take it. */
  parametersAndBody(fn: Fn, scope: LexicalScope): Piece[];
}

/** A program in the evaluator's Lisp. */
export interface NamedProgram {
  /** Top-level forms, to be evaluated first. */
  readonly definitions: readonly SExpr[];
  /** What the environment should bind. */
  readonly entries: readonly (readonly [Name, Piece])[];
  readonly form: Piece;
}

interface NamedFunction {
  readonly name: Name;
  readonly fn: Fn;
}

/** The strongly connected components of the call graph, each after those that it calls. */
function recursiveGroups(functions: readonly NamedFunction[]): NamedFunction[][] {
  const link = linker(
    functions.map(({ name, fn }) => binding(name, fn)),
    NO_LIBRARY,
  );
  const reach = new Map(functions.map(({ name }) => [name, link([named(name)]).reached]));
  const reaches = (from: Name, to: Name): boolean => reach.get(from)?.has(to) ?? false;
  const groups: NamedFunction[][] = [];
  // A function reaches more than any function outside its group that it calls.
  for (const each of functions.toSorted((a, b) => (reach.get(a.name)?.size ?? 0) - (reach.get(b.name)?.size ?? 0))) {
    const own = groups.find(([first]) => first && reaches(first.name, each.name) && reaches(each.name, first.name));
    if (own) own.push(each);
    else groups.push([each]);
  }
  return groups;
}

/** A scope with some more functions in it, which can all see each other. */
export function withFunctions(
  outer: LexicalScope,
  functions: readonly NamedFunction[],
  { isInVariable = false, passes = [] as readonly Name[] } = {},
): LexicalScope {
  const scope = new Map(outer);
  for (const { name, fn } of functions)
    scope.set(name, { kind: "function", fn, home: () => scope, isInVariable, passes });
  return scope;
}

/** A program's form, with all its definitions named. With `fillsEnvironment`, they go in the environment. */
export function namedProgram({ form, alist }: Term, encoder: FormEncoder, fillsEnvironment = false): NamedProgram {
  const { writer, nameOf } = encoder;
  const functions = alist.flatMap(({ name, value: fn }) => (fn.kind === "constant" ? [] : [{ name, fn }]));
  const constants = alist.flatMap(({ name, value }) =>
    value.kind === "constant" ? [{ name, value, piece: () => encoder.value(value, new Map()) }] : [],
  );
  const outermost: LexicalScope = new Map(constants.map(({ name }) => [name, { kind: "value" }]));
  if (fillsEnvironment) {
    const scope = withFunctions(outermost, functions);
    const entries = [
      ...constants.map(({ name, value }) => [nameOf(name), value.value] as const),
      ...functions.map(({ name, fn }) => [nameOf(name), encoder.lambdaFor(fn, scope)] as const),
    ];
    return { definitions: [], entries, form: encoder.value(form, scope) };
  }
  const values = () => constants.map(({ name, piece }) => [nameOf(name), piece()] as const);
  if (!writer.has("define") && !writer.has("defun")) {
    const inner = namedAround(form, functions, outermost, encoder);
    return { definitions: [], entries: [], form: writer.bound(values(), inner) };
  }
  // A top-level function cannot see a λ's variables under lexical scope, so a constant is written where it is used.
  const isInline = writer.convention.scope !== "dynamic";
  const inlined = constants.map(({ name, piece }): [Name, Binder] => [name, { kind: "value", inline: piece() }]);
  const scope = withFunctions(isInline ? new Map(inlined) : outermost, functions);
  const definitions = functions.map(({ name, fn }) =>
    writer.has("defun")
      ? writer.builtIn("defun", nameOf(name), ...encoder.parametersAndBody(fn, scope))
      : writer.builtIn("define", nameOf(name), encoder.lambdaFor(fn, scope)),
  );
  return { definitions, entries: [], form: writer.bound(isInline ? [] : values(), encoder.value(form, scope)) };
}

/** A form, inside code that gives names to some functions. The functions may call each other. */
export function namedAround(
  form: Form,
  functions: readonly NamedFunction[],
  outer: LexicalScope,
  encoder: FormEncoder,
): Piece {
  const { writer, nameOf } = encoder;
  if (functions.length === 0) return encoder.value(form, outer);
  if (writer.has("labels") || writer.has("letrec")) {
    const scope = withFunctions(outer, functions);
    const isLabels = writer.has("labels");
    const written = functions.map(({ name, fn }) =>
      writer.list(nameOf(name), ...(isLabels ? encoder.parametersAndBody(fn, scope) : [encoder.lambdaFor(fn, scope)])),
    );
    return writer.builtIn(isLabels ? "labels" : "letrec", writer.list(...written), encoder.value(form, scope));
  }
  const isDynamic = writer.convention.scope === "dynamic";
  const [group = [], ...later] = isDynamic ? [functions] : recursiveGroups(functions);
  const isRecursive = group.some(({ fn }) => group.some(({ name }) => mentions(fn, name)));
  const passes = isRecursive && !isDynamic ? group.map(({ name }) => name) : [];
  const scope = withFunctions(outer, group, { isInVariable: true, passes });
  const written = group.map(
    ({ name, fn }) => [nameOf(name), writer.passed(encoder.lambdaFor(fn, scope, passes))] as const,
  );
  return writer.bound(written, namedAround(form, later.flat(), scope, encoder));
}

function mentions(fn: Fn, name: Name): boolean {
  const { freeFunctions, freeVariables } = usageOf(fn);
  return freeFunctions.has(name) || freeVariables.has(name);
}
