// Records one run of a submission as a tree of its calls of eval, with the clauses that each call took.
//
// An engine reports only the calls of named functions. So the submission is instrumented: a form `e` that is to be
// noticed becomes `[mark[] → e]`, where `mark` always gives T.
import { type CallSite, CallStack } from "../../core/calls.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { limitsOf } from "../../core/request.js";
import type { Span } from "../../core/text/source.js";
import { denotational } from "../engines/denotational.js";
import type { Outcome } from "../engines/outcome.js";
import { runEngine } from "../engines/run.js";
import * as tree from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { isSubmitted, type Slip } from "../translate/slips.js";

export interface EvalCall {
  readonly args: readonly SExpr[];
  /** The calls of eval that it made, directly or through other functions. */
  readonly calls: EvalCall[];
  /** It has none if the run stuck or was stopped during the call. */
  value?: SExpr;
  /** The clauses that were chosen to give the call's value, in eval and then in the functions that it handed over to. */
  readonly clauses: tree.Clause[];
}

export interface WatchedRun {
  /** The run as a whole. Its `calls` are the outermost calls of eval. */
  readonly whole: EvalCall;
  readonly outcome: Outcome;
  /** The place in the submission at which the run stuck or was stopped. */
  readonly stoppedAt: Span | undefined;
  readonly slipsMet: ReadonlySet<Slip>;
}

/** No program can bind this name, since names are kept in upper case. */
const MARK = "the mark";
/** Enough steps for a shrunk program, which takes a few thousand at most. */
export const WATCHING_FUEL = 30_000;

/** What the places of an instrumented submission stand for. */
interface Sites {
  readonly clauses: Map<CallSite, tree.Clause>;
  readonly slips: Map<CallSite, Slip>;
  readonly tailCalls: Set<CallSite>;
}

/** A copy of a function, with a mark on each slip and on each clause in tail position. It adds to `sites`. */
function instrumented(root: tree.Fn, slips: readonly Slip[], sites: Sites): tree.Fn {
  const markAt = (span: Span): tree.FunctionName => ({ kind: "name", name: MARK, span });
  const marked = (mark: tree.FunctionName, form: tree.Form): tree.Form =>
    tree.conditional([{ test: tree.call(mark, []), result: form }], form.span);
  const inFn = (fn: tree.Fn): tree.Fn => tree.mapBody(fn, inTail);

  function inForm(form: tree.Form): tree.Form {
    const copy = tree.mapForm(form, inForm, inFn);
    const slip = slips.find((each) => each.form === form);
    if (!slip) return copy;
    const mark = markAt(form.span);
    sites.slips.set(mark, slip);
    return marked(mark, copy);
  }

  function inTail(form: tree.Form): tree.Form {
    if (form.kind === "call" && form.fn.kind === "name") sites.tailCalls.add(form.fn);
    if (form.kind !== "conditional") return inForm(form);
    const clauses = form.clauses.map(({ test, result }) => {
      const mark = markAt(result.span);
      if (isSubmitted(result.span)) sites.clauses.set(mark, { test, result });
      return { test: inForm(test), result: marked(mark, inTail(result)) };
    });
    return tree.conditional(clauses, form.span);
  }

  return inFn(root);
}

/** A call under way. It `givesValue` if its value will be that of `within`, the innermost call of eval. */
interface Frame {
  readonly within: EvalCall;
  readonly isEval: boolean;
  readonly givesValue: boolean;
}

class EvalWatcher extends CallStack<unknown> {
  readonly whole: EvalCall = { args: [], calls: [], clauses: [] };
  readonly slipsMet = new Set<Slip>();
  private readonly frames: Frame[] = [];

  constructor(
    private readonly evalName: tree.Name,
    private readonly sites: Sites,
  ) {
    super();
  }

  override enter(site: CallSite, args: readonly unknown[]): void {
    super.enter(site, args);
    const caller = this.frames.at(-1);
    const within = caller?.within ?? this.whole;
    const slip = this.sites.slips.get(site);
    if (slip) this.slipsMet.add(slip);
    const clause = this.sites.clauses.get(site);
    if (clause && caller?.givesValue) within.clauses.push(clause);
    if (site.name === this.evalName) {
      const call = { args: args.map((arg) => this.dataOf(arg) as SExpr), calls: [], clauses: [] };
      within.calls.push(call);
      this.frames.push({ within: call, isEval: true, givesValue: true });
    } else {
      const givesValue = !caller || (caller.givesValue && this.sites.tailCalls.has(site));
      this.frames.push({ within, isEval: false, givesValue });
    }
  }

  override leave(value: unknown): void {
    super.leave(value);
    const frame = this.frames.pop();
    if (frame?.isEval) frame.within.value = this.dataOf(value) as SExpr;
  }
}

/** Runs a term whose alist is the submission, and whose form calls it on a program. */
export function watchRun(term: Term, evalName: tree.Name, slips: readonly Slip[]): WatchedRun {
  const sites: Sites = { clauses: new Map(), slips: new Map(), tailCalls: new Set() };
  const alist = tree.mapFunctions(term.alist, (fn) => instrumented(fn, slips, sites));
  alist.push(tree.binding(MARK, tree.lambda([], tree.constant("T"))));
  const watcher = new EvalWatcher(evalName, sites);
  const { outcome } = runEngine(denotational, { ...term, alist }, limitsOf({ fuel: WATCHING_FUEL }), watcher);
  const places = watcher.open.map(({ site }) => site.span);
  if (outcome.kind === "undefined") places.push(outcome.span);
  return { whole: watcher.whole, outcome, stoppedAt: places.findLast(isSubmitted), slipsMet: watcher.slipsMet };
}
