// A shadow evaluator: it runs the translated term again, on the values of values.ts and with the operations of
// differences.ts, to learn what Scheme or Common Lisp would have given. It is no engine, and its value is only quoted.
import { isAtom, NIL } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import type { Span } from "../../core/text/source.js";
import { applyPrimitive } from "../engines/value.js";
import { ARITY, type Constant, type Fn, type Form, type Lambda, type PrimitiveFn } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { type Differences, RealError } from "./differences.js";
import * as values from "./values.js";
import { atomOf, Cell, Closure, EMPTY, itemsOf, listOf, type Value, type Variables } from "./values.js";

/** Thrown when the budget is spent, or the term does something that this evaluator does not follow. */
export class GaveUp {}

/** The calls that one evaluation may make. They take about a tenth of a second. */
const BUDGET = 200_000;
/** Arithmetic on longer numerals takes too long to be counted as one call. */
const MOST_DIGITS = 2000;
/** The library's `variadic` has this many parameters for arguments. */
const MOST_PASSED = 8;

const SELECTOR = /^(?:c[ad]+r|first|second|third|fourth|fifth|rest|last|list-ref|list-tail|take|drop|stream-car)$/;
/** Functions of the library whose NIL is Scheme's empty list, and those whose NIL is `#f`. */
const GIVES_LIST =
  /^(?:APPEND|APPEND-MAP|REVERSE|MAPCAR|MAP-LISTS|FILTER|REMOVE|REMOVE-IF|REMOVE-LEFTMOST|TAKE|IOTA|RANGE|MAKE-LIST)$/;
const GIVES_TRUTH = /\?$|^(?:[<>=]+|mem[qv]|member|ass[qv]|assoc|any|every|ormap|andmap|findf?)$/;
/** The loops of Common Lisp that assign to one variable, and do not bind it afresh. */
const LOOP = /^(?:do\*?|dotimes|loop)$/;

/** The loops under way in the current function, innermost first, each with the variables of its current iteration. */
interface Loops {
  readonly fn: Lambda;
  readonly variables: readonly Variables[];
  readonly outer: Loops | undefined;
}

interface Context {
  readonly variables: Variables | undefined;
  /** The latest call that the user wrote. A difference inside the library is reported there. */
  readonly site: Span;
  readonly loops: Loops | undefined;
}

/** A form still to be evaluated. Returning one makes a tail call, so that a long loop needs no stack (a trampoline). */
class Pending {
  constructor(
    readonly form: Form,
    readonly context: Context,
  ) {}
}
type Result = Value | Pending;

const isUsers = ({ source }: Span): boolean => !source.isBundled;
const isList = ({ source, start }: Span): boolean => source.text[start] === "(" || source.text[start] === "[";
const isSamePlace = (a: Span, b: Span): boolean => a.start === b.start && a.end === b.end;

function find(name: string, variables: Variables | undefined): Variables | undefined {
  let found = variables;
  while (found && found.name !== name) found = found.outer;
  return found;
}

