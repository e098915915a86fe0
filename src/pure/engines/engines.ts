import type { EngineOptions } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import { approximant } from "./approximant.js";
import { calculus } from "./calculus.js";
import { clocked } from "./clocked.js";
import { compiled } from "./compiled/compiled.js";
import { denotational } from "./denotational.js";
import { naive } from "./naive.js";
import { native } from "./native.js";
import type { Engine } from "./run.js";

export function engineNamed(name: string, tuning: EngineOptions = {}): Engine {
  if (tuning.clock !== undefined && name !== "clocked") refuse(`a clock is for the clocked engine, not for ${name}`);
  if (tuning.approximant !== undefined) {
    if (name !== "calculus") refuse(`an approximant is for the calculus engine, not for ${name}`);
    return approximant(tuning.approximant);
  }
  const engines = new Map(
    Object.entries({
      compiled: compiled(tuning.cache),
      denotational,
      native,
      calculus: calculus(),
      clocked: clocked(tuning.clock),
      naive,
    }),
  );
  return (
    engines.get(name) ?? refuse(`there is no engine "${name}"`, `the engines are ${[...engines.keys()].join(", ")}`)
  );
}
