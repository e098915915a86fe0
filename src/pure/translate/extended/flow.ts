// Assignments and jumps, as pure LISP. A piece of code is told what comes after it, and writes that in its own last
// place. Then an assignment is a λ that binds the variable again, and a jump is a call that leaves out what comes after.
import { NIL } from "../../../core/data/sexpr.js";
import type { Span } from "../../../core/text/source.js";
import {
  call,
  conditional,
  constant,
  type Fn,
  type Form,
  type Lambda,
  lambda,
  type Name,
  named,
  variable,
} from "../../syntax/tree.js";
import { usageOf } from "../usage.js";

/** What comes after: it makes a form from the one that gives the value. That one is evaluated first. */
export type Next = (value: Form) => Form;

export interface Flow {
  /** The variables, labels and blocks outside it that it assigns or jumps to. With none, it is an ordinary form. */
  readonly effects: ReadonlySet<Name>;
  /** Whether it can end other than by a jump. */
  readonly ends: boolean;
  /** It is called once, and calls `next` at most once. */
  write(next: Next): Form;
}

/** What a flow needs of the item that it is in. */
export interface Workshop {
  /** A name that nothing else has. naming.ts later makes it as like `word` as it can. */
  fresh(word: string): Name;
  /** A function for the program's alist. It may use the variables around it, which lifting.ts passes to it. */
  define(name: Name, fn: Lambda): void;
}

const NONE: ReadonlySet<Name> = new Set();
const itself: Next = (value) => value;
const isSimple = ({ kind }: Form): boolean => kind === "constant" || kind === "variable";

export const pure = (form: Form): Flow => ({ effects: NONE, ends: true, write: (next) => next(form) });
export const formOf = (flow: Flow): Form => flow.write(itself);

/** The same flow, if nothing comes after it. */
export const onlyLast = (flow: Flow, refuse: () => never): Flow => ({
  ...flow,
  write: (next) => (next === itself ? flow.write(next) : refuse()),
});

/** A flow made of `parts`, whose effects on `own` stay inside it. If there are no others, it is written at once. */
function compound(parts: readonly Flow[], own: readonly Name[], ends: boolean, write: Flow["write"]): Flow {
  const effects = new Set(parts.flatMap((part) => [...part.effects]));
  for (const name of own) effects.delete(name);
  return effects.size > 0 ? { effects, ends, write } : pure(write(itself));
}

const bound = (names: readonly Name[], values: readonly Form[], body: Form, span: Span): Form =>
  call(lambda(names, body, span), values, span);

export class Flows {
  constructor(private readonly shop: Workshop) {}

  /** Evaluates from left to right. A value that a later part could change is held in a variable first. */
  private values(parts: readonly Flow[], then: (values: Form[]) => Form, done: readonly Form[] = []): Form {
    const last = parts.findLastIndex(({ effects }) => effects.size > 0);
    const [first, ...others] = parts;
    if (!first || last < 0) return then([...done, ...parts.map(formOf)]);
    return first.write((value) => {
      if (last === 0 || value.kind === "constant") return this.values(others, then, [...done, value]);
      const held = this.shop.fresh("held");
      return bound([held], [value], this.values(others, then, [...done, variable(held, value.span)]), value.span);
    });
  }

  /** A value that nothing wants is still worked out, since it may be ⊥. */
  private dropping(value: Form, rest: Form): Form {
    return isSimple(value) ? rest : bound([this.shop.fresh("unused")], [value], rest, value.span);
  }

  /** A `next` that may be used more than once. Unless it is small, it becomes a function, so that it is written once. */
  private shared(next: Next, span: Span): Next {
    const hole = variable(this.shop.fresh("value"), span);
    const body = next(hole);
    if (body === hole) return itself;
    const isWanted = usageOf(body).freeVariables.has(hole.name);
    if (!isWanted && (isSimple(body) || (body.kind === "call" && body.fn.kind === "name" && body.args.length === 0))) {
      return (value) => this.dropping(value, body);
    }
    const name = this.shop.fresh("then");
    this.shop.define(name, lambda(isWanted ? [hole.name] : [], body, span));
    const onward = (...args: Form[]): Form => call(named(name, span), args, span);
    return isWanted ? onward : (value) => this.dropping(value, onward());
  }

