import { refuse } from "../syntax/diagnostic.js";
import { denotational } from "./denotational.js";
import { native } from "./native.js";
import type { Engine } from "./run.js";

const ENGINES: ReadonlyMap<string, Engine> = new Map(Object.entries({ denotational, native }));

export const engineNamed = (name: string): Engine =>
  ENGINES.get(name) ?? refuse(`there is no engine "${name}"`, `the engines are ${[...ENGINES.keys()].join(", ")}`);
