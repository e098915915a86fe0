// Writes a program of pure LISP in an evaluator's Lisp, or says what that Lisp lacks for it. The encoded program has the
// value that the original has. Where the original has none, the evaluator may still give one.
//
// This file translates forms and functions, and naming.ts gives names to the program's definitions.
import { NIL, type SExpr } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { freshNames } from "../../core/names.js";
import { spell } from "../syntax/print-m.js";
import {
  ARITY,
  type Call,
  type Conditional,
  call,
  constant,
  type Fn,
  type Form,
  type Lambda,
  lambda,
  type Name,
  named,
  variable,
} from "../syntax/tree.js";
import type { Origins } from "../translate/code.js";
import { Needs } from "../translate/needs.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";
import type { Convention } from "./convention.js";
import {
  type FormEncoder,
  type LexicalScope,
  type NamedProgram,
  namedAround,
  namedProgram,
  withFunctions,
} from "./naming.js";
import { hasDottedPair, reachedPart, valueKindsOf } from "./prepare.js";
import { isPredicate, type PrimitiveCall, primitiveTest, primitiveValue } from "./primitives.js";
import { codeOf, isMarked, LispWriter, negated, type Piece, type Test } from "./writer.js";

export interface EncodeOptions {
  /** Whether the evaluator may treat a name specially. Such a name is replaced by a fresh one. */
  readonly isReserved: (name: Name) => boolean;
  /** Whether the definitions can go in the environment. */
  readonly fillsEnvironment?: boolean;
  /** Whether the evaluator is expected to do as Gordon's semantics does, so that nothing is refused on its behalf. */
  readonly isHeldToGordon?: boolean;
  /** Whether to write the definitions that the form does not reach, too. */
  readonly keepsUnreached?: boolean;
  readonly origins?: Origins | undefined;
}

export interface Encoded extends NamedProgram {
  /** The program that was encoded, of whose nodes `origins` speaks. */
  readonly program: Term;
}

/** Throws `Inexpressible`. */
export function encode(term: Term, convention: Convention, options: EncodeOptions): Encoded {
  const program = reachedPart(term, convention.spelling.null !== undefined, options.keepsUnreached);
  return { program, ...namedProgram(program, new Encoder(program, convention, options), options.fillsEnvironment) };
}

/** Following more aliases than this, as in `f = g` and `g = f`, leads to no function. */
const MOST_ALIASES = 20;

class Encoder implements FormEncoder {
  readonly writer: LispWriter;
  private readonly needs: Needs;
  private readonly kinds;
  readonly nameOf: (name: Name) => Name;

  constructor(
    private readonly program: Term,
    private readonly convention: Convention,
    private readonly options: EncodeOptions,
  ) {
    const usages = [program.form, ...program.alist].map(usageOf);
    const fresh = freshNames([...namesIn(usages, "variables"), ...namesIn(usages, "functions")], options.isReserved);
    const freshFor = (name: Name): Name => fresh(`MY${name.replace(/[^A-Z]/g, "")}`);
    this.nameOf = memoised((name: Name) => (options.isReserved(name) ? freshFor(name) : name));
    this.writer = new LispWriter(convention, fresh, options.origins);
    this.writer.span = program.form.span;
    this.needs = new Needs(program.alist, [program.form]);
    this.kinds = valueKindsOf(program);
  }

  /** How many arguments a function takes, if that can be seen. */
  private arityOf(fn: Fn, scope: LexicalScope, aliases = 0): number | undefined {
    if (fn.kind === "primitive") return ARITY[fn.name];
    if (fn.kind === "lambda") return fn.params.length;
    if (fn.kind !== "name") return this.arityOf(fn.body, scope, aliases);
    const binder = scope.get(fn.name);
    if (binder?.kind !== "function" || aliases > MOST_ALIASES) return undefined;
    return this.arityOf(binder.fn, binder.home(), aliases + 1);
  }

  /** Any function as a λ, by η-expansion: `car` is `λ[[v]; car[v]]`. */
  private expanded(fn: Fn, scope: LexicalScope): Lambda {
    if (fn.kind === "lambda") return fn;
    const params = this.freshParameters(fn, scope);
    return lambda(
      params,
      call(
        fn,
        params.map((name) => variable(name)),
        fn.span,
      ),
      fn.span,
    );
  }

  private freshParameters(fn: Fn, scope: LexicalScope): Name[] {
    const length =
      this.arityOf(fn, scope) ?? this.writer.lacks("a way to name a function whose parameters are unknown");
    return Array.from({ length }, () => this.writer.fresh("V"));
  }

