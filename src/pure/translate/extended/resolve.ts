// Name resolution: walks the S-expression of one definition or form, decides what each name means, and builds a Flow
// (flow.ts). The walk is mutually recursive with calls.ts, special.ts, bodies.ts and function-values.ts.

import { brief } from "../../../core/data/print.js";
import { type Atom, isAtom, list, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { fail, type Reporter } from "../../../core/text/diagnostic.js";
import { type Span, textOf } from "../../../core/text/source.js";
import { isLiteral } from "../../syntax/atoms.js";
import { EXTENDED } from "../../syntax/dialect.js";
import type { Located } from "../../syntax/s-nodes.js";
import {
  type Constant,
  call,
  constant,
  type Fn,
  isPrimitive,
  type Lambda,
  type Name,
  named,
  variable,
} from "../../syntax/tree.js";
import { properList } from "../decode.js";
import { applied } from "./bodies.js";
import { namedCall } from "./calls.js";
import { isLambda, lambdaParts } from "./definitions.js";
import { isCommonFunction, meaningIn } from "./differences.js";
import { type Flow, type FlowContext, Flows, pure } from "./flow.js";
import { functionOf, functionValue, isFunction } from "./function-values.js";
import { libraryName, VARIADICS } from "./functions.js";
import { refusalFor } from "./refusals.js";
import { ruleFor } from "./rules.js";
import { type LexicalScope, type NameMeaning, noteUse } from "./scope.js";
import { INTERNAL, specialForm } from "./special.js";
import type { SpecialExit } from "./special-variables.js";
import { builderAt, headWord } from "./template.js";
import type { Style } from "./top-level.js";
import { refuseForeignAtoms, unsupportedErrorFor } from "./unsupported.js";
import type { Lisp } from "./which-lisp.js";

/** What all the definitions and forms of one program share. */
export interface TranslationContext {
  /** The Lisp that the whole program is in, if it shows one and only one. */
  readonly lisp: Lisp | undefined;
  readonly globals: ReadonlyMap<Name, NameMeaning>;
  /** Whether the dialect has a primitive or a library function of this name. */
  readonly supplies: (name: Name) => boolean;
  /** The names that the program defines as macros. */
  readonly macros: ReadonlySet<Name>;
  /** How many parameters a function of the library has. */
  readonly arityOf: (name: string) => number | undefined;
  readonly reporter: Reporter;
  readonly specialExits: SpecialExit[];
  /** Where a function with more parameters than `apply-to` passes is made into a value. */
  readonly wideFunctions: Span[];
  readonly fresh: (word: string) => Name;
  /** Whether the program is an interpreter, in which `apply` with three arguments is the interpreter's own. */
  readonly isInterpreter: boolean;
  /** The uses of names that are neither bound nor defined, for the warning about dynamic binding. */
  readonly unboundUses: { readonly name: Name; readonly span: Span }[];
}

const CONSTANTS: Readonly<Record<string, Atom>> = {
  t: "T",
  else: "T",
  true: "T",
  nil: NIL,
  f: NIL,
  false: NIL,
  empty: NIL,
  "the-empty-stream": NIL,
};
/** The atoms that the reader's backquote and commas become inside quoted data. */
const MARKS: Readonly<Record<string, Atom>> = { backquote: "QUASIQUOTE", comma: "UNQUOTE", splice: "UNQUOTE-SPLICING" };

/** Whether a name means anything in the extended dialect, short of the library's functions. */
export const isExtendedWord = (word: string): boolean =>
  (Boolean(specialForm(word) ?? ruleFor(word)) && !INTERNAL.includes(word.toUpperCase())) ||
  VARIADICS.has(word) ||
  libraryName(word, false) !== word ||
  Object.hasOwn(CONSTANTS, word) ||
  word.startsWith(":");

/** Translates one top-level definition or form. */
export class Resolver implements FlowContext {
  readonly flows = new Flows(this);
  /** The functions that labels, loops and local definitions have become. */
  readonly lifted = new Map<Name, Lambda>();

  /** `owner` is the name being defined, if any. */
  constructor(
    readonly program: TranslationContext,
    readonly style: Style,
    readonly owner?: Name,
  ) {}

  fresh = (word: string): Name => this.program.fresh(word);

  define(name: Name, fn: Lambda): void {
    this.lifted.set(name, fn);
  }

  meaningOf = (name: Name, scope: LexicalScope): NameMeaning | undefined =>
    scope.names.get(name) ?? this.program.globals.get(name);

  /** What a name means as a form. In Common Lisp, a local function does not hide a variable. */
  valueMeaning(name: Name, scope: LexicalScope): NameMeaning | undefined {
    const nearest = this.meaningOf(name, scope);
    if (this.style !== "common") return nearest;
    let outer = nearest;
    while (outer?.kind === "local function" || (outer?.kind === "variable" && outer.namesFunction)) outer = outer.hides;
    outer ??= this.program.globals.get(name);
    return outer && outer.kind !== "function" ? outer : nearest;
  }

  /** Translates a form. One that uses an unsupported feature becomes a refusal, which is an error when it is evaluated. */
  form(node: Located, scope: LexicalScope): Flow {
    try {
      return this.supportedForm(node, scope);
    } catch (error) {
      return pure(refusalFor(error));
    }
  }

  private supportedForm(node: Located, scope: LexicalScope): Flow {
    if (isAtom(node.datum)) return node.items ? pure(constant(NIL, node.span)) : this.name(node.datum, node, scope);
    const [head = node, ...args] = properList(node, "a form");
    const build = builderAt(node.span);
    if (isAtom(head.datum) && !isLiteral(head.datum)) return namedCall(this, head.datum, head, args, node, scope);
    if (isAtom(head.datum) || headWord(head) === "quote") {
      fail(head.span, `${brief(head.datum)} is not a function`, "if this list is data, put a ' before it");
    }
    // The body of a λ that is applied where it stands may assign and jump, as that of a let may.
    if (isLambda(head) && !lambdaParts(head).takesList) return applied(this, lambdaParts(head), args, scope, node.span);
    if (isFunction(this, head, scope) && !isLambda(head))
      return this.apply(functionOf(this, head, scope, false), args, scope, node.span);
    return this.form(build`(funcall ${head} ${args})`, scope);
  }

  apply(fn: Fn, args: readonly Located[], scope: LexicalScope, span: Span): Flow {
    return this.flows.apply(
      fn,
      args.map((arg) => this.form(arg, scope)),
      span,
    );
  }

  /** Translates a name that is used as a form. */
  private name(name: Name, node: Located, scope: LexicalScope): Flow {
    const { span } = node;
    const meaning = this.valueMeaning(name, scope);
    const word = name.toLowerCase();
    if (meaning?.kind === "variable") noteUse(meaning, scope, span);
    if (meaning?.kind === "variable" || meaning?.kind === "constant") return pure(variable(meaning.id, span));
    if (meaning?.kind === "computed") return pure(call(named(name, span), [], span));
    if (meaning) return functionValue(this, node, scope);
    if (isLiteral(name) || name.startsWith(":")) return pure(this.constant(node));
    if (Object.hasOwn(CONSTANTS, word)) return pure(constant(CONSTANTS[word] ?? NIL, span));
    if (word === "null" && this.style === "scheme") return pure(constant(NIL, span));
    if (this.suppliedAs(word)) return functionValue(this, node, scope);
    // The name is unbound. In Scheme it may name an unsupported function; elsewhere it may be a caller's variable.
    if (this.style === "scheme" && unsupportedErrorFor(word, span)) return functionValue(this, node, scope);
    return pure(variable(this.unboundVariable(name, span), span));
  }

  /** Records the use of an unbound name that may be a function, and refuses it if it names an unsupported feature. */
  unboundFunction(name: Name, span: Span): Name {
    const refusal = unsupportedErrorFor(name.toLowerCase(), span);
    if (refusal) throw refusal;
    return this.unboundVariable(name, span);
  }

  private unboundVariable(name: Name, span: Span): Name {
    if (this.owner !== undefined && this.style !== "classic") this.program.unboundUses.push({ name, span });
    return name;
  }

  /** The library's name for a word, if the dialect has such a function. A template's word is the same in every Lisp. */
  suppliedAs(written: string): string | undefined {
    const word = written.toLowerCase();
    const own = written === word ? undefined : meaningIn(this.program.lisp, word);
    const name = own ?? libraryName(word, this.style === "scheme");
    return VARIADICS.has(name) || this.program.supplies(name.toUpperCase()) ? name : undefined;
  }

  /** Quoted data as a constant. Words that the reader or a template wrote in lower case become ordinary atoms. */
  constant(node: Located): Constant {
    const datumOf = ({ datum, items, tail }: Located): SExpr => {
      if (items) return list(items.map(datumOf), tail && datumOf(tail));
      return isAtom(datum) && /^[a-z]+$/.test(datum) ? (MARKS[datum] ?? datum.toUpperCase()) : datum;
    };
    const value = datumOf(node);
    refuseForeignAtoms(value, node.span);
    return constant(value, node.span);
  }

  /** What a name means at the head of a call. In Common Lisp, a parameter `list` does not hide the function. */
  calledMeaning(name: Name, head: Located, scope: LexicalScope): NameMeaning | undefined {
    if (name === "QUOTE" && /^['‘’]$/.test(textOf(head.span))) return undefined;
    const local = scope.names.get(name);
    const global = this.program.globals.get(name);
    const word = name.toLowerCase();
    const isCommonLoop = this.style === "common" && word === "loop";
    const isKnown = global
      ? global.kind === "function"
      : isCommonLoop || Boolean(this.suppliedAs(word) ?? specialForm(word) ?? ruleFor(word));
    if (this.style === "scheme") return local ?? global;
    if (this.program.lisp === "common") {
      // No variable hides a function. If there is no function of this name, the variable is called, as in other Lisps.
      let inner = local;
      while (inner?.kind === "variable" && !inner.namesFunction) inner = inner.hides;
      if (inner) return inner;
      if (global?.kind === "function" && !global.isSpecial) return global;
      if (name !== word && isCommonFunction(word)) return undefined;
    }
    let outer = local;
    while (this.style === "common" && outer?.kind === "variable" && outer.holdsData()) outer = outer.hides;
    if (outer?.kind === "local function") return outer;
    if (local?.kind === "variable" && isKnown && local.holdsData()) return global;
    return local ?? (global?.kind === "constant" && this.suppliedAs(word) ? undefined : global);
  }

  /**
   * A primitive or library function. A library name stays in lower case until naming.ts, so that it cannot clash with
   * the program's names.
   */
  libraryFn(name: string, span: Span): Fn {
    const upper = name.toUpperCase();
    return isPrimitive(upper, EXTENDED) ? named(upper, span, EXTENDED) : named(name, span);
  }
}
