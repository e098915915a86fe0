// Lambda lifting. A label or a local function goes on the program's alist, so it takes the variables that it uses
// from around it as further arguments. A call passes their values as they are then, which is what assignment needs.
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
import { freeNamesOf, isVariableId, serialOf } from "./naming.js";

/** `root`, and the functions that were made for it, with those arguments passed. A function that nothing calls is dropped. */
export function lifted<N extends Form | Fn>(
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
      : contracted(mapped, functions);
  };
  // What one function needs, those that call it need too.
  for (let hasGrown = functions.size > 0; hasGrown; ) {
    hasGrown = false;
    for (const [name, fn] of functions) {
      const needed = freeNamesOf(inFn(fn)).filter((free) => isVariableId(free) && !functions.has(free));
      hasGrown ||= needed.length > (extras.get(name)?.length ?? 0);
      extras.set(
        name,
        needed.sort((a, b) => serialOf(a) - serialOf(b)),
      );
    }
  }
  const result = (functions.size === 0 ? root : isForm(root) ? inForm(root) : inFn(root)) as N;
  const reached = new Map<Name, Lambda>();
  const pending = freeNamesOf(result);
  for (const name of pending) {
    const fn = functions.get(name);
    if (!fn || reached.has(name)) continue;
    reached.set(name, lambda([...(extras.get(name) ?? []), ...fn.params], inForm(fn.body), fn.span));
    pending.push(...freeNamesOf(fn));
  }
  return { root: result, functions: reached };
}

/** `λ[[x]; loop[x; y]][a]` is `loop[a; y]`, so long as the values are still worked out once each, and in order. */
function contracted(e: Form, functions: ReadonlyMap<Name, Lambda>): Form {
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
