// Writes the constructs of an evaluator's Lisp: quotations, λs, calls, tests and conditionals. It knows the convention,
// and nothing of the program that is being encoded.
//
// Predicates are used only as tests, so the evaluator's own truth values never need to be decoded.
import { cons, isAtom, NIL, Pair, type SExpr } from "../../core/data/sexpr.js";
import { diagnostic, InputError } from "../../core/text/diagnostic.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import { constant, type Fn, type Form, type Name } from "../syntax/tree.js";
import type { Origins } from "../translate/code.js";
import { type Construct, type Convention, ESSENTIAL_IN_WORDS, type Essential } from "./convention.js";
import { template } from "./templates.js";

/** The program cannot be written in the evaluator's Lisp. `lacks` completes the sentence "it lacks …". */
export class Inexpressible extends InputError {
  constructor(
    readonly lacks: string,
    readonly span: Span,
  ) {
    super([diagnostic("error", span, `the evaluator lacks ${lacks}`)]);
  }
}

/** Some code, with the node of the program that it stands for, if it stands for one. */
export type Piece = SExpr | MarkedPiece;
interface MarkedPiece {
  readonly code: SExpr;
  readonly node: Form | Fn;
}

export const isMarked = (piece: Piece): piece is MarkedPiece => !isAtom(piece) && !(piece instanceof Pair);

export const codeOf = (piece: Piece): SExpr => (isMarked(piece) ? piece.code : piece);

/** Code that can be the test of a conditional. If it `isNegated`, it is true when what is asked about is not so. */
export interface Test {
  readonly piece: Piece;
  readonly isNegated?: boolean;
}

export const negated = ({ piece, isNegated }: Test): Test => ({ piece, isNegated: !isNegated });

/** A call that has no value in any Lisp, since nothing defines the function. */
export const NO_TRUE_TEST = cons("NO-TRUE-TEST", NIL);

export class LispWriter {
  /** The place that a message about a lack points at. */
  span: Span = NOWHERE;

  constructor(
    readonly convention: Convention,
    readonly fresh: (hint: string) => Name,
    private readonly origins: Origins | undefined,
  ) {}

  lacks(what: string): never {
    throw new Inexpressible(what, this.span);
  }

  has(construct: Construct): boolean {
    return this.convention.spelling[construct] !== undefined;
  }

  word(construct: Construct): SExpr {
    const spelt = this.convention.spelling[construct];
    return spelt?.toUpperCase() ?? this.lacks(ESSENTIAL_IN_WORDS[construct as Essential] ?? construct);
  }

  list(...pieces: Piece[]): SExpr {
    return pieces.reduceRight<SExpr>((rest, piece) => {
      const cell = cons(codeOf(piece), rest);
      if (isMarked(piece)) this.origins?.set(cell, piece.node);
      return cell;
    }, NIL);
  }

  /** A call of one of the Lisp's own functions. */
  builtIn(construct: Construct, ...args: Piece[]): SExpr {
    return this.list(this.word(construct), ...args);
  }

  quoted(value: SExpr): Piece {
    return { code: this.builtIn("quote", value), node: constant(value, this.span) };
  }

  lambda(params: readonly Name[], body: Piece): SExpr {
    if (!this.convention.curried) return this.builtIn("lambda", this.list(...params), body);
    const [first = this.fresh("UNUSED"), ...others] = params;
    return this.builtIn("lambda", this.list(first), others.length > 0 ? this.lambda(others, body) : body);
  }

  /** A call of a λ, or of a name that was defined as a function. */
  applied(fn: Piece, args: readonly Piece[]): SExpr {
    if (!this.convention.curried) return this.list(fn, ...args);
    const each = args.length > 0 ? args : [this.quoted(NIL)];
    return codeOf(each.reduce((partial, arg) => this.list(partial, arg), fn));
  }

  /** A call of the function that a variable holds. */
  appliedVariable(variable: Piece, args: readonly Piece[]): SExpr {
    return this.has("funcall") ? this.builtIn("funcall", variable, ...args) : this.applied(variable, args);
  }

  /** A λ as an argument. */
  passed(fn: Piece): Piece {
    switch (this.convention.passing) {
      case "plain":
        return fn;
      case "quoted":
        return this.builtIn("quote", fn);
      case "function":
        return this.list("FUNCTION", fn);
      case "unknown":
        return this.lacks("a way to pass a function, and so to give one a name");
    }
  }

  /** A `let`, written as a λ that is applied. */
  bound(bindings: readonly (readonly [Name, Piece])[], body: Piece): Piece {
    if (bindings.length === 0) return body;
    const names = bindings.map(([name]) => name);
    const values = bindings.map(([, value]) => value);
    return this.applied(this.lambda(names, body), values);
  }

