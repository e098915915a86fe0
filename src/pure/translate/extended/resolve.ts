// From the S-expression of one item to a form of pure LISP: what each name means. calls.ts says what a call
// calls, special.ts has the forms that bind and jump, and rules.ts those that only abbreviate.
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
import { type Flow, Flows, pure, type Workshop } from "./flow.js";
import { functionOf, functionValue, isFunction } from "./function-values.js";
import { libraryName, VARIADICS } from "./functions.js";
import { refusalOf, refuseByName, refuseForeignAtoms } from "./refused.js";
import { ruleFor } from "./rules.js";
import { type Meaning, noteUse, type Scope } from "./scope.js";
import { INTERNAL, specialForm } from "./special.js";
import { headWord, writingAt } from "./template.js";

/** What the items of one program share. */
export interface Surroundings {
  readonly globals: ReadonlyMap<Name, Meaning>;
  /** Whether the dialect has a primitive or a library function of this name. */
  readonly supplies: (name: Name) => boolean;
  readonly reporter: Reporter;
  readonly fresh: (word: string) => Name;
  /** There `apply` is int's, with three arguments. */
  readonly isInterpreter: boolean;
  /** Names that no definition or binder in sight explains, for the warning about dynamic binding. */
  readonly strangers: { readonly name: Name; readonly span: Span }[];
}

/** What a text looks like. A `common` one keeps its functions and its variables apart. */
export type Style = "scheme" | "common" | "classic";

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
const MARKS: Readonly<Record<string, Atom>> = { backquote: "QUASIQUOTE", comma: "UNQUOTE", splice: "UNQUOTE-SPLICING" };

/** Whether a name means anything in the extended dialect, short of the library's functions. */
export const isExtendedWord = (word: string): boolean =>
  (Boolean(specialForm(word) ?? ruleFor(word)) && !INTERNAL.includes(word.toUpperCase())) ||
  VARIADICS.has(word) ||
  libraryName(word, false) !== word ||
  Object.hasOwn(CONSTANTS, word) ||
  word.startsWith(":");

export class Resolver implements Workshop {
  readonly flows = new Flows(this);
  /** The functions that labels, loops and local definitions have become. */
  readonly lifted = new Map<Name, Lambda>();

  /** `owner` is the name that the item defines, if any. */
  constructor(
    readonly around: Surroundings,
    readonly style: Style,
    readonly owner?: Name,
  ) {}

  fresh = (word: string): Name => this.around.fresh(word);

  define(name: Name, fn: Lambda): void {
    this.lifted.set(name, fn);
  }

  meaningOf = (name: Name, scope: Scope): Meaning | undefined => scope.names.get(name) ?? this.around.globals.get(name);

  form(node: Located, scope: Scope): Flow {
    if (isAtom(node.datum)) return node.items ? pure(constant(NIL, node.span)) : this.name(node.datum, node, scope);
    const [head = node, ...args] = properList(node, "a form");
    const to = writingAt(node.span);
    if (isAtom(head.datum) && !isLiteral(head.datum)) return namedCall(this, head.datum, head, args, node, scope);
    if (isAtom(head.datum) || headWord(head) === "quote") {
      fail(head.span, `${brief(head.datum)} is not a function`, "if this list is data, put a ' before it");
    }
    // The body of a λ that is applied where it stands may assign and jump, as that of a let may.
    if (isLambda(head) && !lambdaParts(head).takesList) return applied(this, lambdaParts(head), args, scope, node.span);
    if (isFunction(this, head, scope) && !isLambda(head))
      return this.apply(functionOf(this, head, scope, false), args, scope, node.span);
    return this.form(to`(funcall ${head} ${args})`, scope);
  }

  apply(fn: Fn, args: readonly Located[], scope: Scope, span: Span): Flow {
    return this.flows.apply(
      fn,
      args.map((arg) => this.form(arg, scope)),
      span,
    );
  }

  /** A name where a form stands. */
  private name(name: Name, node: Located, scope: Scope): Flow {
    const { span } = node;
    const nearest = this.meaningOf(name, scope);
    // In Common Lisp, a local function does not hide a variable.
    const hidden = this.style === "common" && nearest?.kind === "local function" ? nearest.hides : undefined;
    const meaning = hidden?.kind === "variable" ? hidden : nearest;
    const word = name.toLowerCase();
    if (meaning?.kind === "variable") noteUse(meaning, scope, span);
    if (meaning?.kind === "variable" || meaning?.kind === "constant") return pure(variable(meaning.id, span));
    if (meaning?.kind === "computed") return pure(call(named(name, span), [], span));
    if (meaning) return functionValue(this, node, scope);
    if (isLiteral(name) || name.startsWith(":")) return pure(this.constant(node));
    if (Object.hasOwn(CONSTANTS, word)) return pure(constant(CONSTANTS[word] ?? NIL, span));
    if (word === "null" && this.style === "scheme") return pure(constant(NIL, span));
    if (this.suppliedAs(word)) return functionValue(this, node, scope);
    // In Scheme it may be a function; elsewhere it may well be a caller's variable.
    return pure(variable(this.style === "scheme" ? this.stranger(name, span) : this.noted(name, span), span));
  }

  stranger(name: Name, span: Span): Name {
    const refusal = refusalOf(name.toLowerCase(), span);
    if (refusal) throw refusal;
    return this.noted(name, span);
  }

  private noted(name: Name, span: Span): Name {
    if (this.owner !== undefined && this.style !== "classic") this.around.strangers.push({ name, span });
    return name;
  }

  /** The library's name for a word, if the dialect has such a function. */
  suppliedAs(word: string): string | undefined {
    const name = libraryName(word, this.style === "scheme");
    return VARIADICS.has(name) || this.around.supplies(name.toUpperCase()) ? name : undefined;
  }

  constant(node: Located): Constant {
    const datumOf = ({ datum, items, tail }: Located): SExpr => {
      if (items) return list(items.map(datumOf), tail && datumOf(tail));
      if (datum === "vector") refuseByName(node.span, "there are no vectors", "use a list");
      return isAtom(datum) && /^[a-z]+$/.test(datum) ? (MARKS[datum] ?? datum.toUpperCase()) : datum;
    };
    const value = datumOf(node);
    refuseForeignAtoms(value, node.span);
    return constant(value, node.span);
  }

  /** What a name means at the head of a call. In Common Lisp, a parameter `list` does not hide the function. */
  calledMeaning(name: Name, head: Located, scope: Scope): Meaning | undefined {
    if (name === "QUOTE" && /^['‘’]$/.test(textOf(head.span))) return undefined;
    const [local, global] = [scope.names.get(name), this.around.globals.get(name)];
    const word = name.toLowerCase();
    const isKnown = global
      ? global.kind === "function"
      : Boolean(this.suppliedAs(word) ?? specialForm(word) ?? ruleFor(word));
    if (this.style === "scheme") return local ?? global;
    let outer = local;
    while (this.style === "common" && outer?.kind === "variable" && outer.holdsData()) outer = outer.hides;
    if (outer?.kind === "local function") return outer;
    if (local?.kind === "variable" && isKnown && local.holdsData()) return global;
    return local ?? (global?.kind === "constant" && this.suppliedAs(word) ? undefined : global);
  }

  /** A function of the library keeps its name in lower case, apart from the program's own, until naming.ts. */
  libraryFn(name: string, span: Span): Fn {
    const upper = name.toUpperCase();
    return isPrimitive(upper, EXTENDED) ? named(upper, span, EXTENDED) : named(name, span);
  }
}
