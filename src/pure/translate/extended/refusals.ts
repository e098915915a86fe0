// Refusals. A form that uses an unsupported feature is translated to a call of `error`, such as
// `error["refused: display needs input, output or some other effect…"]`. So it does no harm until it is evaluated.
import { atomsOf, isAtom } from "../../../core/data/sexpr.js";
import { placeOf, REFUSED, type Reporter } from "../../../core/text/diagnostic.js";
import { lineAt, type Span, textOf } from "../../../core/text/source.js";
import { EXTENDED } from "../../syntax/dialect.js";
import { spell } from "../../syntax/print-m.js";
import { call, constant, contentOf, type Form, type Item, type Name, named, nodesOf } from "../../syntax/tree.js";
import type { WrittenDefinition } from "./definitions.js";
import { reachableNames } from "./naming.js";
import type { NameMeaning } from "./scope.js";
import { UnsupportedError } from "./unsupported.js";

/** The refusal that stands for an UnsupportedError. Any other error is thrown again. */
export function refusalFor(error: unknown): Form {
  if (!(error instanceof UnsupportedError)) throw error;
  const { span, diagnostics } = error;
  const text = diagnostics.flatMap(({ message, notes }) => [message, ...notes]).join("; ");
  // A string cannot hold a bare quote mark.
  const string = `"${REFUSED}${text.replaceAll('"', "'")}"`;
  return call(named("ERROR", span, EXTENDED), [constant(string, span)], span);
}

/** The refusals in a definition or a form. */
export function refusalsIn(item: Item): { readonly message: string; readonly span: Span }[] {
  return nodesOf(contentOf(item)).flatMap((node) =>
    node.kind === "constant" && isAtom(node.value) && node.value.startsWith(`"${REFUSED}`)
      ? [{ message: node.value.slice(1, -1), span: node.span }]
      : [],
  );
}

/**
 * A computed value is evaluated where it is used, and not where it is defined. So in `(define old (pop! stack))`, the
 * mutation may never be evaluated, and never refused. Warns if the definition reaches a mutation or an assignment, and
 * either the definition or the line of that change names a variable of the program.
 */
export function warnOfSkippedChanges(
  definitions: readonly WrittenDefinition[],
  items: readonly Item[],
  { globals, reporter }: { readonly globals: ReadonlyMap<Name, NameMeaning>; readonly reporter: Reporter },
): void {
  const bindings = new Map(items.flatMap((item) => (item.kind === "binding" ? [[item.name, item] as const] : [])));
  const isVariable = (name: string): boolean => ["constant", "computed"].includes(globals.get(name)?.kind ?? "");
  const changes = new Map(
    [...bindings].map(([name, each]) => [
      name,
      refusalsIn(each).filter(({ message }) => /is mutation|cannot be expressed/.test(message)),
    ]),
  );
  if ([...changes.values()].every((some) => some.length === 0)) return;
  const namesVariable = (span: Span): boolean =>
    textOf({ ...span, end: lineAt(span.source, span.start).end })
      .toUpperCase()
      .split(/[\s()[\]]+/)
      .some(isVariable);
  for (const { name, value, span } of definitions) {
    const defined = String(name.datum);
    if (globals.get(defined)?.kind !== "computed") continue;
    const reached = [...reachableNames([defined], (used) => bindings.get(used))];
    const usesVariable = [...atomsOf(value.datum)].some(isVariable);
    const change = reached
      .flatMap((used) => changes.get(used) ?? [])
      .find((each) => usesVariable || namesVariable(each.span));
    if (!change) continue;
    const message = `${spell(defined)} is evaluated only where it is used, so a change that it would make here is not made`;
    reporter.warn(span, message, `it reaches line ${placeOf(change.span)?.line}, ${change.message}`);
  }
}