  /** The evaluator's names for a λ's parameters, and the λ's body. */
  private opened({ params, body }: Lambda, outer: LexicalScope): { params: Name[]; body: Piece } {
    const scope = new Map(outer);
    for (const name of params) scope.set(name, { kind: "value" });
    // Of two parameters with one name the first wins, where most Lisps refuse them.
    const isHidden = (name: Name, i: number): boolean => params.indexOf(name) < i && !this.options.isHeldToGordon;
    const names = params.map((name, i) => (isHidden(name, i) ? this.writer.fresh("V") : this.nameOf(name)));
    return { params: names, body: this.value(body, scope) };
  }

  parametersAndBody(fn: Fn, scope: LexicalScope): Piece[] {
    const { params, body } = this.opened(this.expanded(fn, scope), scope);
    return [this.writer.list(...params), body];
  }

  lambdaFor(fn: Fn, scope: LexicalScope, passes: readonly Name[] = []): Piece {
    const { params, body } = this.opened(this.expanded(fn, scope), scope);
    return { code: this.writer.lambda([...passes.map(this.nameOf), ...params], body), node: fn };
  }

  /** Does some work on a node, so that a message about a lack points at that node. */
  private at<T>({ span }: Form, work: () => T): T {
    const outer = this.writer.span;
    if (!span.source.isBundled && span.end > span.start) this.writer.span = span;
    const result = work();
    this.writer.span = outer;
    return result;
  }

  value(e: Form, scope: LexicalScope): Piece {
    const { writer } = this;
    return this.at(e, (): Piece => {
      switch (e.kind) {
        case "constant":
          if (!this.convention.dottedPairs && hasDottedPair(e.value)) writer.lacks("dotted pairs");
          return { code: codeOf(writer.quoted(e.value)), node: e };
        case "variable": {
          const binder = scope.get(e.name);
          if (binder?.kind === "function") return this.functionValue(named(e.name, e.span), true, scope);
          return binder?.inline ?? { code: this.nameOf(e.name), node: variable(this.nameOf(e.name), e.span) };
        }
        case "funarg":
          return this.functionValue(e.fn, e.closed, scope);
        case "conditional":
          return standingFor(
            e,
            this.conditional(e, scope, (result) => this.value(result, scope)),
          );
        case "call":
          return standingFor(e, this.call(e, scope));
      }
    });
  }

  private get falsehood(): SExpr {
    return this.program.dialect.lenient ? NIL : "F";
  }

  private conditional({ clauses }: Conditional, scope: LexicalScope, result: (form: Form) => Piece): Piece {
    const last = clauses.at(-1);
    const hasDefault = clauses.length > 1 && last?.test.kind === "constant" && last.test.value === "T";
    const tested = hasDefault ? clauses.slice(0, -1) : clauses;
    const written = tested.map((clause) => [this.test(clause.test, scope), result(clause.result)] as const);
    if (hasDefault) return this.writer.conditional(written, result(last.result));
    return this.writer.conditional(written, this.program.dialect.lenient ? result(constant(NIL)) : undefined);
  }

  /** Code that is true as a test just when the form is. */
  private test(e: Form, scope: LexicalScope): Test {
    const { writer } = this;
    const { lenient } = this.program.dialect;
    return this.at(e, (): Test => {
      if (e.kind === "constant" && e.value === this.falsehood) return writer.alwaysFalse;
      if (e.kind === "constant" && (lenient || e.value === "T")) return writer.alwaysTrue;
      if (e.kind === "conditional")
        return {
          piece: standingFor(
            e,
            this.conditional(e, scope, (result) => writer.positive(this.test(result, scope))),
          ),
        };
      if (e.kind === "call" && e.fn.kind === "primitive" && isPredicate(e.fn.name)) {
        const test = primitiveTest(this.primitiveCall(e, scope), this.program.dialect, this.kinds, writer);
        return { ...test, piece: standingFor(e, test.piece) };
      }
      const value = this.value(e, scope);
      const { truth, traits } = this.convention;
      const hasSameTruth = lenient ? traits.emptyListAsTest === "false" && truth.false === "()" : truth.false === "f";
      if (hasSameTruth) return { piece: value };
      return lenient ? negated(writer.isNull(value)) : { piece: writer.builtIn("eq", value, writer.quoted("T")) };
    });
  }

