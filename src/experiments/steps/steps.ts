// The stepper's data: a window of moments around a position. Nothing is kept between requests, so each one runs the form again.

import type { Attempt } from "../../core/attempt.js";
import type { CallSite } from "../../core/calls.js";
import type { Host } from "../../core/host.js";
import { languageOf, limitsOf } from "../../core/request.js";
import { assess, type RunRequest } from "../../core/result.js";
import type { Subject } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import { counted } from "../../core/text/words.js";
import { secondsForRun } from "../../core/units.js";
import { rangeOf, type WatchedForm } from "../../core/watching.js";
import { alistPositions, heartOf } from "../calls/outline.js";
import { languageNamed, loadForms } from "../languages.js";
import { describer } from "./describe.js";
import { Enough, Follower, type Frame, type Layer } from "./follower.js";
import { isUseOf, type Moment, type Search, type Steps, type StepsOptions } from "./moments.js";

/** How many moments of each row a window has on each side of its position. */
const REACH = 120;

const shownBy = (watched: WatchedForm): ReadonlySet<string> =>
  watched.entry === undefined ? new Set(watched.outline.keys()) : heartOf(watched.entry, watched);

/** Top row first. An interpreter whose environment is no alist hides the rows above it. */
function layersOf(subject: Subject, level: number): Layer[] {
  const whole = subject.watching(level);
  const reading =
    whole.reading ?? refuse("only pure LISP can be stepped through", "the tree of calls shows destructive Lisp");
  const layers: Layer[] = [];
  for (let watched: WatchedForm | undefined = whole; watched; ) {
    const { entry, environment, isUsers }: WatchedForm = watched;
    const at: number = level - layers.length;
    const above: WatchedForm | undefined = at > 1 && environment !== "other" ? subject.watching(at - 1) : undefined;
    const shown = shownBy(watched);
    const bodies = [...(above ? shownBy(above) : [])].flatMap((name) => {
      const span = above?.reading?.bodyOf(name);
      return span ? reading.codesOf(span).map((body): [unknown, CallSite] => [body, { name, span }]) : [];
    });
    layers.unshift({
      level: at,
      watched,
      isShown: entry === undefined ? isUsers : ({ name }) => shown.has(name),
      alistAt: entry === undefined ? new Map() : alistPositions(entry, watched),
      bodiesAbove: new Map(bodies),
      clauseOf: (watched.reading ?? reading).chooser(shown),
    });
    watched = above;
  }
  return layers;
}

type OnMoment = (position: number, frame: Frame, isCall: boolean) => void;
type Follow = (onMoment: OnMoment) => { total: number; attempt?: Attempt };

/** Where a search leads. It only counts, and ends the run as soon as it knows. */
function seek({ row, from, backwards, mostDepth = Infinity, clause }: Search, layer: Layer, follow: Follow) {
  let found: number | undefined;
  let last = from;
  const takesClause = ({ site, args }: Frame): boolean => {
    const taken = layer.clauseOf(site.name, args);
    return clause !== undefined && taken !== undefined && isUseOf(clause, rangeOf(taken));
  };
  follow((position, frame, isCall) => {
    if (backwards && position >= from) throw new Enough();
    if (frame.row !== row || (!backwards && position <= from)) return;
    last = backwards ? Math.min(last, position) : position;
    if (frame.depth > mostDepth || (clause && !(isCall && takesClause(frame)))) return;
    found = position;
    if (!backwards) throw new Enough();
  });
  return { position: found ?? (clause ? from : last), isFound: found !== undefined };
}

interface Seen {
  readonly position: number;
  readonly frame: Frame;
  readonly isCall: boolean;
  /** The latest moment of each row when this one came. It is dropped once this moment is too old for the window. */
  others: readonly (Seen | undefined)[];
}

/** For each row, its moments on both sides of a position. */
function windowAt(target: number, rows: number, follow: Follow) {
  const kept = Array.from({ length: rows }, () => ({
    before: [] as Seen[],
    after: [] as Seen[],
    first: -1,
    last: Number.MAX_SAFE_INTEGER,
  }));
  const latest: (Seen | undefined)[] = kept.map(() => undefined);
  const end = follow((position, frame, isCall) => {
    const row = kept[frame.row] as (typeof kept)[number];
    const seen: Seen = { position, frame, isCall, others: [] };
    latest[frame.row] = seen;
    if (row.after.length >= REACH) {
      row.last = Math.min(row.last, position - 1);
      return;
    }
    seen.others = latest.slice();
    if (position > target) row.after.push(seen);
    else if (row.before.push(seen) > 2 * REACH) {
      for (const old of row.before.splice(0, REACH)) {
        old.others = [];
        row.first = old.position + 1;
      }
    }
  });
  return { ...end, kept };
}

export function stepThrough(request: RunRequest & StepsOptions, host: Host<never>): Omit<Steps, "sources"> {
  const subjects = loadForms(request, host, host);
  if (subjects.length === 0) refuse("there is no form to step through");
  const { level = 0, form = subjects.length - 1, to = { row: 0, from: -1 } } = request;
  const subject =
    subjects[form] ?? refuse(`there is no form ${form + 1}, since the program has ${counted(subjects.length, "form")}`);
  const layers = layersOf(subject, level);
  const whole = (layers.at(-1) as Layer).watched;
  const limits = limitsOf(request);

  const follow: Follow = (onMoment) => {
    host.supervisor?.allow({ seconds: secondsForRun(limits) });
    const follower = new Follower(layers, onMoment);
    try {
      const attempt = whole.run(limits, follower);
      return { attempt, total: follower.total };
    } catch (error) {
      if (error instanceof Enough) return { total: follower.total };
      throw error;
    }
  };
  const sought =
    typeof to === "number"
      ? { position: to, isFound: true }
      : seek(to, layers[to.row] ?? refuse(`there is no row ${to.row} at this level`), follow);
  const { total, attempt, kept } = windowAt(sought.position, layers.length, follow);

  const describers = layers.map((layer) => describer(layer, whole, subject.span));
  const own = kept.flatMap(({ before, after }) => [...before, ...after]);
  const all = new Set([...own, ...own.flatMap(({ others }) => others.flatMap((seen) => seen ?? []))]);
  const moments = [...all]
    .sort((a, b) => a.position - b.position)
    .flatMap(({ position, frame, isCall, others }): Moment[] => {
      const described = describers[frame.row]?.(frame, isCall);
      return described ? [{ position, ...described, latest: others.map((seen) => seen?.position ?? -1) }] : [];
    });
  const { run, problem } = attempt
    ? assess(subject, attempt, languageNamed(languageOf(request)).areEqual)
    : { run: undefined, problem: undefined };
  return {
    position: Math.max(0, Math.min(sought.position, total - 1)),
    isFound: sought.isFound,
    total,
    rows: kept.map(({ first, last }, row) => ({ level: layers[row]?.level ?? level, first, last })),
    moments,
    forms: subjects.map(({ span }) => rangeOf(span)),
    form,
    isCut: attempt === undefined,
    run,
    problem,
  };
}
