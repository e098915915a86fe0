// Lambda lifting. A local function, or the code after a PROG label, becomes a global function whose free variables are
// extra parameters: a local `λ[[y]; cons[x; y]]`, called as `f[a]`, becomes `λ[[x; y]; cons[x; y]]`, called as `f[x; a]`.
// Each call passes the variables' current values, so the function sees the assignments made before the call.
import {
  call,
  type Fn,
  type Form,
  isForm,
  type Lambda,
  lambda,
  mapBody,
  mapForm,
  type Name,
  variable,
} from "../../syntax/tree.js";
import { freeNamesOf, isVariableId, reachableNames, serialOf } from "./naming.js";

/**
 * Adds the extra parameters to `functions`, and the extra arguments to their calls. Functions that `root` cannot reach
 * are dropped.
 */
export function liftLambdas<N extends Form | Fn>(
  root: N,
  functions: ReadonlyMap<Name, Lambda>,
): { root: N; functions: Map<Name, Lambda> } {
  const extras = new Map<Name, Name[]>([...functions.keys()].map((name) => [name, []]));
  const inFn = (fn: Fn): Fn => mapBody(fn, inForm);
  const inForm = (e: Form): Form => {
    const mapped = mapForm(e, inForm, inFn);
    const extra = mapped.kind === "call" && mapped.fn.kind === "name" ? extras.get(mapped.fn.name) : undefined;
    return extra && mapped.kind === "call"
      ? call(mapped.fn, [...extra.map((name) => variable(name, e.span)), ...mapped.args], e.span)
      : betaReduced(mapped, functions);
  };
  // A caller needs the extra variables of the functions that it calls, so iterate to a fixed point.
  for (let hasGrown = functions.size > 0; hasGrown; ) {
    hasGrown = false;
    for (const [name, fn] of functions) {
      const needed = [...new Set(freeNamesOf(inFn(fn)))].filter((free) => isVariableId(free) && !functions.has(free));
      hasGrown ||= needed.length > (extras.get(name)?.length ?? 0);
      extras.set(
        name,
        needed.sort((a, b) => serialOf(a) - serialOf(b)),
      );
    }
  }
  if (functions.size === 0) return { root, functions: new Map() };
  const result = (isForm(root) ? inForm(root) : inFn(root)) as N;
  const reached = new Map<Name, Lambda>();
  for (const name of reachableNames(freeNamesOf(result), (used) => functions.get(used))) {
    const fn = functions.get(name);
    if (fn) reached.set(name, lambda([...(extras.get(name) ?? []), ...fn.params], inForm(fn.body), fn.span));
  }
  return { root: result, functions: reached };
}

/**
 * β-reduces `λ[[x]; loop[x; y]][a]` to `loop[a; y]`, where `loop` is a lifted function, provided that the arguments are
 * still evaluated once each and in order.
 */
function betaReduced(e: Form, functions: ReadonlyMap<Name, Lambda>): Form {
  if (e.kind !== "call" || e.fn.kind !== "lambda" || e.args.length !== e.fn.params.length) return e;
  const { params, body } = e.fn;
  if (body.kind !== "call" || body.fn.kind !== "name" || !functions.has(body.fn.name)) return e;
  const names = body.args.map((arg) => (arg.kind === "variable" ? arg.name : undefined));
  if (names.includes(undefined) || names.filter((name) => params.includes(name ?? "")).join() !== params.join())
    return e;
  return call(
    body.fn,
    body.args.map((arg, i) => e.args[params.indexOf(names[i] ?? "")] ?? arg),
    e.span,
  );
}