  /** A call's arguments. In the lenient dialect a missing argument is NIL. */
  private argumentsOf({ fn, args }: Call, scope: LexicalScope): Form[] {
    const arity = this.arityOf(fn, scope) ?? args.length;
    const mayIgnore = fn.kind !== "primitive" && this.convention.traits.surplusArgument === "ignored";
    if (args.length > arity && !mayIgnore && !this.options.isHeldToGordon)
      this.writer.lacks("a way to ignore a surplus argument");
    const missing = this.program.dialect.lenient ? Math.max(0, arity - args.length) : 0;
    return [...args, ...Array<Form>(missing).fill(constant(NIL))];
  }

  private primitiveCall(e: Call, scope: LexicalScope): PrimitiveCall {
    const forms = this.argumentsOf(e, scope);
    const { name } = e.fn as Extract<Fn, { kind: "primitive" }>;
    return { name, forms, args: forms.map((form) => this.value(form, scope)) };
  }

  private call(e: Call, scope: LexicalScope): Piece {
    const { writer, nameOf } = this;
    const { fn } = e;
    if (fn.kind === "primitive") {
      if (!isPredicate(fn.name)) return primitiveValue(this.primitiveCall(e, scope), this.program.dialect, writer);
      const test = this.test(e, scope);
      const { truth } = this.convention;
      const givesOurTruth = truth.true === "t" && truth.false === (this.falsehood === NIL ? "()" : "f");
      if (givesOurTruth && !test.isNegated) return test.piece;
      return writer.conditional([[test, writer.quoted("T")]], writer.quoted(this.falsehood));
    }
    const args = this.argumentsOf(e, scope).map((arg) => this.value(arg, scope));
    if (fn.kind === "lambda") return writer.applied(this.lambdaFor(fn, scope), args);
    if (fn.kind !== "name") return writer.applied({ code: this.labelled(fn.name, fn.body, scope), node: fn }, args);
    const binder = scope.get(fn.name);
    const head: Piece = { code: nameOf(fn.name), node: named(nameOf(fn.name), fn.span) };
    if (binder?.kind !== "function") {
      const runsConstants = binder !== undefined && !this.program.dialect.funarg;
      if (runsConstants && this.convention.passing !== "quoted") writer.lacks("a way to call a list as a function");
      return writer.appliedVariable(head, args);
    }
    this.demandSameBindings(binder.fn, binder.home(), scope);
    if (!binder.isInVariable) return writer.applied(head, args);
    return writer.appliedVariable(head, [...binder.passes.map(nameOf), ...args]);
  }

  /** `label[name; fn]`, as the head of a call. */
  private labelled(name: Name, fn: Fn, outer: LexicalScope): SExpr {
    const { writer } = this;
    const label = (): SExpr =>
      writer.builtIn("label", this.nameOf(name), this.lambdaFor(fn, withFunctions(outer, [{ name, fn }])));
    // Some evals evaluate the arguments inside the label, which matters only if the label hides another binding.
    if (writer.has("label") && (!outer.has(name) || this.options.isHeldToGordon)) return label();
    // The arguments must be evaluated outside the label, so a λ takes them first.
    const params = this.freshParameters(fn, outer);
    if (writer.has("label")) return writer.lambda(params, writer.applied(label(), params));
    const inner = call(
      named(name),
      params.map((param) => variable(param)),
    );
    return writer.lambda(params, namedAround(inner, [{ name, fn }], outer, this));
  }

  /** Under lexical scope, a function sees the names of its `home`. The program expects it to see those of its `caller`. */
  private demandSameBindings(fn: Fn, home: LexicalScope, caller: LexicalScope): void {
    if (this.convention.scope === "dynamic" || this.options.isHeldToGordon) return;
    const name = this.needs.of(fn).find((each) => home.get(each) !== caller.get(each));
    if (name !== undefined)
      this.writer.lacks(`dynamic binding, by which this call is to see its caller's ${spell(name)}`);
  }

  /** A function as a value. A closed function keeps its bindings, and a quoted one takes those of its caller. */
  private functionValue(fn: Fn, isClosed: boolean, scope: LexicalScope): Piece {
    const [free] = this.needs.of(fn);
    if (free !== undefined && this.convention.scope !== (isClosed ? "lexical" : "dynamic")) {
      const what = isClosed
        ? "closures, by which this function is to keep"
        : "dynamic binding, by which this function is to see";
      this.writer.lacks(`${what} ${spell(free)}`);
    }
    return this.writer.passed(this.lambdaFor(fn, scope));
  }
}

/** Marks code as standing for a node. A constant keeps its own mark, by which the specialiser knows it for data. */
function standingFor(node: Form, piece: Piece): Piece {
  return isMarked(piece) && piece.node.kind === "constant" ? piece : { code: codeOf(piece), node };
}
