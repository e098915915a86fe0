// trace --calls: each form's tree of calls, and then its run.

import type { Attempt } from "../../core/attempt.js";
import type { Host } from "../../core/host.js";
import { DEFAULT_LIMITS, languageOf, limitsOf } from "../../core/request.js";
import { assess, type RunRequest, type RunResult } from "../../core/result.js";
import type { Subject } from "../../core/subject.js";
import { atomNamed } from "../../core/text/cursor.js";
import { diagnostic, refuse } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { NOWHERE } from "../../core/text/source.js";
import { counted, oneOf } from "../../core/text/words.js";
import { eachUnit, endedResult, secondsForRun } from "../../core/units.js";
import { languageNamed, loadForms } from "../languages.js";
import { CallTree, type TreeEvent, type TreeOptions } from "./tree.js";

export interface CallsRequest extends RunRequest, TreeOptions {
  /** Trace only the program's last form. */
  readonly lastOnly?: boolean;
}

export type CallsEvent = TreeEvent | ({ readonly kind: "run"; readonly isCut: boolean } & RunResult);

export function traceCalls(request: CallsRequest, host: Host<CallsEvent>): void {
  const { areEqual } = languageNamed(languageOf(request));
  if (request.engine !== undefined || request.clock !== undefined)
    refuse("every engine makes the same calls, so a tree of them takes no engine or clock");
  eachUnit(loadForms(request, host, host).slice(request.lastOnly ? -1 : 0), host, {
    seconds: secondsForRun(limitsOf(request)),
    work(subject): CallsEvent {
      const only = request.only ?? (request.level ? undefined : subject.traced);
      const { attempt, isCut, isEmpty } = withTree(subject, { ...request, only }, host, host.emit);
      if (isEmpty && !isCut) host.tell(diagnostic("note", subject.span, ...whyNoCalls(only)));
      return { kind: "run", isCut, ...assess(subject, attempt, areEqual) };
    },
    ifEnded: (subject): CallsEvent => ({ kind: "run", isCut: true, ...endedResult(subject, request) }),
  });
}

function whyNoCalls(only: readonly string[] | undefined): [message: string, ...advice: string[]] {
  if (only) return [`there are no calls to show, since this form makes no call of ${oneOf(only).toLowerCase()}`];
  return [
    "there are no calls to show, since this form calls no function that the program defines by name",
    "a trace of the rules shows every rewrite, and the tree at level 1 shows the calls of eval",
  ];
}

/** After this long, the lines that wait for their values are given without them. */
const PATIENCE_MS = 1000;

export function withTree(
  subject: Subject,
  request: CallsRequest,
  host: Host<never>,
  emit: (event: TreeEvent) => void,
): { attempt: Attempt; isCut: boolean; isEmpty: boolean } {
  const watching = subject.watching(request.level ?? 0);
  const only = request.only?.map((name) => atomNamed(name.replace(/^\|(.+)\|$/, "$1")));
  const limits = limitsOf(request);
  const tree = new CallTree(
    watching,
    { ...request, only },
    Math.max(limits.size, request.shape === "detail" ? DEFAULT_LIMITS.size : 0),
    emit,
  );
  const start = performance.now();
  const onProgress = (): void => {
    if (performance.now() - start > PATIENCE_MS) tree.flush();
  };
  const attempt = watching.run({ ...limits, onProgress }, tree);
  tree.close();
  if (attempt.notice) host.tell(attempt.notice);
  if (tree.cutBy)
    host.tell(
      diagnostic(
        "note",
        NOWHERE,
        `the tree is cut after ${counted(tree.count, "call")}`,
        hint("to see more", tree.cutBy),
      ),
    );
  const known = [...watching.outline.keys()];
  for (const name of tree.count === 0 && request.traced === undefined
    ? (only ?? []).filter((name) => !known.includes(name))
    : []) {
    host.tell(
      diagnostic(
        "warning",
        NOWHERE,
        `no function that runs at this level is named ${watching.spell(name)}`,
        ...didYouMean(name, known, watching.spell),
      ),
    );
  }
  return { attempt, isCut: tree.cutBy !== undefined, isEmpty: tree.count === 0 };
}
