// Translates assignments and jumps to pure LISP, by continuation-passing style at translation time. Each piece of code is
// given its continuation, the code that comes after it, and writes that code in its own tail position. An assignment
// then becomes a λ that binds the variable again, and a jump becomes a call that drops the continuation:
//
//   (progn (setq x (cdr x)) (car x))   becomes   λ[[x]; car[x]][cdr[x]]
//
// The continuations are TypeScript functions. The translated program does not pass any.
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

/** Given the form that computes a value, builds the form that evaluates it and then does the rest of the work. */
export type Continuation = (value: Form) => Form;

/** A piece of translated code that is waiting for its continuation. */
export interface Flow {
  /** The outer variables that the code assigns, and the outer labels and blocks that it jumps to. */
  readonly effects: ReadonlySet<Name>;
  /** Whether control can reach the end of the code, rather than always jumping away. */
  readonly ends: boolean;
  /** Builds the form for this code followed by `next`. Call it only once. It calls `next` at most once. */
  write(next: Continuation): Form;
}

/** How a flow makes new names and functions in the definition or form being translated. */
export interface FlowContext {
  /** A unique id. naming.ts later turns the id into a name as close to `word` as it can. */
  fresh(word: string): Name;
  /** Adds a global function. The function may use local variables, which lifting.ts will pass to it. */
  define(name: Name, fn: Lambda): void;
}

const NO_EFFECTS: ReadonlySet<Name> = new Set();
const identity: Continuation = (value) => value;
const isSimple = ({ kind }: Form): boolean => kind === "constant" || kind === "variable";

/** The flow of a form that neither assigns nor jumps. */
export const pure = (form: Form): Flow => ({ effects: NO_EFFECTS, ends: true, write: (next) => next(form) });
/** The form of a flow that nothing follows. */
export const formOf = (flow: Flow): Form => flow.write(identity);

/** The same flow, restricted to tail position: it calls `refuse` if any code follows it. */
export const onlyLast = (flow: Flow, refuse: () => never): Flow => ({
  ...flow,
  write: (next) => (next === identity ? flow.write(next) : refuse()),
});

/**
 * A flow made of `parts`. Effects on the names in `own` stay inside it. If no other effect remains, the flow is written
 * at once as an ordinary form.
 */
function compound(parts: readonly Flow[], own: readonly Name[], ends: boolean, write: Flow["write"]): Flow {
  const effects = new Set(parts.flatMap((part) => [...part.effects]));
  for (const name of own) effects.delete(name);
  return effects.size > 0 ? { effects, ends, write } : pure(write(identity));
}

const letForm = (names: readonly Name[], values: readonly Form[], body: Form, span: Span): Form =>
  call(lambda(names, body, span), values, span);

/** Builds the flow of each core form from the flows of its parts. */
export class Flows {
  constructor(private readonly context: FlowContext) {}

  /** Evaluates from left to right. A value that a later part could change is held in a variable first. */
  private values(parts: readonly Flow[], then: (values: Form[]) => Form, done: readonly Form[] = []): Form {
    const last = parts.findLastIndex(({ effects }) => effects.size > 0);
    const [first, ...others] = parts;
    if (!first || last < 0) return then([...done, ...parts.map(formOf)]);
    return first.write((value) => {
      if (last === 0 || value.kind === "constant") return this.values(others, then, [...done, value]);
      const held = this.context.fresh("held");
      return letForm([held], [value], this.values(others, then, [...done, variable(held, value.span)]), value.span);
    });
  }

  /** Evaluates `value`, discards it, and goes on to `rest`. The value must still be evaluated, since it may be ⊥. */
  private discarding(value: Form, rest: Form): Form {
    return isSimple(value) ? rest : letForm([this.context.fresh("unused")], [value], rest, value.span);
  }

  /**
   * A join point: a continuation that several branches may use. Unless its code is tiny, the code becomes a function
   * that each branch calls, so that it is not copied.
   */
  private joinPoint(next: Continuation, span: Span): Continuation {
    const hole = variable(this.context.fresh("value"), span);
    const body = next(hole);
    if (body === hole) return identity;
    const usesValue = usageOf(body).freeVariables.has(hole.name);
    if (!usesValue && (isSimple(body) || (body.kind === "call" && body.fn.kind === "name" && body.args.length === 0))) {
      return (value) => this.discarding(value, body);
    }
    const name = this.context.fresh("then");
    this.context.define(name, lambda(usesValue ? [hole.name] : [], body, span));
    const onward = (...args: Form[]): Form => call(named(name, span), args, span);
    return usesValue ? onward : (value) => this.discarding(value, onward());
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
      this.values(args, (values) => letForm(names, values, inner.write(next), span)),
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
      write: (next) => this.values(args, (values) => letForm(names, values, next(variable(name, span)), span)),
    };
  }

  sequence(first: Flow, second: Flow): Flow {
    return compound([first, second], [], first.ends && second.ends, (next) =>
      first.write((value) => this.discarding(value, second.write(next))),
    );
  }

  /**
   * `(if test yes no)`. A missing `no` needs no clause in tail position, since a conditional with no true test gives
   * NIL.
   */
  choice(test: Flow, yes: Flow, no: Flow | undefined, span: Span): Flow {
    const otherwise = no ?? pure(constant(NIL, span));
    return compound([test, yes, otherwise], [], test.ends && (yes.ends || otherwise.ends), (next) =>
      test.write((tested) => {
        const branches = [yes, otherwise];
        const write = (after: Continuation): Form =>
          conditionalOf(tested, yes.write(after), !no && after === identity ? undefined : otherwise.write(after), span);
        if (branches.every(({ effects }) => effects.size === 0)) return next(write(identity));
        return write(branches.every(({ ends }) => ends) ? this.joinPoint(next, span) : next);
      }),
    );
  }

  /** `(block name body)`. Stores the continuation of the block in `exit`, for each `return-from` in the body to use. */
  block(name: Name, body: Flow, exit: { next?: Continuation }, span: Span): Flow {
    if (!body.effects.has(name)) return body;
    return compound([body], [name], true, (next) => {
      exit.next = this.joinPoint(next, span);
      return body.write(exit.next);
    });
  }

  /** A jump to the label or block `target`. It ignores its own continuation, and gives `value` to `to` instead. */
  jump(target: Name, value: Flow, to: Continuation): Flow {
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
            this.discarding(value, label ? call(named(label, span), [], span) : next(constant(NIL, span))),
          );
        });
        for (const [i, { label }] of parts.entries())
          this.context.define(label, lambda([], written[i + 1] as Form, span));
        return written[0] as Form;
      },
    );
  }
}

/** `[test → yes; T → no]`. If `no` is a conditional, its clauses are spliced in. */
function conditionalOf(test: Form, yes: Form, no: Form | undefined, span: Span): Form {
  const last = (result: Form) =>
    result.kind === "conditional" ? result.clauses : [{ test: constant("T", span), result }];
  const isAlwaysTrue = test.kind === "constant" && test.value !== NIL;
  return conditional([{ test, result: yes }, ...(no && !isAlwaysTrue ? last(no) : [])], span);
}
