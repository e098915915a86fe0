// profile: where the steps went. A function's steps are its own, without those of the functions that it calls.

import { type CallSite, CallStack } from "../../core/calls.js";
import { type Host, watching } from "../../core/host.js";
import { languageOf, limitsOf } from "../../core/request.js";
import { assess, type RunRequest, type RunResult } from "../../core/result.js";
import type { Subject } from "../../core/subject.js";
import { eachUnit, endedResult, secondsForRun } from "../../core/units.js";
import { languageNamed, loadForms } from "../languages.js";

/**
 * A node of the calling-context tree: one function, reached by one chain of callers. No function is in a chain twice,
 * since a recursive call goes back to the function's earlier node.
 */
class CallingContext {
  calls = 0;
  steps = 0;
  private readonly next = new Map<string, CallingContext>();
  // The last two answers of `into`. It is asked millions of times a second, mostly the same again.
  private recent: CallingContext = this;
  private earlier: CallingContext = this;

  constructor(
    readonly name: string | null,
    readonly caller: CallingContext | undefined,
    private readonly all: CallingContext[],
  ) {
    all.push(this);
  }

  into(name: string): CallingContext {
    if (this.recent.name === name) return this.recent;
    const found = this.earlier.name === name ? this.earlier : (this.next.get(name) ?? this.find(name));
    this.earlier = this.recent;
    this.recent = found;
    return found;
  }

  private find(name: string): CallingContext {
    let known: CallingContext | undefined = this;
    while (known && known.name !== name) known = known.caller;
    const found = known ?? new CallingContext(name, this, this.all);
    this.next.set(name, found);
    return found;
  }

  chain(): (string | null)[] {
    return [...(this.caller?.chain() ?? []), this.name];
  }
}

class Profiler extends CallStack<unknown> {
  readonly contexts: CallingContext[] = [];
  private current = new CallingContext(null, undefined, this.contexts);
  private readonly callers: CallingContext[] = [];
  private counted = 0;

  /** The steps of an `added` function count as those of its caller. */
  constructor(private readonly added: readonly string[] = []) {
    super();
  }

  /** Gives the steps since the last event to the function that was running. */
  account(steps = this.steps()): void {
    this.current.steps += steps - this.counted;
    this.counted = steps;
  }

  override enter(site: CallSite): void {
    this.callers.push(this.current);
    this.follow(site);
  }

  override follow(site: CallSite): void {
    if (this.added.includes(site.name)) return;
    this.account();
    this.current = this.current.into(site.name);
    this.current.calls++;
  }

  override leave(): void {
    this.account();
    this.current = this.callers.pop() ?? this.current;
  }
}

/** `function` is null for the form itself. */
export interface Cost {
  readonly function: string | null;
  readonly calls: number;
  readonly steps: number;
}

export interface Profile extends RunResult {
  /** Dearest first. */
  readonly functions: readonly Cost[];
  /** The steps of the last function of each chain, which starts at the form. */
  readonly stacks: readonly { readonly functions: readonly string[]; readonly steps: number }[];
}

export function profileForms(request: RunRequest & { readonly lastOnly?: boolean }, host: Host<Profile>): void {
  const { level = 0 } = request;
  const { areEqual } = languageNamed(languageOf(request));
  const profile = (subject: Subject): Profile => {
    const { run, spell, added } = subject.watching(level);
    const profiler = new Profiler(added);
    const attempt = run({ ...limitsOf(request), onProgress: watching(host, level) }, profiler);
    profiler.account(attempt.run.steps);
    if (attempt.notice) host.tell(attempt.notice);

    const costs = new Map<string | null, Cost>();
    for (const { name, calls, steps } of profiler.contexts) {
      const sum = costs.get(name) ?? { calls: name === null ? 1 : 0, steps: 0 };
      costs.set(name, {
        function: name === null ? null : spell(name),
        calls: sum.calls + calls,
        steps: sum.steps + steps,
      });
    }
    const stacks = profiler.contexts
      .filter(({ steps }) => steps > 0)
      .map((context) => ({
        functions: context.chain().flatMap((name) => (name === null ? [] : spell(name))),
        steps: context.steps,
      }));
    return {
      functions: [...costs.values()].sort((a, b) => b.steps - a.steps),
      stacks,
      ...assess(subject, attempt, areEqual),
    };
  };
  eachUnit(loadForms(request, host, host).slice(request.lastOnly ? -1 : 0), host, {
    seconds: secondsForRun(limitsOf(request)),
    work: profile,
    ifEnded: (subject) => ({ functions: [], stacks: [], ...endedResult(subject, request) }),
  });
}
