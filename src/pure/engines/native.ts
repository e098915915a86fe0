// McCarthy's apply, eval, evcon and evlis, on coded S-expressions and a real alist.
// It lies beside corpus/interpreters/int.mx, clause for clause. Like int, it cannot tell a function from a list.
//
// The last parameter, `at`, is only for messages: it is the cell that holds the expression at hand.
import { type Atom, cons, isAtom, list, NIL, type Pair, type SExpr, split } from "../../core/data/sexpr.js";
import { isNumeral } from "../../core/text/cursor.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import { isString } from "../syntax/atoms.js";
import { ARITY, isPrimitive, type Primitive } from "../syntax/tree.js";
import { codeAlist, codeAll, type Origins } from "../translate/code.js";
import { arithmetic } from "./arithmetic.js";
import { type Reason, stuck } from "./outcome.js";
import type { Engine } from "./run.js";
import { LENIENT_DEFAULTS } from "./value.js";

export const native: Engine = ({ form, alist, dialect }, run) => {
  const { lenient, funarg } = dialect;

  function apply(fn: SExpr, x: SExpr, a: SExpr, at: SExpr): SExpr {
    if (isAtom(fn)) {
      if (isPrimitive(fn, dialect)) return primitive(fn, x, at);
      // f
      const entry = assoc(fn, a) ?? fail({ kind: "unbound-function", name: fn }, at);
      run.enter({ name: fn, span: spanOf(at) }, split(x).items);
      return run.leave(apply(entry.cdr, x, a, entry));
    }
    if (fn.car === "LAMBDA") {
      // (LAMBDA (X …) e)
      const bound = pairlis(cadr(fn, at), x, a, at);
      run.step();
      return evaluate(caddr(fn, at), bound, cddr(fn, at));
    }
    if (fn.car === "LABEL") {
      // (LABEL F fn)
      run.step();
      return apply(caddr(fn, at), x, cons(entryFor(cadr(fn, at), caddr(fn, at)), a), cddr(fn, at));
    }
    // (FUNARG fn a)
    if (funarg && fn.car === "FUNARG") return apply(cadr(fn, at), x, caddr(fn, at), at);
    return fail({ kind: "not-a-function", value: fn }, at);
  }

  /** `eval`, which JavaScript reserves. */
  function evaluate(e: SExpr, a: SExpr, at: SExpr): SExpr {
    run.tick();
    if (isAtom(e)) return assoc(e, a)?.cdr ?? unbound(e, at); // X
    if (e.car === "QUOTE") return cadr(e, at); // (QUOTE A)
    if (e.car === "COND") return evcon(e.cdr, a, at); // (COND (p e) …)
    if (funarg && e.car === "FUNCTION") return list(["FUNARG", cadr(e, at), a]); // (FUNCTION fn)
    return apply(e.car, evlis(e.cdr, a), a, e); // (fn e …)
  }

  function evcon(c: SExpr, a: SExpr, at: SExpr): SExpr {
    if (c === NIL) return lenient ? NIL : fail({ kind: "no-true-test" }, at);
    const clause = car(c, at);
    return isTrue(evaluate(car(clause, at), a, clause), clause)
      ? evaluate(cadr(clause, at), a, cdr(clause, at))
      : evcon(cdr(c, at), a, at);
  }

  function evlis(m: SExpr, a: SExpr): SExpr {
    return m === NIL ? NIL : cons(evaluate(car(m, m), a, m), evlis(cdr(m, m), a));
  }

  function pairlis(names: SExpr, x: SExpr, a: SExpr, at: SExpr): SExpr {
    const { items, tail } = split(names);
    if (tail !== NIL) car(tail, at);
    const values = argumentsFor(items.length, x, at);
    return list(
      items.map((name, i) => entryFor(name, values[i] ?? NIL)),
      a,
    );
  }

  const rebound = new Set<SExpr>();
  function entryFor(name: SExpr, value: SExpr): Pair {
    rebound.add(name);
    return cons(name, value);
  }

  function assoc(name: Atom, a: SExpr): Pair | undefined {
    // A name that nothing has rebound can only be among the program's own entries, however deep the recursion is.
    for (let rest = funarg || rebound.has(name) ? a : programAlist; !isAtom(rest); rest = rest.cdr) {
      if (!isAtom(rest.car) && rest.car.car === name) return rest.car;
    }
    return undefined;
  }

  function primitive(fn: Primitive, args: SExpr, at: SExpr): SExpr {
    const [x = NIL, y = NIL] = argumentsFor(ARITY[fn], args, at);
    switch (fn) {
      case "CAR":
        return car(x, at);
      case "CDR":
        return cdr(x, at);
      case "CONS":
        return cons(x, y);
      case "ATOM":
        return truth(isAtom(x));
      case "EQ":
        if (!lenient && !(isAtom(x) && isAtom(y))) fail({ kind: "eq-of-pair", pair: isAtom(x) ? y : x }, at);
        return truth(isAtom(x) && x === y);
      case "NUMBERP":
        return truth(isAtom(x) && isNumeral(x));
      case "STRINGP":
        return truth(isString(x));
      case "FUNCTIONP":
        return truth(!isAtom(x) && x.car === "FUNARG");
      case "ERROR":
        return fail({ kind: "error", value: x }, at);
      default: {
        const result = arithmetic(fn, x, y, run, (reason) => fail(reason, at));
        return typeof result === "boolean" ? truth(result) : result;
      }
    }
  }

  // Where the dialects differ.
  const car = (x: SExpr, at: SExpr): SExpr => (isAtom(x) ? partOfAtom("CAR", x, at) : x.car);
  const cdr = (x: SExpr, at: SExpr): SExpr => (isAtom(x) ? partOfAtom("CDR", x, at) : x.cdr);
  const cadr = (x: SExpr, at: SExpr): SExpr => car(cdr(x, at), at);
  const cddr = (x: SExpr, at: SExpr): SExpr => cdr(cdr(x, at), at);
  const caddr = (x: SExpr, at: SExpr): SExpr => car(cddr(x, at), at);
  const partOfAtom = (primitive: "CAR" | "CDR", atom: Atom, at: SExpr): SExpr =>
    lenient && atom === NIL ? NIL : fail({ kind: "part-of-atom", primitive, atom }, at);
  const falsehood = lenient ? NIL : "F";
  const truth = (holds: boolean): Atom => (holds ? "T" : falsehood);
  const isTrue = (value: SExpr, at: SExpr): boolean =>
    lenient ? value !== NIL : value === "T" || (value !== "F" && fail({ kind: "not-a-truth-value", value }, at));
  const unbound = (name: Atom, at: SExpr): SExpr =>
    (lenient ? LENIENT_DEFAULTS.get(name) : undefined) ?? fail({ kind: "unbound-variable", name }, at);

  function argumentsFor(needed: number, x: SExpr, at: SExpr): SExpr[] {
    const { items } = split(x);
    if (items.length < needed && !lenient) fail({ kind: "argument-count", needed, given: items.length }, at);
    return items;
  }

  // Places. Code that came from a constant has none, so it borrows that of the nearest call.
  const origins: Origins = new Map();
  const spanOf = (at: SExpr): Span => (isAtom(at) ? undefined : origins.get(at)?.span) ?? NOWHERE;
  function fail(reason: Reason, at: SExpr): never {
    const spans = [spanOf(at), run.calls.open.findLast(({ site }) => site.span !== NOWHERE)?.site.span];
    stuck(reason, spans.find((span) => span !== NOWHERE) ?? form.span);
  }

  const top = codeAll([form], origins);
  const programAlist = codeAlist(alist, origins);
  return evaluate(car(top, top), programAlist, top);
};
