// The engines of pure LISP that can show their work.
import type { OnTrace, TraceOptions, TraceStep } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import { rangeOf } from "../../core/watching.js";
import { type CalculusState, calculus } from "../engines/calculus.js";
import { clocked } from "../engines/clocked.js";
import { type DerivationTree, findFlaw } from "../engines/derivation.js";
import type { Engine } from "../engines/run.js";
import type { Dialect } from "../syntax/dialect.js";
import { traceWriter } from "./trace-text.js";

const ENTRIES_IN_DETAIL = 12;

export function tracingEngine(name: string, options: TraceOptions, dialect: Dialect, onTrace: OnTrace): Engine {
  return (term, run) => {
    // A step can take long to write out, and a derivation tree is written after its last step, so each looks at the clock.
    const onStep: OnTrace = (depth, step) => {
      run.tick();
      onTrace(depth, () => {
        run.poll();
        return step();
      });
    };
    const write = traceWriter(dialect, options, run.limits.size ?? Infinity);
    return engineWriting(name, options, dialect, write, onStep)(term, run);
  };
}

function engineWriting(
  name: string,
  options: TraceOptions,
  dialect: Dialect,
  write: ReturnType<typeof traceWriter>,
  onTrace: OnTrace,
): Engine {
  if (name === "clocked") {
    return clocked(options.clock, (root) => {
      const flaw = findFlaw(root, dialect);
      if (flaw) throw new Error(`the derivation tree has a node that follows by no rule: ${write.claim(flaw).from}`);
      const visit = (node: DerivationTree, depth: number): void => {
        onTrace(depth, () => ({ depth, rule: node.relation, ...write.claim(node) }));
        for (const premise of node.premises) visit(premise, depth + 1);
      };
      visit(root, 0);
    });
  }
  if (name !== "calculus") refuse(`the engines that can trace are calculus and clocked, not ${name}`);
  if (options.clock !== undefined) refuse("a clock is for the clocked engine, not for calculus");

  const detail = (p: CalculusState, next: CalculusState): Pick<TraceStep, "detail"> => {
    if (!options.detailed || p.kind === "value") return {};
    const bindings = write.entries(p.alist, ENTRIES_IN_DETAIL);
    const place = rangeOf((p.kind === "form" ? p.form : p.fn).span);
    return {
      detail: {
        redex: write.redex(p),
        result: write.redex(next),
        bindings,
        hidden: p.alist.length - bindings.length,
        place,
      },
    };
  };
  return calculus((depth, rule, from, to) =>
    onTrace(depth, () => ({ depth, rule, from: write.state(from), to: write.state(to), ...detail(from, to) })),
  );
}
