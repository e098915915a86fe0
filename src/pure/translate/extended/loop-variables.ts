// The clauses of `loop` that bind and step variables: `with`, `for` and `repeat`.
import { isAtom, NIL } from "../../../core/data/sexpr.js";
import type { Located } from "../../syntax/s-nodes.js";
import type { LoopTokens } from "./loop-tokens.js";
import type { Builder } from "./template.js";

/** A variable, and the form that gives it a value. */
export type Binding = readonly [variable: Located, value: Located];

/** One `for`. Before each iteration it runs its early tests for the end, its moves, its dependents and its late tests. */
interface Driver {
  readonly bindings: readonly Binding[];
  readonly earlyTests: readonly Located[];
  readonly firstMoves: readonly Binding[];
  readonly laterMoves: readonly Binding[];
  readonly dependents: readonly Binding[];
  readonly lateTests: readonly Located[];
}

/** Variables that are bound in parallel, and the statements to run before the first iteration and before each later one. */
export interface Stepping {
  readonly bindings: readonly Binding[];
  readonly first: readonly Located[];
  readonly later: readonly Located[];
}

const IDLE: Driver = { bindings: [], firstMoves: [], laterMoves: [], earlyTests: [], lateTests: [], dependents: [] };

const isVariable = ({ datum }: Located): boolean => isAtom(datum) && datum !== NIL;

/** Destructuring: the variables of a pattern such as `(a nil . b)`, each with its part of `value`. NIL skips a part. */
function destructured(pattern: Located, value: Located, build: Builder): Binding[] {
  if (isAtom(pattern.datum)) return isVariable(pattern) ? [[pattern, value]] : [];
  const bindings: Binding[] = [];
  let rest = value;
  for (const item of pattern.items ?? []) {
    bindings.push(...destructured(item, build`(car ${rest})`, build));
    rest = build`(cdr ${rest})`;
  }
  return pattern.tail ? [...bindings, ...destructured(pattern.tail, rest, build)] : bindings;
}

const unset = (bindings: readonly Binding[], build: Builder): Binding[] =>
  bindings.map(([variable]) => [variable, build`nil`]);

/** The variable that holds a whole value, and the pattern's variables if that value is to be destructured. */
function holderFor(pattern: Located, tokens: LoopTokens): { holder: Located; parts: Binding[] } {
  if (isVariable(pattern)) return { holder: pattern, parts: [] };
  const holder = tokens.temporary("whole");
  return { holder, parts: destructured(pattern, holder, tokens.build) };
}

/** `with x [= form] {and y [= form]}`, as two groups of bindings: the whole values, and then their parts. */
export function withClause(tokens: LoopTokens): Binding[][] {
  const wholes: Binding[] = [];
  const allParts: Binding[] = [];
  do {
    const { holder, parts } = holderFor(tokens.form(), tokens);
    wholes.push([holder, tokens.take("=") ? tokens.form() : tokens.build`nil`]);
    allParts.push(...parts);
  } while (tokens.take("and"));
  return [wholes, allParts];
}

export function repeatClause(tokens: LoopTokens): Stepping {
  const { build } = tokens;
  const count = tokens.temporary("count");
  const statements = [build`(if (le ${count} 0) (go end))`, build`(setq ${count} (difference ${count} 1))`];
  return { bindings: [[count, tokens.form()]], first: statements, later: statements };
}

/** `for … {and …}`. The drivers that `and` joins take each of those stages together. */
export function forClause(tokens: LoopTokens): Stepping {
  const { build } = tokens;
  const drivers = [driver(tokens)];
  while (tokens.take("and")) drivers.push(driver(tokens));
  const assign = (moves: readonly Binding[]): Located[] => (moves.length > 0 ? [build`(psetq ${moves.flat()})`] : []);
  const endIf = (test: Located): Located => build`(if ${test} (go end))`;
  const before = drivers.flatMap(({ earlyTests }) => earlyTests).map(endIf);
  const after = [
    ...assign(drivers.flatMap(({ dependents }) => dependents)),
    ...drivers.flatMap(({ lateTests }) => lateTests).map(endIf),
  ];
  const firstMove = assign(drivers.flatMap(({ firstMoves }) => firstMoves));
  const movesAlike = drivers.every(({ firstMoves, laterMoves }) => firstMoves === laterMoves);
  const laterMove = movesAlike ? firstMove : assign(drivers.flatMap(({ laterMoves }) => laterMoves));
  return {
    bindings: drivers.flatMap(({ bindings }) => bindings),
    first: [...before, ...firstMove, ...after],
    later: [...before, ...laterMove, ...after],
  };
}

