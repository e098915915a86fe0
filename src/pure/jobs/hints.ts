// Tests hints before they are offered. The program is read or run as a hint suggests, and the hint is kept only if that helps.
import { memoised } from "../../core/lazy.js";
import type { Request } from "../../core/request.js";
import { DIALECTS } from "../../core/request.js";
import { advised, type Diagnostic, InputError } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import { type Dialect, dialectsAdding, parseDialect } from "../syntax/dialect.js";
import { AS_DOUBLETS } from "../syntax/notation.js";

/**
 * The diagnostic with only the hints that help, each naming the narrowest dialect that helps. `helps` tries one change
 * to the request.
 */
export function vetted(
  problem: Diagnostic,
  dialect: Dialect,
  helps: (change: Partial<Request>) => boolean,
): Diagnostic {
  const { hints = [], ...bare } = problem;
  const useful = hints.flatMap((proposal) => {
    const { control, value: wanted = "" } = proposal;
    if (control !== "dialect" && control !== "from") return proposal;
    const values = control === "dialect" ? dialectsAdding(parseDialect(wanted), dialect) : [wanted];
    const value = values.find((value) => helps({ [control]: value }));
    return value === undefined ? [] : { ...proposal, value };
  });
  return advised(bare, ...useful);
}

/** Complaints about a text, with the hints that would remove them. `complaintsWith` reads it another way. */
export function vettedAll(
  complaints: readonly Diagnostic[],
  dialect: Dialect,
  complaintsWith: (change: Partial<Request>) => readonly Diagnostic[],
): Diagnostic[] {
  const others = memoised(complaintsWith, JSON.stringify);
  return complaints.map((complaint) => {
    const { place } = complaint;
    const isLike = (other: Diagnostic): boolean =>
      other.place?.file === place?.file &&
      other.place?.line === place?.line &&
      (other.severity === "error" || other.message === complaint.message);
    return vetted(complaint, dialect, (change) => !others(change).some(isLike));
  });
}

/** Reads the text again with a changed request. Gives its errors, or else whether its names then mean something. */
export type Reread = (change: Partial<Request>) => InputError | { readonly makesSense: boolean };

/**
 * If another dialect or notation can read the whole text, gives only the first error, with a hint that names that
 * dialect or notation. Otherwise gives all the errors.
 */
export function withRemedy(errors: readonly Diagnostic[], dialect: Dialect, reread: Reread): Diagnostic[] {
  const [first] = errors;
  if (!first?.place) return [...errors];
  const dialects = DIALECTS.filter((name) => dialectsAdding(parseDialect(name), dialect).includes(name));
  const mayBeDeck =
    errors.some(({ hints }) => hints?.some(({ value }) => value === "doublets")) ||
    /^\s*(?:\*|TEST|SET|DEFINE)/m.test(first.place.excerpt);
  const changes: Pick<Request, "dialect" | "from">[] = [
    ...(mayBeDeck ? [{ from: "doublets" } as const] : []),
    ...dialects.map((dialect) => ({ dialect })),
    ...(mayBeDeck ? [{ from: "doublets", dialect: "extended" } as const] : []),
  ];
  const remedy = changes.find((change) => {
    const fate = reread(change);
    return !(fate instanceof InputError) && fate.makesSense;
  });
  if (remedy) {
    const { hints = [], ...bare } = first;
    const purpose = hints.find(({ control }) => control === "dialect")?.purpose ?? "to read all of this text";
    return [
      advised(
        bare,
        ...(remedy.from ? [AS_DOUBLETS] : []),
        ...(remedy.dialect ? [hint(purpose, "dialect", remedy.dialect)] : []),
      ),
    ];
  }
  // A text may be meant for the extended dialect, and have a mistake as well.
  const isMeant = !first.hints && !dialect.extended && reread({ dialect: "extended" }) instanceof InputError;
  const proposed = isMeant ? errors.with(0, advised(first, hint("to read this part", "dialect", "extended"))) : errors;
  return vettedAll(proposed, dialect, (change) => {
    const fate = reread(change);
    return fate instanceof InputError ? fate.diagnostics : [];
  });
}
