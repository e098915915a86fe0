// Follows a run as a sequence of moments, in a row for each interpreter. It keeps values as they are, and builds no text.
//
// The engine reports only the lowest interpreter's calls. When that interpreter starts on the coded body of a function of the
// one above, that function has been called, and its arguments are on the alist. So each row is read from the row beneath.
import { type CallSite, CallStack } from "../../core/calls.js";
import type { Span } from "../../core/text/source.js";
import type { WatchedForm } from "../../core/watching.js";
import { lookUp } from "./alist.js";

/** What is known of one row's interpreter or, at level 0, of the program. */
export interface Layer {
  readonly level: number;
  readonly watched: WatchedForm;
  readonly isShown: (site: CallSite) => boolean;
  readonly alistAt: ReadonlyMap<string, number>;
  /** The coded bodies of the functions that the row above shows. */
  readonly bodiesAbove: ReadonlyMap<unknown, CallSite>;
  clauseOf(name: string, args: readonly unknown[]): Span | undefined;
}

export interface Frame {
  readonly row: number;
  readonly site: CallSite;
  readonly args: readonly unknown[];
  readonly caller: Frame | undefined;
  readonly depth: number;
  /** How many of the engine's calls were under way, leaving out tail calls. */
  readonly height: number;
  /** The call in the row above that this one carries out. */
  above: Frame | undefined;
  /** The first call that this one made, if it is shown. */
  first: Pick<Frame, "site" | "args"> | undefined;
  /** It is undefined until the call returns. */
  value: unknown;
}

/** Thrown through the engine, to end a run that has been followed far enough. */
export class Enough {}

/** A run of a million calls fits, and an endless one is cut within seconds and within the page's memory. */
const MOST_MOMENTS = 3_000_000;
const MOST_DEPTH = 100_000;

export class Follower extends CallStack<unknown> {
  total = 0;
  private height = 0;
  private readonly innermost: (Frame | undefined)[];
  private readonly lowest: number;

  constructor(
    private readonly layers: readonly Layer[],
    private readonly onMoment: (position: number, frame: Frame, isCall: boolean) => void,
  ) {
    super();
    this.innermost = layers.map(() => undefined);
    this.lowest = layers.length - 1;
  }

  override enter(site: CallSite, args: readonly unknown[]): void {
    this.height++;
    this.follow(site, args);
  }

  override follow(site: CallSite, args: readonly unknown[]): void {
    if (this.layers[this.lowest]?.isShown(site)) this.begin(this.lowest, site, args.map(this.dataOf));
  }

  override leave(value: unknown): void {
    const { innermost, lowest } = this;
    // A chain of tail calls returns at once. Each has a moment, and so has each call above that it carried out.
    while (innermost[lowest]?.height === this.height) {
      for (let frame: Frame | undefined = innermost[lowest]; frame; frame = frame.above) {
        frame.value = this.dataOf(value);
        innermost[frame.row] = frame.caller;
        this.onMoment(this.total++, frame, false);
      }
    }
    this.height--;
  }

  private begin(row: number, site: CallSite, args: readonly unknown[]): Frame {
    const caller = this.innermost[row];
    const depth = caller ? caller.depth + 1 : 0;
    if (this.total >= MOST_MOMENTS || depth > MOST_DEPTH) throw new Enough();
    const { height } = this;
    const frame: Frame = {
      row,
      site,
      args,
      caller,
      depth,
      height,
      above: undefined,
      first: undefined,
      value: undefined,
    };
    if (caller) caller.first ??= { site, args };
    this.innermost[row] = frame;
    this.onMoment(this.total++, frame, true);
    if (row > 0) frame.above = this.beginAbove(frame);
    return frame;
  }

  private beginAbove({ row, site, args, caller }: Frame): Frame | undefined {
    const { bodiesAbove, alistAt, watched } = this.layers[row] as Layer;
    const called = bodiesAbove.get(args[0]);
    // An eval may hand the same form on to a helper, which is no new call above.
    if (!called || caller?.args[0] === args[0]) return undefined;
    const alist = args[alistAt.get(site.name) ?? -1];
    const params = this.layers[row - 1]?.watched.outline.get(called.name)?.params ?? [];
    const values = params.map((param) => lookUp(param, alist, watched.environment));
    return values.includes(undefined) ? undefined : this.begin(row - 1, called, values);
  }
}