  /** Lets `use` write some pieces more than once, while each is evaluated just once. */
  sharing(pieces: readonly Piece[], use: (...shared: Piece[]) => Piece): Piece {
    const bindings: [Name, Piece][] = [];
    const shared = pieces.map((piece) => {
      const code = codeOf(piece);
      if (isAtom(code) || code.car === this.word("quote")) return piece;
      const name = this.fresh("V");
      bindings.push([name, piece]);
      return name;
    });
    return this.bound(bindings, use(...shared));
  }

  get alwaysTrue(): Test {
    const form = template(this.convention.spelling.true ?? this.lacks(ESSENTIAL_IN_WORDS.cond));
    return { piece: isAtom(form) ? form : this.quoted("T") };
  }

  get alwaysFalse(): Test {
    const { traits, truth } = this.convention;
    if (traits.emptyListAsTest === "false") return { piece: this.quoted(NIL) };
    if (truth.false === "f") return { piece: this.quoted("F") };
    if (truth.false === "#f") return { piece: "#F" };
    if (this.has("eq")) return { piece: this.builtIn("eq", this.quoted("T"), this.quoted("F")) };
    return this.isNull(this.quoted("F"));
  }

  /** A conditional. With no `otherwise`, it is meant to have no value when no test is true. */
  conditional(clauses: readonly (readonly [Test, Piece])[], otherwise?: Piece): Piece {
    const turned = clauses.findIndex(([test]) => test.isNegated);
    const clause = clauses[turned];
    if (clause) {
      // [~p → a; rest] is [p → [rest]; T → a].
      const rest = this.conditional(clauses.slice(turned + 1), otherwise);
      return this.conditional([...clauses.slice(0, turned), [negated(clause[0]), rest]], clause[1]);
    }
    const [first, ...others] = clauses;
    if (!first) return otherwise ?? NO_TRUE_TEST;
    const hasTwoBranches = others.length === 0 && otherwise !== undefined;
    if (this.has("if") && (hasTwoBranches || !this.has("cond")))
      return this.builtIn("if", first[0].piece, first[1], this.conditional(others, otherwise));
    const written = clauses.map(([test, result]) => this.list(test.piece, result));
    const lastTest = this.convention.spelling.else?.toUpperCase() ?? this.alwaysTrue.piece;
    return this.builtIn("cond", ...written, ...(otherwise === undefined ? [] : [this.list(lastTest, otherwise)]));
  }

  /** The same test, as code that is true just when what is asked about is so. */
  positive(test: Test): Piece {
    return test.isNegated ? this.conditional([[test, this.alwaysTrue.piece]], this.alwaysFalse.piece) : test.piece;
  }

  /** A conjunction, which tries its second test only if the first is true. */
  both(first: Test, second: Test): Piece {
    return this.conditional([[first, this.positive(second)]], this.alwaysFalse.piece);
  }

  /** Whether a value is an atom. As in pure LISP, the empty list is one. */
  isAtom(x: Piece): Test {
    const direct = (value: Piece): Test => {
      if (this.has("atom")) return { piece: this.builtIn("atom", value) };
      if (this.has("pair")) return { piece: this.builtIn("pair", value), isNegated: true };
      if (this.has("list")) return { piece: this.builtIn("list", value), isNegated: true };
      return { piece: this.builtIn(this.has("symbol") ? "symbol" : "atom", value) };
    };
    if (this.convention.traits.emptyListIsAtom !== "false") return direct(x);
    const isEmpty = (value: Piece): Test => ({
      piece: this.has("null") ? this.builtIn("null", value) : this.builtIn("eq", value, this.quoted(NIL)),
    });
    const isPair = (value: Piece): Piece => this.both(negated(isEmpty(value)), negated(direct(value)));
    return { piece: this.sharing([x], isPair), isNegated: true };
  }

  /** Whether any value, perhaps a pair, is the empty list. */
  isNull(x: Piece): Test {
    return this.has("null") ? { piece: this.builtIn("null", x) } : this.isThisAtom(x, this.quoted(NIL));
  }

  /** Whether any value, perhaps a pair, is the given atom. */
  isThisAtom(x: Piece, atom: Piece): Test {
    const takesPairs = ["true", "false"].includes(this.convention.traits.eqOfPairs);
    if (takesPairs) return { piece: this.builtIn("eq", x, atom) };
    return { piece: this.sharing([x], (x) => this.both(this.isAtom(x), { piece: this.builtIn("eq", x, atom) })) };
  }

  /** Whether two values, perhaps pairs, are one atom. Most Lisps' `eq` is also true of a pair and itself. */
  areOneAtom(x: Piece, y: Piece): Test {
    return { piece: this.sharing([x, y], (x, y) => this.both(this.isAtom(y), this.isThisAtom(x, y))) };
  }
}
