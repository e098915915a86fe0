// Puts a referee and a session together as the steps that the pipeline in core/proof takes.
import * as z from "zod/mini";
import type { SExpr } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { type Reasoning, unknown } from "../../core/proof/answer.js";
import type { ProofSteps } from "../../core/proof/pipeline.js";
import { reject } from "../../core/proof/rejection.js";
import type { RunLimits } from "../../core/request.js";
import { InputError, orRefusal } from "../../core/text/diagnostic.js";
import type { Dialect } from "../syntax/dialect.js";
import { readProgram } from "../translate/program.js";
import type { Statement } from "./kernel/statement.js";
import type { Referee } from "./referee.js";
import { type Guides, Refuter } from "./refute.js";
import type { ProofSession } from "./session.js";

/** One thing to prove or refute: a user's law, or that level 1 agrees with level 0 on a form. */
export interface PureGoal {
  readonly title: string;
  readonly dialect: Dialect;
  /** Runs what the user asked about. */
  readonly referee: Referee;
  /** What the kernel is to prove. It throws a `Rejection` if that cannot be stated. */
  stated(limits: RunLimits): { readonly session: ProofSession; readonly law: Statement };
  guides(): Guides | undefined;
  remarks(): readonly Reasoning[];
}

/** Reads back one value of a stored counterexample. */
function readValue(text: string, dialect: Dialect): SExpr {
  const read = orRefusal(() =>
    readProgram([{ name: "<value>", text: `'${text}` }], { from: "m", canonical: true, dialect }),
  );
  const form = read instanceof InputError ? undefined : read.queries[0]?.form;
  return form?.kind === "constant" ? form.value : reject("it is damaged");
}

/** The values in some evidence, if it is a counterexample for this many variables. */
export function counterexampleIn(evidence: unknown, variables: number, dialect: Dialect): SExpr[] | undefined {
  const { data } = z.object({ values: z.array(z.string()) }).safeParse(evidence);
  return data?.values.length === variables ? data.values.map((text) => readValue(text, dialect)) : undefined;
}

/** How the pipeline refutes a goal, searches for its proof, checks a certificate and confirms a counterexample. */
export function stepsFor(goal: PureGoal): ProofSteps {
  const { referee } = goal;
  const refuter = new Refuter(referee);
  const guides = memoised<void, Guides | undefined>(() => goal.guides());
  const warningIfVacuous = (): Reasoning[] =>
    referee.isMet ? [] : [{ text: "No values were found that meet its when. If there are none, anything holds." }];
  return {
    refute: (effort, { seconds }, deadline) => refuter.refute(effort, seconds, deadline, guides),
    search(limits) {
      const start = performance.now();
      const { session, law } = goal.stated(limits);
      const seconds = limits.seconds - (performance.now() - start) / 1000;
      const found = session.search(law, goal.title, referee.variables, { ...limits, seconds }, referee.wording);
      return "answer" in found
        ? found
        : { ...found, accepted: () => [...(found.accepted?.() ?? []), ...warningIfVacuous()] };
    },
    check(certificate, limits) {
      const { session, law } = goal.stated(limits);
      return session.check(law, certificate, limits);
    },
    confirm(evidence, { seconds }) {
      const values = counterexampleIn(evidence, referee.variables.length, goal.dialect);
      if (!values) return undefined;
      return refuter.confirm(values, seconds) ?? unknown("Its counterexample is not one.");
    },
    remarks: goal.remarks,
  };
}
