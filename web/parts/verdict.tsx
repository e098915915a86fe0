import type { Verdict } from "../../src/core/agreement.js";

/** Each verdict has a sign as well as a colour, for a washed-out projector and for the colour-blind. */
export const VERDICTS: Readonly<Record<Verdict, { sign: string; meaning: string }>> = {
  agree: { sign: "=", meaning: "All runs finished with one outcome." },
  explained: { sign: "≈", meaning: "A failed hypothesis lets runs differ." },
  inconclusive: { sign: "?", meaning: "Some run reached a limit." },
  disagree: { sign: "≠", meaning: "A theorem or expectation is broken." },
};

export function Badge({ verdict }: { verdict: Verdict }) {
  return (
    <span class={`badge ${verdict}`}>
      <span aria-hidden="true">{VERDICTS[verdict].sign}</span> {verdict}
    </span>
  );
}