  apply(fn: Fn, args: readonly Flow[], span: Span): Flow {
    return compound(
      args,
      [],
      args.every(({ ends }) => ends),
      (next) => this.values(args, (values) => next(call(fn, values, span))),
    );
  }

  /** `(let ((x a) …) body)` is `λ[[x; …]; body][a; …]`. */
  let(names: readonly Name[], args: readonly Flow[], body: Flow, span: Span): Flow {
    const inner = compound([body], names, body.ends, body.write);
    if (inner.effects.size === 0) return this.apply(lambda(names, formOf(inner), span), args, span);
    return compound([...args, inner], [], inner.ends, (next) =>
      this.values(args, (values) => bound(names, values, inner.write(next), span)),
    );
  }

  /** `(setq x a)`, followed by `rest`, is `λ[[x]; rest][a]`. */
  assign(names: readonly Name[], args: readonly Flow[], span: Span): Flow {
    const [name] = names;
    if (name === undefined) return pure(constant(NIL, span));
    const effects = new Set([...names, ...args.flatMap((arg) => [...arg.effects])]);
    return {
      effects,
      ends: true,
      write: (next) => this.values(args, (values) => bound(names, values, next(variable(name, span)), span)),
    };
  }

  sequence(first: Flow, second: Flow): Flow {
    return compound([first, second], [], first.ends && second.ends, (next) =>
      first.write((value) => this.dropping(value, second.write(next))),
    );
  }

  /** `(if test yes no)`. With no `no`, a conditional that has no true test gives NIL by itself. */
  choice(test: Flow, yes: Flow, no: Flow | undefined, span: Span): Flow {
    const otherwise = no ?? pure(constant(NIL, span));
    return compound([test, yes, otherwise], [], test.ends && (yes.ends || otherwise.ends), (next) =>
      test.write((tested) => {
        const branches = [yes, otherwise];
        const write = (after: Next): Form =>
          joined(tested, yes.write(after), !no && after === itself ? undefined : otherwise.write(after), span);
        if (branches.every(({ effects }) => effects.size === 0)) return next(write(itself));
        return write(branches.every(({ ends }) => ends) ? this.shared(next, span) : next);
      }),
    );
  }

  /** `(block name body)`. `exit` is what a `return-from` within it goes on to. */
  block(name: Name, body: Flow, exit: { next?: Next }, span: Span): Flow {
    if (!body.effects.has(name)) return body;
    return compound([body], [name], true, (next) => {
      exit.next = this.shared(next, span);
      return body.write(exit.next);
    });
  }

  jump(target: Name, value: Flow, to: Next): Flow {
    return { effects: new Set([target, ...value.effects]), ends: false, write: () => value.write(to) };
  }

  /** Statements with labels. Each label becomes a function, which ends by calling the next. */
  labelled(start: Flow, parts: readonly { readonly label: Name; readonly body: Flow }[], span: Span): Flow {
    const all = [start, ...parts.map(({ body }) => body)];
    return compound(
      all,
      parts.map(({ label }) => label),
      all.at(-1)?.ends ?? true,
      (next) => {
        const written = all.map((flow, i) => {
          const label = parts[i]?.label;
          return flow.write((value) =>
            this.dropping(value, label ? call(named(label, span), [], span) : next(constant(NIL, span))),
          );
        });
        for (const [i, { label }] of parts.entries()) this.shop.define(label, lambda([], written[i + 1] as Form, span));
        return written[0] as Form;
      },
    );
  }
}

/** `[test → yes; T → no]`, with the clauses of `no` taken in if it has any. */
function joined(test: Form, yes: Form, no: Form | undefined, span: Span): Form {
  const last = (result: Form) =>
    result.kind === "conditional" ? result.clauses : [{ test: constant("T", span), result }];
  const isSure = test.kind === "constant" && test.value !== NIL;
  return conditional([{ test, result: yes }, ...(no && !isSure ? last(no) : [])], span);
}
