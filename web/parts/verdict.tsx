import type { Verdict } from "../../src/core/agreement.js";
import type { Summary } from "../api.js";

/**
 * Each verdict has a sign as well as a colour, for a washed-out projector and for the colour-blind. `forLaws` says which
 * laws are counted under it, since a law's own badge says holds or fails.
 */
export const VERDICTS: Readonly<Record<Verdict, { sign: string; meaning: string; forLaws?: string }>> = {
  agree: { sign: "=", meaning: "All runs finished with one outcome.", forLaws: "Or a law holds or fails as expected." },
  explained: { sign: "≈", meaning: "A failed hypothesis lets runs differ." },
  inconclusive: { sign: "?", meaning: "Some run reached a limit.", forLaws: "Or a law's answer is unknown." },
  disagree: {
    sign: "≠",
    meaning: "A theorem or expectation is broken.",
    forLaws: "Or a law unexpectedly fails or holds.",
  },
};

export function Badge({ verdict, word = verdict }: { verdict: Verdict; word?: string }) {
  return (
    <span class={`badge ${verdict}`}>
      <span aria-hidden="true">{VERDICTS[verdict].sign}</span> {word}
    </span>
  );
}

/** A law holds or fails. One that is unsettled, or whose runs differ among themselves, keeps its verdict. */
export function wordFor({ dialect, verdict, runs }: Pick<Summary, "dialect" | "verdict" | "runs">): string {
  if (dialect !== "law" || verdict === "inconclusive") return verdict;
  const answers = new Set(runs.flatMap((run) => (run.outcome === "value" ? [run.value] : [])));
  const [answer] = answers;
  return answer !== undefined && answers.size === 1 ? answer.toLowerCase() : verdict;
}
