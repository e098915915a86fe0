// Explains a failure inside a library function in the caller's terms. The function's own way of being undefined, such as
// car[UNBOUND], says little, and its source cannot change, since the ids of records depend on that source.
import { isInLibrary } from "../../core/calls.js";
import { brief } from "../../core/data/print.js";
import { isAtom, NIL, type SExpr } from "../../core/data/sexpr.js";
import { describeReason, type Undefined } from "../engines/outcome.js";
import { spell } from "../syntax/print-m.js";
import type { Name } from "../syntax/tree.js";

/** The calls of the library's functions from the place where it stuck, out to the one that the user made. */
function libraryCalls({ calls, dataOf }: Undefined): { name: Name; args: () => SExpr[] }[] {
  const made = calls.findIndex(({ site }) => !isInLibrary(site.span));
  return calls
    .slice(0, made < 0 ? undefined : made + 1)
    .map(({ site, args }) => ({ name: site.name, args: () => args.map(dataOf) }));
}

const isFunction = (x: SExpr | undefined): boolean =>
  x !== undefined && !isAtom(x) && ["FUNCTION", "LAMBDA", "LABEL"].includes(String(x.car));

/** A message in the caller's terms, and then any advice; or nothing. */
export function glossOf(outcome: Undefined): string[] {
  const calls = libraryCalls(outcome);
  const plain = describeReason(outcome.reason);
  const outermost = calls.at(-1);
  const [first, second] = outermost?.args() ?? [];
  if (
    outermost &&
    ["MAPCAR", "MAPLIST"].includes(outermost.name) &&
    first !== NIL &&
    (isFunction(first) || (isAtom(first) && !isFunction(second)))
  ) {
    const name = spell(outermost.name);
    return [
      `${name} is given ${brief(first ?? NIL)} for its list`,
      `the list comes first, as in LISP 1.5: ${name}[list; function]`,
    ];
  }
  if (outermost?.name === "APPLY" && outcome.reason.kind === "function-as-data") {
    return [plain, "this apply is the interpreter's: it takes quoted code, a list of arguments and an alist"];
  }
  const call = calls.find(({ name }) => ["EVAL", "APPLY", "EVCON", "PAIRLIS"].includes(name));
  const [x = NIL, y = NIL] = call?.args() ?? [];
  const search = calls.find(({ name }) => name === "ASSOC" || name === "BOUND");
  const isMissing = search?.name === "BOUND" || search?.args()[1] === NIL;
  if (call && isMissing && isAtom(x))
    return [`${x} is unbound: ${spell(call.name)} sees only the alist that it is given`];
  if (search?.name === "ASSOC" && isMissing) return [`assoc finds no entry for ${brief(search.args()[0] ?? NIL)}`];
  if (call?.name === "EVCON" && x === NIL) return ["no test of the COND that eval was given is true"];
  if (call?.name === "PAIRLIS" && y === NIL) return [`too few arguments: there is no value for ${brief(x)}`];
  const isOwn = call?.name === "APPLY" && call === calls[0] && !isAtom(x);
  return isOwn ? [`apply is given ${brief(x)}, which is not a function`] : [];
}
