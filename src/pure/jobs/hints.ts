// A hint is offered only if following it would help. So the program is first read, or run, that way.
import { memoised } from "../../core/lazy.js";
import type { Request } from "../../core/request.js";
import { advised, type Diagnostic } from "../../core/text/diagnostic.js";
import { type Dialect, dialectsAdding, parseDialect } from "../syntax/dialect.js";

/** The hints that help, each with the narrowest dialect that does. `helps` tries one change to the request. */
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
