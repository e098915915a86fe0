// The static analysis that comes before code generation: which names need real dynamic bindings, and which of
// strategies.ts's techniques suit a function. It looks at the structure of code, and never at particular names.
// Its free names differ from those of translate/usage.ts in being per unit: a name that is bound outside a label, a μ
// or a function value is free inside it, because the unit may be entered under other bindings.
import {
  type Binding,
  type Call,
  type Constant,
  type Fn,
  type Form,
  type FunctionName,
  type Name,
  nodesOf,
  partsOf,
  type Recursion,
} from "../../syntax/tree.js";
import { usageOf } from "../../translate/usage.js";

/** Code that can be entered from more than one place: an entry of the alist, a label or μ, or a function value. */
export interface Unit {
  /** The form being run is a unit too, though nothing can enter it again. */
  readonly code: Fn | Form;
  /** The name by which it is entered. Inside it, that name means this unit until something rebinds it. */
  readonly self?: Name;
  /** A μ is entered anew on each recursive call, which costs a step that a label does not. */
  readonly isFixedPoint: boolean;
  readonly size: number;
  /** The names whose binders are not in this unit. */
  readonly free: Set<Name>;
  /** The units written inside this one. */
  readonly inner: Set<Unit>;
}

export class Analysis {
  private readonly entries: ReadonlyMap<Name, Binding>;
  readonly units = new Map<object, Unit>();
  /** The names that some λ, label or μ binds. */
  readonly bound = new Set<Name>();
  private readonly variables = new Set<Name>();
  private readonly labels = new Set<Name>();
  private hasFunarg = false;
  /** A name that is free somewhere and bound somewhere. Every other is a plain local, a direct call or a constant. */
  readonly dynamic: ReadonlySet<Name>;

  constructor(root: Fn | Form, alist: readonly Binding[]) {
    this.entries = new Map(alist.map((entry) => [entry.name, entry]));
    this.unit(root, root);
    for (const unit of this.units.values()) for (const name of unit.free) this.global(name);
    const free = [...this.units.values()].flatMap((unit) => [...unit.free]);
    this.dynamic = new Set(free.filter((name) => this.bound.has(name)));
  }

  /** What the program's alist binds a name to. */
  global(name: Name): Unit | Constant | undefined {
    const entry = this.entries.get(name);
    return entry && (entry.value.kind === "constant" ? entry.value : this.unit(entry, entry.value, name));
  }

  /** Whether a function can become a value: by being written as one, or by a variable finding it. */
  mayMakeFunction(): boolean {
    return this.hasFunarg || [...this.variables].some((name) => this.mayNameFunction(name));
  }

  /** Whether a label, a μ or the alist defines a function of this name. */
  mayNameFunction(name: Name): boolean {
    return this.labels.has(name) || (this.entries.get(name)?.value.kind ?? "constant") !== "constant";
  }

  /** Whether an entry of the alist takes no arguments and reaches no name that anything binds, so that it has one value. */
  isConstant({ code, self }: Unit): boolean {
    if (
      code.kind !== "lambda" ||
      code.params.length > 0 ||
      self === undefined ||
      this.entries.get(self)?.value !== code
    )
      return false;
    const reached = new Set([self]);
    for (const name of reached) {
      const entry = this.entries.get(name);
      if (!entry || this.bound.has(name)) return false;
      const { freeFunctions, freeVariables } = usageOf(entry);
      for (const free of [...freeFunctions, ...freeVariables]) reached.add(free);
    }
    return true;
  }

  ofRecursion(fn: Recursion): Unit {
    return this.unit(fn, fn.body, fn.name, fn.kind === "mu");
  }

  /** The unit of `code`, known by the node that holds it. */
  unit(holder: object, code: Fn | Form, self?: Name, isFixedPoint = false): Unit {
    let unit = this.units.get(holder);
    if (!unit) {
      unit = {
        code,
        ...(self !== undefined && { self }),
        isFixedPoint,
        size: nodesOf(code).length,
        free: new Set(),
        inner: new Set(),
      };
      this.units.set(holder, unit);
      this.scan(code, new Set(self === undefined ? [] : [self]), unit);
    }
    return unit;
  }

  private scan(node: Form | Fn, scope: ReadonlySet<Name>, unit: Unit): void {
    if (node.kind === "variable" || node.kind === "name") {
      if (!scope.has(node.name)) unit.free.add(node.name);
      if (node.kind === "variable" && (!scope.has(node.name) || node.name === unit.self)) this.variables.add(node.name);
    } else if (node.kind === "lambda") {
      for (const name of node.params) this.bound.add(name);
      this.scan(node.body, new Set([...scope, ...node.params]), unit);
    } else if (node.kind === "label" || node.kind === "mu") {
      this.bound.add(node.name);
      this.labels.add(node.name);
      unit.inner.add(this.ofRecursion(node));
    } else if (node.kind === "funarg") {
      this.hasFunarg = true;
      unit.inner.add(this.unit(node, node.fn));
    } else for (const part of partsOf(node)) this.scan(part, scope, unit);
  }

