// Where the stepper is in a run. It moves within a window of moments, and fetches the next window before it is needed.
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { findInWindow, momentAt, type Search, type Steps } from "../../src/experiments/steps/moments.js";
import { api, type PageProgram } from "../api.js";
import { pause } from "../task.js";

/** An edit starts the run again, so a burst of typing is waited out. */
const TYPING_MS = 300;

/** The next window is fetched when fewer of the row's moments lie ahead: about three seconds of a held key. */
const FEWEST_AHEAD = 90;

export interface Position {
  readonly steps: Steps;
  readonly position: number;
}

/** A move is a function of the position, since it may have to wait for an earlier move. */
export type Destination = (from: Position) => number | Search;

interface State {
  readonly at?: Position | undefined;
  readonly error?: Error;
  /** The last move looked for a use of a clause, and there was none. */
  readonly isClauseUnused?: boolean;
}

type Run = PageProgram & { readonly level: number; readonly form: number | undefined };

function isNearEdge({ steps, position }: Position, { row, backwards }: Search): boolean {
  const covered = steps.rows[row];
  if (!covered || (backwards ? covered.first <= 0 : covered.last >= steps.total - 1)) return false;
  // The window also holds scattered moments of this row beyond what it covers, which are of no use for stepping.
  const first = backwards ? covered.first : position;
  const last = backwards ? position : covered.last;
  const ahead = steps.moments.filter(
    (moment) => moment.row === row && first <= moment.position && moment.position <= last,
  );
  return ahead.length < FEWEST_AHEAD;
}

/** One request is under way at a time. Of the moves that must wait for it, only the newest is kept. */
function follow(run: Run, show: (state: State) => void) {
  const control = new AbortController();
  let at: Position | undefined;
  let isAsking = false;
  let waiting: Destination | undefined;

  async function ask(to: number | Search | undefined, receive: (steps: Steps) => void): Promise<void> {
    isAsking = true;
    try {
      const steps = await api.answer("steps", { ...run, to }, control.signal);
      if (!control.signal.aborted) receive(steps);
    } catch (error) {
      if (!control.signal.aborted) show({ error: error instanceof Error ? error : new Error(String(error)) });
    }
    isAsking = false;
    const next = waiting;
    waiting = undefined;
    if (next && !control.signal.aborted) move(next);
  }

  function jump(to?: number | Search): void {
    void ask(to, (steps) => {
      at = { steps, position: steps.position };
      show({ at, isClauseUnused: typeof to === "object" && to.clause !== undefined && !steps.isFound });
    });
  }

  function fetchAhead(position: number): void {
    void ask(position, (steps) => {
      if (at && momentAt(steps, at.position)) at = { steps, position: at.position };
    });
  }

  function move(destination: Destination): void {
    if (!at) return;
    const to = destination(at);
    const position = findInWindow(at.steps, to);
    if (position === undefined) {
      if (isAsking) waiting = destination;
      else jump(to);
      return;
    }
    waiting = undefined;
    at = { steps: at.steps, position };
    show({ at });
    if (!isAsking && typeof to === "object" && isNearEdge(at, to)) fetchAhead(position);
  }

  function start(delay: number): void {
    pause(control.signal, delay).then(
      () => jump(),
      () => undefined, // A later edit has overtaken this one.
    );
  }

  return { start, move, stop: () => control.abort() };
}

/** While `isStale`, the state is still that of the run before, so that the panel need not flicker. */
export function usePosition(run: Run) {
  const key = JSON.stringify(run);
  const [state, setState] = useState<State & { key?: string }>({});
  const follower = useMemo(() => follow(run, (shown) => setState({ ...shown, key })), [key]);
  useLayoutEffect(() => {
    follower.start(state.key === undefined ? 0 : TYPING_MS);
    return follower.stop;
  }, [follower]);
  return { ...state, isStale: state.key !== key, move: follower.move, retry: () => follower.start(0) };
}
