// From the S-expression of one item to a form of pure LISP: what each name means, and what each call calls.
// special.ts has the forms that bind and jump, and rules.ts those that only abbreviate.
import { brief } from "../../../core/data/print.js";
import { type Atom, isAtom, list, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { isNumeral } from "../../../core/text/cursor.js";
import { fail, type Reporter } from "../../../core/text/diagnostic.js";
import { type Span, textOf } from "../../../core/text/source.js";
import { isCharacter, isFloat, isString } from "../../syntax/atoms.js";
import { EXTENDED } from "../../syntax/dialect.js";
import { elementsOf, type Located } from "../../syntax/s-nodes.js";
import {
  type Constant,
  call,
  constant,
  type Fn,
  funarg,
  isPrimitive,
  type Lambda,
  lambda,
  type Name,
  named,
  recursion,
  variable,
} from "../../syntax/tree.js";
import { decodeName, headOf, isFunctionCode, properList } from "../decode.js";
import { isLambda, lambdaParts, takingList } from "./definitions.js";
import { type Flow, Flows, formOf, pure, type Workshop } from "./flow.js";
import { arityPassedBy, libraryName, VARIADICS, withoutKeywords } from "./functions.js";
import { refusalOf, refuseByName, refuseForeignAtoms } from "./refused.js";
import { ruleFor } from "./rules.js";
import { extended, functionScope, type Meaning, noteUse, type Scope, type Variable } from "./scope.js";
import { applied, specialForm, withVariables } from "./special.js";
import { headWord, opened, partsOfList, writingAt } from "./template.js";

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
/** Forms that only the translation itself may write. */
const INTERNAL = ["MU", "STEP", "FLUID", "PASSED", "COMMA", "SPLICE"];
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
    private readonly style: Style,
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
    if (isAtom(head.datum) && !isLiteral(head.datum)) return this.call(head.datum, head, args, node, scope);
    if (isAtom(head.datum) || headWord(head) === "quote") {
      fail(head.span, `${brief(head.datum)} is not a function`, "if this list is data, put a ' before it");
    }
    // The body of a λ that is applied where it stands may assign and jump, as that of a let may.
    if (isLambda(head) && !lambdaParts(head).takesList) return applied(this, lambdaParts(head), args, scope, node.span);
    if (this.isFunction(head, scope) && !isLambda(head))
      return this.apply(this.fn(head, scope, false), args, scope, node.span);
    return this.form(to`(funcall ${head} ${args})`, scope);
  }

  private apply(fn: Fn, args: readonly Located[], scope: Scope, span: Span): Flow {
    return this.flows.apply(
      fn,
      args.map((arg) => this.form(arg, scope)),
      span,
    );
  }

  private isFunction(node: Located, scope: Scope): boolean {
    return (
      ["lambda", "label", "mu"].includes(headWord(node) ?? "") &&
      headOf(node) !== "MU" &&
      !this.meaningOf(headOf(node) ?? "", scope)
    );
  }

  /** A name where a form stands. */
  private name(name: Name, node: Located, scope: Scope): Flow {
    const { span } = node;
    const meaning = this.meaningOf(name, scope);
    const word = name.toLowerCase();
    if (meaning?.kind === "variable") noteUse(meaning, scope, span);
    if (meaning?.kind === "variable" || meaning?.kind === "constant") return pure(variable(meaning.id, span));
    if (meaning?.kind === "computed") return pure(call(named(name, span), [], span));
    if (meaning) return this.functionValue(node, scope);
    if (isLiteral(name) || name.startsWith(":")) return pure(this.constant(node));
    if (Object.hasOwn(CONSTANTS, word)) return pure(constant(CONSTANTS[word] ?? NIL, span));
    if (word === "null" && this.style === "scheme") return pure(constant(NIL, span));
    if (this.suppliedAs(word)) return this.functionValue(node, scope);
    // In Scheme it may be a function; elsewhere it may well be a caller's variable.
    return pure(variable(this.style === "scheme" ? this.stranger(name, span) : this.noted(name, span), span));
  }

  private stranger(name: Name, span: Span): Name {
    const refusal = refusalOf(name.toLowerCase(), span);
    if (refusal) throw refusal;
    return this.noted(name, span);
  }

  private noted(name: Name, span: Span): Name {
    if (this.owner !== undefined && this.style !== "classic") this.around.strangers.push({ name, span });
    return name;
  }

  /** The library's name for a word, if the dialect has such a function. */
  private suppliedAs(word: string): string | undefined {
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
  private calledMeaning(name: Name, head: Located, scope: Scope): Meaning | undefined {
    if (name === "QUOTE" && /^['‘’]$/.test(textOf(head.span))) return undefined;
    const [local, global] = [scope.names.get(name), this.around.globals.get(name)];
    const word = name.toLowerCase();
    const isKnown = global
      ? global.kind === "function"
      : Boolean(this.suppliedAs(word) ?? specialForm(word) ?? ruleFor(word));
    if (this.style === "scheme") return local ?? global;
    if (local?.kind === "variable" && isKnown && local.holdsData()) return global;
    return local ?? (global?.kind === "constant" && this.suppliedAs(word) ? undefined : global);
  }

  private call(name: Name, head: Located, args: readonly Located[], whole: Located, scope: Scope): Flow {
    const { span } = whole;
    const to = writingAt(span);
    const meaning = this.calledMeaning(name, head, scope);
    if (meaning?.kind === "computed") return this.form(to`(let ((callee ${head})) (callee ${args}))`, scope);
    if (meaning?.kind === "variable") noteUse(meaning, scope, head.span);
    if (meaning) {
      const { called = [], takesList = false } = "called" in meaning ? meaning : {};
      const given = args.map((arg, i) => (called[i] ? unquoted(arg) : arg));
      return this.apply(named(meaning.id, head.span), takesList ? [to`(list ${args})`] : given, scope, span);
    }
    const word = name.toLowerCase();
    const special = specialForm(word);
    if (special && !INTERNAL.includes(name)) return special.meaning(this, special.fit(args, whole), scope, whole);
    const rule = ruleFor(word);
    if (rule) return this.form(rule.meaning(rule.fit(args, whole), to), scope);
    const supplied = this.suppliedAs(word);
    if (!supplied) return this.apply(named(this.stranger(name, head.span), head.span), args, scope, span);

    if (supplied === "apply" && this.around.isInterpreter && args.length === 3)
      return this.apply(named(supplied, head.span), args, scope, span);
    const plain = withoutKeywords(supplied, args, to);
    if (plain) return this.form(plain, scope);
    const given = passedTo(supplied, args);
    const [callee] = given;
    // A variable that holds a function can be called as it is.
    if (supplied === "funcall" && callee && this.meaningOf(String(callee.datum), scope)?.kind === "variable") {
      const { id } = this.meaningOf(String(callee.datum), scope) as Variable;
      this.form(callee, scope);
      return this.apply(named(id, callee.span), args.slice(1), scope, span);
    }
    const rewritten = VARIADICS.get(supplied)?.call(given, to);
    return rewritten
      ? this.form(rewritten, scope)
      : this.apply(this.libraryFn(supplied, head.span), given, scope, span);
  }

  /** A function of the library keeps its name in lower case, apart from the program's own, until naming.ts. */
  private libraryFn(name: string, span: Span): Fn {
    const upper = name.toUpperCase();
    return isPrimitive(upper, EXTENDED) ? named(upper, span, EXTENDED) : named(name, span);
  }

  /** A λ, label or μ; or, as the body of one of the last two, a name. */
  fn(node: Located, scope: Scope, escapes: boolean): Fn {
    if (isLambda(node)) {
      const { params, body, takesList } = lambdaParts(node);
      if (takesList) return this.fn(takingList(node), scope, escapes);
      const inner = withVariables(this, params, body, functionScope(scope, escapes));
      return lambda(inner.ids, formOf(this.form(writingAt(node.span)`(progn ${body})`, inner.scope)), node.span);
    }
    if (this.isFunction(node, scope)) {
      const [, name, body] = partsOfList(node, "(label name function)", 3);
      const id = this.fresh(`@${decodeName(name)}`);
      const inner = extended(scope, [[decodeName(name), { kind: "label", id }]]);
      return recursion(headWord(node) === "mu" ? "mu" : "label", id, this.fn(body, inner, escapes), node.span);
    }
    const value = isAtom(node.datum) ? formOf(this.functionValue(node, scope, 2)) : undefined;
    if (value?.kind === "funarg") return value.fn;
    return value?.kind === "variable"
      ? named(value.name, node.span)
      : fail(node.span, `${brief(node.datum)} is not a function`);
  }

  /**
   * `(function f)`. If it goes straight to a function of the library, `arity` says how that will call it.
   * A function of any number of arguments needs to know, since a missing argument looks just like NIL.
   */
  functionValue(node: Located, scope: Scope, arity?: number | "any"): Flow {
    const { span } = node;
    const to = writingAt(span);
    const closure = (fn: Fn): Flow => pure(funarg(fn, true, span));
    const xs = (count: number): Located[] => Array.from({ length: count }, (_, i) => to`${`x${i + 1}`}`);
    const calling = (count: number): Flow =>
      closure(this.fn(to`(lambda (${xs(count)}) (${node} ${xs(count)}))`, scope, arity === undefined));
    const variadic = (onList: Flow, countsNil = true): Flow => {
      if (countsNil && arity === undefined) {
        this.around.reporter.warn(
          span,
          "as a value, a function of any number of arguments cannot tell a last argument of NIL from none",
          "call it through apply, or pass a lambda with fixed parameters",
        );
      }
      return this.flows.apply(named("variadic", span), [onList], span);
    };

    if (!isAtom(node.datum)) {
      if (!this.isFunction(node, scope)) return this.form(node, scope);
      const made = closure(this.fn(node, scope, arity === undefined));
      return isLambda(node) && lambdaParts(node).takesList ? variadic(made) : made;
    }
    const meaning = this.calledMeaning(node.datum, node, scope);
    if (meaning?.kind === "label") return closure(named(meaning.id, span));
    if (meaning && !("called" in meaning)) return this.form(node, scope);
    if (meaning?.takesList && typeof arity === "number") return calling(arity);
    if (meaning) {
      // A local function takes the variables around it as arguments, so its value must be a closure that passes them.
      const count = meaning.takesList ? 1 : meaning.called.length;
      const params = xs(count).map(({ datum }) => this.fresh(String(datum)));
      const direct = named(meaning.id, span);
      const made = closure(
        meaning.kind === "function"
          ? direct
          : lambda(
              params,
              call(
                direct,
                params.map((x) => variable(x, span)),
                span,
              ),
              span,
            ),
      );
      return meaning.takesList ? variadic(made) : made;
    }
    const supplied = this.suppliedAs(node.datum.toLowerCase());
    if (!supplied) return closure(named(this.stranger(node.datum, span), span));
    const any = VARIADICS.get(supplied);
    if (!any) return closure(this.libraryFn(supplied, span));
    if (typeof arity === "number") return calling(arity);
    return variadic(
      closure(this.fn(to`(lambda (arguments) ${any.spread(to`arguments`, to)})`, scope, false)),
      any.countsNil ?? false,
    );
  }
}

const isLiteral = (atom: Atom): boolean => isNumeral(atom) || isString(atom) || isFloat(atom) || isCharacter(atom);

/** `'car` or `'(lambda …)`, where it can only be meant as a function. */
function unquoted(arg: Located): Located {
  const quoted = headWord(arg) === "quote" ? elementsOf(arg)?.[1] : undefined;
  if (!quoted || !(isAtom(quoted.datum) ? quoted.datum !== NIL && !isLiteral(quoted.datum) : isFunctionCode(quoted)))
    return arg;
  return writingAt(arg.span)`(function ${opened(quoted)})`;
}

/** The arguments of a library function, with any function among them marked with how it will be called. */
function passedTo(name: string, args: readonly Located[]): readonly Located[] {
  const arity = arityPassedBy(name, args.length);
  // The interpreter's own apply takes a constant, and an alist last.
  const isInterpreters =
    name === "apply" &&
    args.length === 3 &&
    !isAtom(args[0]?.items?.[1]?.datum ?? NIL) &&
    headWord(args[0]) === "quote";
  if (arity === undefined || isInterpreters) return args;
  const mayBeLast = args.length === 2 && ["mapcar", "maplist", "sort"].includes(name);
  return args.map((arg, i) => {
    if (i > Number(mayBeLast) || headWord(arg) === "passed") return arg;
    const given = unquoted(arg);
    if (name === "funcall" && isAtom(given.datum)) return arg;
    return writingAt(arg.span)`(passed ${given} ${String(arity)})`;
  });
}
