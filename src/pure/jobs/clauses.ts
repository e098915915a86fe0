// Which clause a call takes. Engines report only calls, so the function's tests are evaluated again on the call's arguments.
import type { SExpr } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { limitsOf } from "../../core/request.js";
import { isWithin, type Span, spanning } from "../../core/text/source.js";
import { engineNamed } from "../engines/engines.js";
import { runEngine } from "../engines/run.js";
import { type Binding, call, conditional, constant, type Form, type Lambda, lambda, nodesOf } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";

/** Enough for a test that looks a name up on a long alist. */
const TEST_LIMITS = limitsOf({ fuel: 20_000 });

export function lambdaOf(value: Binding["value"]): Lambda | undefined {
  if (value.kind === "lambda") return value;
  return "body" in value ? lambdaOf(value.body) : undefined;
}

/** A part that the translator wrote, as for `match`, may have the place of the whole form. The other part then says more. */
function placeOfClause(test: Span, result: Span): Span {
  if (isWithin(result, test)) return result;
  return isWithin(test, result) ? test : spanning(test, result);
}

/** A test that calls one of the functions `shown` is not evaluated: its clause is the answer, as the one being tried. */
export function chooserFor(
  term: Term,
  { value, span }: Binding,
  shown: ReadonlySet<string>,
): (args: readonly unknown[]) => Span {
  const fn = lambdaOf(value);
  const whole = span;
  if (!fn) return () => whole;
  const choices: Span[] = [];
  const mentioned = new Set<string>();
  const numbered = (choice: Span): Form => constant(`CHOICE${choices.push(choice) - 1}`);

  /** Whether a form calls no function that is shown. If so, its names are noted. */
  function canRepeat(form: Form): boolean {
    const nodes = nodesOf(form);
    if (nodes.some((node) => node.kind === "name" && shown.has(node.name))) return false;
    for (const node of nodes) if ("name" in node) mentioned.add(node.name);
    return true;
  }

  /** The same conditional, with each result replaced by the name of its choice. */
  function decision(form: Form, around: Span): Form {
    // A `let` is a call of a λ, whose body may go on to choose.
    if (form.kind === "call" && form.fn.kind === "lambda" && form.args.every(canRepeat))
      return call(lambda(form.fn.params, decision(form.fn.body, around)), form.args);
    if (form.kind !== "conditional") return numbered(around);
    const clauses = form.clauses.map(({ test, result }) => {
      const clause = placeOfClause(test.span, result.span);
      if (!canRepeat(test)) return { test: constant("T"), result: numbered(clause) };
      return { test, result: decision(result, clause) };
    });
    return conditional(clauses);
  }

  const decide = lambda(fn.params, decision(fn.body, whole));
  function choose(args: readonly unknown[]): Span {
    const form = call(
      decide,
      args.map((arg) => constant(arg as SExpr)),
    );
    const { outcome } = runEngine(engineNamed("native"), { ...term, form }, TEST_LIMITS);
    return (outcome.kind === "value" && choices[Number(String(outcome.value).slice("CHOICE".length))]) || whole;
  }

  // Most tests look only at the first argument, which is code, and the same code comes again and again.
  if (fn.params.slice(1).some((param) => mentioned.has(param))) return choose;
  const byCode = memoised((code: unknown) => choose(fn.params.map((_, i) => (i === 0 ? code : "NIL"))));
  return (args) => byCode(args[0]);
}