export function evaluate({ form, alist, dialect }: Term, real: Differences): Value {
  const globals = new Map(alist.toReversed().map(({ name, value }) => [name, value]));
  const computed = new Map<string, Value>();
  const empty = real.isScheme ? EMPTY : NIL;
  const constant = memoised((node: Constant) =>
    real.isScheme && isUsers(node.span) ? values.schemeConstant(node) : values.commonConstant(node.value),
  );
  let calls = 0;

  function giveUp(): never {
    throw new GaveUp();
  }

  function finished(result: Result): Value {
    let latest = result;
    while (latest instanceof Pending) latest = step(latest.form, latest.context);
    return latest;
  }

  const valueIn = (e: Form, context: Context): Value => finished(step(e, context));

  function step(e: Form, context: Context): Result {
    switch (e.kind) {
      case "constant":
        return isUsers(e.span) || !isAtom(e.value) ? constant(e) : e.value;
      case "variable":
        return variable(e.name, e.span, context);
      case "funarg":
        return e.closed ? new Closure(e.fn, context.variables) : giveUp();
      case "conditional":
        for (const { test, result } of e.clauses) if (holds(test, context)) return new Pending(result, context);
        return NIL;
      case "call": {
        const args = e.args.map((arg) => {
          const value = valueIn(arg, context);
          // The translation ends the lists that it builds with a NIL that has the place of the whole call.
          return value === NIL && arg.kind === "constant" && isSamePlace(arg.span, e.span) && e.fn.kind !== "lambda"
            ? empty
            : value;
        });
        if (e.fn.kind !== "name" || args.length > 0 || isList(e.span) || !isUsers(e.span))
          return apply(e.fn, args, context, e.span);
        // A global's value is a call here, but the real language computes it once, so it is always the same object.
        const value = computed.get(e.fn.name) ?? finished(apply(e.fn, args, context, e.span));
        if (!find(e.fn.name, context.variables)) computed.set(e.fn.name, value);
        return value;
      }
    }
  }

  function variable(name: string, span: Span, { variables }: Context): Value {
    const bound = find(name, variables);
    if (!bound) {
      const global = globals.get(name) ?? giveUp();
      return global.kind === "constant" ? constant(global) : new Closure(global, variables);
    }
    let latest = bound.slot;
    for (; latest.next; calls++) latest = latest.next;
    if (latest.value !== bound.slot.value) {
      const advice = "here each iteration has its own variable; if that is meant, bind a copy with let";
      real.note(span, "all closures made in a loop share its variable, and see its latest value", advice);
    }
    return latest.value;
  }

  /** Only the user's own tests follow Scheme's rule. The library's and the translation's take any NIL for false. */
  function holds(test: Form, context: Context): boolean {
    const value = valueIn(test, context);
    if (atomOf(value) !== NIL) return true;
    if (isUsers(test.span)) {
      const isTemporary =
        test.kind === "variable" && isList(test.span) && !/^(?:or|cond)$/.test(real.wordAt(test.span));
      return !isTemporary && real.isTrue(value, test.span);
    }
    const callsParameter = test.kind === "call" && test.fn.kind === "name" && find(test.fn.name, context.variables);
    return Boolean(callsParameter) && real.isTrue(value, context.site);
  }

  /** Applies `fn`, in a call that is written at `at`. */
  function apply(fn: Fn, args: readonly Value[], context: Context, at: Span): Result {
    if (++calls + real.compared > BUDGET) giveUp();
    const site = isUsers(fn.span) ? fn.span : context.site;
    switch (fn.kind) {
      case "primitive":
        if (isUsers(fn.span) && fn.name !== "ERROR") countArguments(ARITY[fn.name], args, at, site);
        return primitive(fn, args, site);
      case "lambda":
        if (isUsers(fn.span) && isList(fn.span)) countArguments(fn.params.length, args, at, context.site);
        return new Pending(fn.body, bind(fn, args, context));
      case "label":
      case "mu": {
        const variables = { name: fn.name, slot: { value: NIL as Value }, outer: context.variables };
        variables.slot.value = new Closure(fn.body, variables);
        return apply(fn.body, args, { ...context, variables }, at);
      }
      case "name": {
        const here = { variables: context.variables, site, loops: context.loops };
        const bound = find(fn.name, context.variables);
        if (bound) return applyValue(bound.slot.value, args, here, at);
        const global = globals.get(fn.name);
        if (!global || global.kind === "constant") return giveUp();
        if (!isUsers(global.span)) return library(fn.name, global, args, here, isUsers(fn.span));
        if (global.kind === "lambda" && LOOP.test(real.wordAt(global.span)) && real.isCommon)
          return new Pending(global.body, iterate(global, args, here));
        return apply(global, args, { variables: context.variables, site, loops: undefined }, at);
      }
    }
  }

  function applyValue(callee: Value, args: readonly Value[], { site }: Context, at: Span, isSpread = false): Result {
    if (!(callee instanceof Closure)) return giveUp();
    const context = { variables: callee.variables, site, loops: undefined };
    if (!callee.isVariadic) return apply(callee.fn, args, context, at);
    // A wrapper that the translation wrote pads the arguments, so only a written call can be counted.
    if (isUsers(at) && !isList(at) && args.length >= MOST_PASSED) giveUp();
    if (!isSpread && (args.length > MOST_PASSED || atomOf(args.at(-1) ?? "T") === NIL)) {
      const advice = "as a value, such a function takes at most eight here, and no final NIL; call it through apply";
      real.note(site, "a function of any number of arguments gets all of these", advice);
    }
    return apply(callee.fn, [listOf(args, empty)], context, at);
  }

  function countArguments(needed: number, args: readonly Value[], at: Span, site: Span): void {
    const isPadded = args.length >= MOST_PASSED && !(isUsers(at) && isList(at));
    if (args.length === needed || isPadded || !(real.isScheme || real.isCommon)) return;
    throw new RealError({
      span: isUsers(at) ? at : site,
      what: `it is an error to give ${args.length} argument${args.length === 1 ? "" : "s"} to a function that takes ${needed}`,
      advice: "here a missing argument is NIL, and a surplus one is dropped",
    });
  }

  function bind({ params }: Lambda, args: readonly Value[], { variables: outer, site, loops }: Context): Context {
    let variables = outer;
    for (const [i, name] of params.entries())
      variables = { name, slot: { value: args[i] ?? NIL }, outer: without(name, variables) };
    return { variables, site, loops };
  }

  /** Drops a binding that is about to be hidden, so that a lookup does not get slower as a recursion gets deeper. */
  function without(name: string, variables: Variables | undefined): Variables | undefined {
    if (!variables || variables.name === name) return variables?.outer;
    const outer = without(name, variables.outer);
    return outer === variables.outer ? variables : { ...variables, outer };
  }

  /** Starts an iteration of a loop, and links each variable of the iteration before to its successor. */
  function iterate(fn: Lambda, args: readonly Value[], context: Context): Context {
    const inner = bind(fn, args, context);
    const variables = fn.params.flatMap((name) => find(name, inner.variables) ?? []);
    const ended: Variables[] = [];
    for (let loop = context.loops; loop; loop = loop.outer) {
      ended.push(...loop.variables);
      if (loop.fn !== fn) continue;
      for (const old of ended) old.slot.next = variables.find(({ name }) => name === old.name)?.slot;
      return { ...inner, loops: { fn, variables, outer: loop.outer } };
    }
    return { ...inner, loops: { fn, variables, outer: context.loops } };
  }

  function library(name: string, fn: Fn, args: readonly Value[], context: Context, isWritten: boolean): Result {
    const [x = NIL, y = NIL] = args;
    const { site } = context;
    if (name === "EQUAL") return real.truth(real.matches(x, y, site));
    if (name === "APPLY-TO") return applyValue(x, itemsOf(y), context, site, true);
    if (name === "VARIADIC" && x instanceof Closure) return new Closure(x.fn, x.variables, true);
    if (name === "IDENTITY" && x instanceof Cell && real.wordAt(site).includes("copy"))
      return listOf(itemsOf(x), empty);
    const isScheme = isWritten && real.isScheme;
    const answer = isScheme ? real.classify(x, site) : undefined;
    if (answer !== undefined) return real.truth(answer);
    if (name === "NULL") return real.truth(atomOf(x) === NIL);
    if (!isScheme) return apply(fn, args, context, fn.span);
    const value = finished(apply(fn, args, context, fn.span));
    if (value !== NIL && value !== "T") return value;
    if (GIVES_TRUTH.test(real.wordAt(site))) return real.truth(value === "T");
    return value === NIL && GIVES_LIST.test(name) ? EMPTY : value;
  }

  function primitive(fn: PrimitiveFn, args: readonly Value[], site: Span): Value {
    const [x = NIL, y = NIL] = args;
    const atom = atomOf(x);
    switch (fn.name) {
      case "CAR":
      case "CDR":
        if (x instanceof Cell) return fn.name === "CAR" ? x.car : x.cdr;
        if (atom !== NIL) giveUp();
        if (!real.isScheme || !SELECTOR.test(real.wordAt(site))) return NIL;
        throw new RealError({
          span: site,
          what: `it is an error for ${real.wordAt(site)} to go past the end of a list`,
          advice: "here the car and the cdr of NIL are NIL",
        });
      case "CONS":
        return new Cell(x, y === NIL && !isUsers(fn.span) ? empty : y);
      case "EQ":
        return real.truth(real.same(x, y, site));
      case "ATOM":
        return real.truth(atom !== undefined);
      case "FUNCTIONP":
        return real.truth(x instanceof Closure);
      case "ERROR":
        return giveUp();
      default: {
        if (atom === undefined) return /^(?:NUMBERP|STRINGP)$/.test(fn.name) ? real.truth(false) : giveUp();
        const other = atomOf(y) ?? giveUp();
        if (atom.length + other.length > MOST_DIGITS) giveUp();
        const result = applyPrimitive(fn, [atom, other], dialect) as string;
        return result === "T" || result === NIL ? real.truth(result === "T") : result;
      }
    }
  }

  return valueIn(form, { variables: undefined, site: form.span, loops: undefined });
}