function driver(tokens: LoopTokens): Driver {
  const pattern = tokens.form();
  if (tokens.take("=")) return computing(pattern, tokens);
  const preposition = tokens.take("in", "on");
  return preposition ? walking(pattern, preposition, tokens) : counting(pattern, tokens);
}

/** `for x = first [then next]` */
function computing(pattern: Located, tokens: LoopTokens): Driver {
  const { build } = tokens;
  const { holder, parts } = holderFor(pattern, tokens);
  const firstMoves: Binding[] = [[holder, tokens.form()]];
  const laterMoves: Binding[] = tokens.take("then") ? [[holder, tokens.form()]] : firstMoves;
  return { ...IDLE, bindings: unset([...firstMoves, ...parts], build), firstMoves, laterMoves, dependents: parts };
}

/** `for x in list [by function]`, and the same with `on`. */
function walking(pattern: Located, preposition: string, tokens: LoopTokens): Driver {
  const { build } = tokens;
  const isOwnTail = preposition === "on" && isVariable(pattern);
  const tail = isOwnTail ? pattern : tokens.temporary("tail");
  const bindings: Binding[] = [[tail, tokens.form()]];
  let next = build`(cdr ${tail})`;
  if (tokens.take("by")) {
    const step = tokens.temporary("step");
    bindings.push([step, tokens.form()]);
    next = build`(funcall ${step} ${tail})`;
  }
  const isAtEnd = build`(${preposition === "in" ? "null" : "atomp"} ${tail})`;
  if (isOwnTail) return { ...IDLE, bindings, laterMoves: [[tail, next]], lateTests: [isAtEnd] };
  const moves = destructured(pattern, preposition === "in" ? build`(car ${tail})` : tail, build);
  return {
    ...IDLE,
    bindings: [...bindings, ...unset(moves, build)],
    earlyTests: [isAtEnd],
    firstMoves: moves,
    laterMoves: moves,
    dependents: [[tail, next]],
  };
}

const STARTS = ["from", "upfrom", "downfrom"];
const LIMITS = ["to", "upto", "below", "downto", "above"];
const UPWARDS = ["upfrom", "upto", "below"];
const DOWNWARDS = ["downfrom", "downto", "above"];

/** `for i from a to b by c`. The three parts are optional, and are evaluated once, in the order written. */
function counting(pattern: Located, tokens: LoopTokens): Driver {
  const { build } = tokens;
  const counter = isVariable(pattern) ? pattern : tokens.temporary("counter");
  const limit = tokens.temporary("limit");
  const bindings: Binding[] = [];
  const words: string[] = [];
  const has = (kind: readonly string[]): boolean => words.some((word) => kind.includes(word));
  let step = build`1`;
  do {
    const { word } = tokens;
    const kind = [STARTS, LIMITS, ["by"]].find((each) => each.includes(word));
    const turnsRound = (UPWARDS.includes(word) && has(DOWNWARDS)) || (DOWNWARDS.includes(word) && has(UPWARDS));
    if (!kind || has(kind) || turnsRound || !isAtom(pattern.datum)) tokens.refuse();
    tokens.take(word);
    words.push(word);
    if (word === "by") {
      step = tokens.temporary("step");
      const complaint = build`(error ${'"the step of a loop must be positive, and is ~a"'} step)`;
      bindings.push([step, build`(let ((step ${tokens.form()})) (if (lessp 0 step) step ${complaint}))`]);
    } else bindings.push([kind === STARTS ? counter : limit, tokens.form()]);
  } while ([...STARTS, ...LIMITS, "by"].includes(tokens.word));

  const isDown = has(DOWNWARDS);
  if (!has(STARTS))
    bindings.push([counter, isDown ? build`(error ${'"a loop that counts down needs from"'})` : build`0`]);
  const [low, high] = isDown ? [counter, limit] : [limit, counter];
  const isPastLimit = build`(${has(["below", "above"]) ? "le" : "lessp"} ${low} ${high})`;
  return {
    ...IDLE,
    bindings,
    laterMoves: [[counter, build`(${isDown ? "difference" : "plus"} ${counter} ${step})`]],
    lateTests: has(LIMITS) ? [isPastLimit] : [],
  };
}