  /**
   * For a function that walks down a list, which parameter is the list: it calls itself last with a part of that one,
   * and with its other parameter, if any, unchanged. It must also be closed, so that its arguments decide its value and
   * its cost; and nothing that it calls may call it back, or it would be an evaluator rather than a lookup.
   */
  walkedParameter(unit: Unit): number | undefined {
    const fn = unit.code;
    if (fn.kind !== "lambda" || fn.params.length > 2) return undefined;
    const loops = lastCallsOfItself(unit);
    // A call in last place under a λ is a lap of the same loop, but its arguments may be anything.
    if (formsUnderLambdas(fn.body).some((e) => isCallOf(unit.self, e))) return undefined;
    const walks = (index: number): boolean =>
      loops.every(({ args }) => fn.params.every((name, i) => (i === index ? isPartOf : isJust)(args[i], name)));
    const index = fn.params.findIndex((_, i) => walks(i));
    return loops.length > 0 && index >= 0 && this.isClosedLeaf(unit) ? index : undefined;
  }

  /** Whether a function is closed, ever ends by calling itself, and is called back by nothing that it calls. */
  isSimpleLoop(unit: Unit): boolean {
    return lastCallsOfItself(unit).length > 0 && this.isClosedLeaf(unit);
  }

  /** Whether a function ever ends with `cons[e; f[…]]`, where `f` is itself. Such a list can be built front to back. */
  buildsList({ code, self }: Unit): boolean {
    return (
      code.kind === "lambda" &&
      tailForms(code.body).some((e) => consOntoCall(e)?.rest.fn.name === self && self !== undefined)
    );
  }

  private isClosedLeaf(root: Unit): boolean {
    const reached = new Set([root]);
    for (const unit of reached) {
      if ([...unit.free].some((name) => this.dynamic.has(name))) return false;
      for (const callee of [...unit.inner, ...[...unit.free].map((name) => this.global(name))]) {
        if (callee === root) return false;
        if (callee && "code" in callee) reached.add(callee);
      }
    }
    return true;
  }
}

const tailForms = (e: Form): Form[] =>
  e.kind === "conditional" ? e.clauses.flatMap(({ result }) => tailForms(result)) : [e];

/** The forms that are in last place by way of a λ, as `f[y]` is in `λ[[y]; f[y]][x]`. */
const formsUnderLambdas = (body: Form): Form[] =>
  tailForms(body).flatMap((e) =>
    e.kind === "call" && e.fn.kind === "lambda" ? [...tailForms(e.fn.body), ...formsUnderLambdas(e.fn.body)] : [],
  );

const isCallOf = (name: Name | undefined, e: Form): boolean =>
  e.kind === "call" && e.fn.kind === "name" && e.fn.name === name;

const lastCallsOfItself = ({ code, self }: Unit): Call[] =>
  (code.kind === "lambda" ? tailForms(code.body) : []).filter((e): e is Call => isCallOf(self, e));

const isJust = (e: Form | undefined, name: Name): boolean => e?.kind === "variable" && e.name === name;

const isPartOf = (e: Form | undefined, name: Name): boolean =>
  e?.kind === "call" &&
  e.fn.kind === "primitive" &&
  (e.fn.name === "CDR" || e.fn.name === "CAR") &&
  (isJust(e.args[0], name) || isPartOf(e.args[0], name));

/**
 * The arguments through which a function may recur as deep as a list is long, such as `length[cdr[l]]` in
 * `plus[1; length[cdr[l]]]`. Of several calls of itself, only the last counts, and only if it is a whole argument.
 */
export function recursiveArguments({ code, self }: Unit): Set<Form> {
  const counts = new Map<Form | Fn, number>();
  const callsIn = (node: Form | Fn): number => {
    if (node.kind === "name") return Number(node.name === self);
    const count = counts.get(node) ?? partsOf(node).reduce((sum, part) => sum + callsIn(part), 0);
    counts.set(node, count);
    return count;
  };
  const found = new Set<Form>();
  const search = (body: Form): void => {
    for (const e of tailForms(body)) {
      if (e.kind !== "call") continue;
      if (e.fn.kind === "lambda") search(e.fn.body);
      const recurring = e.args.filter((arg) => callsIn(arg) > 0);
      const last = recurring.at(-1);
      if (last === undefined) continue;
      const isOnlyCall = recurring.length === 1 && callsIn(last) === 1;
      if (!isOnlyCall && !isCallOf(self, last)) continue;
      found.add(last);
      search(last);
    }
  };
  if (code.kind === "lambda") search(code.body);
  return found;
}

/** The parts of `cons[first; f[…]]`. */
export function consOntoCall(e: Form): { first: Form; rest: Call & { fn: FunctionName } } | undefined {
  if (e.kind !== "call" || e.fn.kind !== "primitive" || e.fn.name !== "CONS") return undefined;
  const [first, rest, surplus] = e.args;
  return first && !surplus && rest?.kind === "call" && rest.fn.kind === "name"
    ? { first, rest: { ...rest, fn: rest.fn } }
    : undefined;
}
