// The prove command: each law once.
import * as z from "zod/mini";
import type { Host } from "../core/host.js";
import type { LawSubject } from "../core/laws.js";
import { Meter } from "../core/limits.js";
import type { Settled } from "../core/proof/answer.js";
import { unknown } from "../core/proof/answer.js";
import { languageOf, limitsOf, type Request } from "../core/request.js";
import { refuse } from "../core/text/diagnostic.js";
import type { Source } from "../core/text/source.js";
import { eachUnit, endedFromOutside } from "../core/units.js";
import { languageNamed, loadWithLaws } from "./languages.js";

export interface ProveRequest extends Request {
  /** A file of certificates. With it there is no search. */
  readonly replay?: Source | undefined;
  /** The `lemmas` of the first laws, which another worker answers. This one starts after them. */
  readonly earlier?: readonly string[];
}

/** If the request has `earlier`, an answer comes with what its search added to the lemmas. That is empty text if nothing. */
export type LawResult = Settled & { readonly lemmas?: string };

const KIND = "evalquote certificates 1";

/** The text of a file of certificates. Each law has one line, so that a changed proof changes one line. */
export const certificatesOf = (answers: readonly Settled[]): string =>
  `{"kind":"${KIND}","laws":[\n${answers.flatMap(({ law, evidence }) => (evidence ? [JSON.stringify({ law, evidence })] : [])).join(",\n")}\n]}\n`;

const fileSchema = () =>
  z.object({ kind: z.literal(KIND), laws: z.array(z.object({ law: z.string(), evidence: z.unknown() })) });

/** Each law's evidence, by its title. The evidence itself is parsed by the law's own kernel. */
function evidenceIn({ name, text }: Source): Map<string | undefined, unknown> {
  try {
    const { laws } = fileSchema().parse(JSON.parse(text));
    return new Map(laws.map(({ law, evidence }) => [law, evidence]));
  } catch {
    return refuse(`${name} is damaged, or is not a file of certificates`, "prove --certificate writes one");
  }
}

/** The stage of a law's work in which it has failed, and a near law is looked for. */
const MENDING = 1;

export function proveLaws(request: ProveRequest, host: Host<LawResult>): void {
  const evidence = request.replay && evidenceIn(request.replay);
  const { correctness, mender } = languageNamed(languageOf(request));
  const laws = request.interpreter
    ? (correctness ?? refuse("only an interpreter of pure LISP can be proved right"))(request, host)
    : loadWithLaws(request, host).laws;
  if (laws.length === 0)
    refuse(
      "there is no law to prove",
      "a law is an item such as  append[NIL; x] == x,  or  (≡ (APPEND NIL X) X)",
      "for a law that holds only where its left side has a value, write << in place of ==",
    );
  if (evidence && !laws.some((law) => evidence.has(law.title) || evidence.has(law.formerTitle)))
    refuse(`${request.replay?.name} has a certificate for none of these laws`);
  const limits = limitsOf(request);
  const mend = request.interpreter ? undefined : mender?.(request);
  const { earlier = [] } = request;
  // These lemmas were worked out within the limits once already.
  const unlimited = new Meter({ ...limits, fuel: Infinity, seconds: Infinity });
  for (const [i, entry] of earlier.entries()) if (entry !== "") laws[i]?.lemmaLog?.().learn(entry, unlimited);
  const lemmasOf = (law: LawSubject) => request.earlier && { lemmas: law.lemmaLog?.().nextEntry() ?? "" };
  let done = earlier.length;
  eachUnit(laws.slice(done), host, {
    seconds: limits.seconds,
    isCumulative: true, // a law that holds is a lemma for those after it
    work(law, startStage): LawResult {
      host.progress({ label: "laws", done: done++, total: laws.length });
      if (evidence)
        return { law: law.title, ...law.replay(evidence.get(law.title) ?? evidence.get(law.formerTitle), limits) };
      const start = performance.now();
      const settled = { law: law.title, ...law.settle(limits), ...lemmasOf(law) };
      if (settled.answer !== "fails" || !mend) return settled;
      startStage(MENDING);
      const seconds = limits.seconds - (performance.now() - start) / 1000;
      const suggestion = mend(laws.indexOf(law), settled, { ...limits, seconds });
      return suggestion === undefined ? settled : { ...settled, suggestion };
    },
    ifEnded(law, stage): Settled {
      done++;
      // Only the search for a near law overran, so the law's own answer can be had again.
      if (stage === MENDING) return { law: law.title, ...law.settle(limits) };
      const why = `The timeout limit was reached: ${endedFromOutside(limits.seconds)}.`;
      return { law: law.title, ...unknown(why, { limit: "timeout" }) };
    },
  });
}
