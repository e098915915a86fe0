// The decision procedure against brute force.
// For a longer run, set EQUIV_PAIRS and EQUIV_SEED; with EQUIV_THOROUGH=1, each pair meets ten times as many memories.
import { expect, test } from "vitest";
import { Reporter } from "../../src/core/text/diagnostic.js";
import { compare, type Equivalence } from "../../src/destructive/jobs/equiv.js";
import { readExternal } from "../../src/destructive/syntax/reader.js";
import type { Query } from "../../src/destructive/syntax/tree.js";
import { resolveComparison } from "../../src/destructive/translate/program.js";
import {
  allMemories,
  judge,
  type Memory,
  OPERATIONS,
  type Pair,
  RELATIONS,
  readMemory,
  sizeOf,
  type Term,
  type Value,
} from "./brute-force.js";
import { Dice, pairFrom, THEMES, type Theme, textOf } from "./pairs.js";

const PAIRS = Number(process.env.EQUIV_PAIRS ?? 2000);
const FIRST_SEED = Number(process.env.EQUIV_SEED ?? 0);
const IS_THOROUGH = Boolean(process.env.EQUIV_THOROUGH);
const LIMITS = { fuel: 1_000_000, seconds: 60, megabytes: 2048 };
const MORE_ATOMS: Value[] = ["NIL", "T", "A", "P", "Q", -2n, -1n, 0n, 1n, 2n, 3n];

const read = (term: Term) => (readExternal({ name: "<term>", text: textOf(term) }, new Reporter())[0] as Query).expr;

/** For each relation, the answer as it is usually found, and as it is when aliasing is left open from the start. */
function answersFor({ left, right, assumption }: Pair): Equivalence[][] {
  const written = {
    left: read(left),
    right: read(right),
    assumption: assumption === undefined ? undefined : read(assumption),
  };
  const problem = { ...resolveComparison(written, new Map()), definitions: new Map() };
  return RELATIONS.map((relation) =>
    [undefined, 0].map((lazyFrom) => compare(problem, relation, LIMITS, { cells: 0, lazyFrom })),
  );
}

const searched = new Map<string, Memory[][]>();

/** By size: all memories of up to two cells over a few atoms, and a sample with more cells or other atoms. */
function memoriesFor(theme: Theme, bits: string[]): Memory[][] {
  const key = `${THEMES.indexOf(theme)} ${bits}`;
  if (searched.has(key)) return searched.get(key);
  const fewest = theme.atoms.slice(0, theme.variables.length + bits.length > 2 ? 1 : 2);
  const atoms = [MORE_ATOMS, theme.atoms, IS_THOROUGH ? theme.atoms : fewest];
  const bySize = [0, 1, 2, 3, 4, 5].map((cells) =>
    cells > 2 ? [] : allMemories(theme.variables, cells, atoms[cells], bits),
  );
  const dice = new Dice(FIRST_SEED);
  for (let n = 0; n < (IS_THOROUGH ? 4000 : 400); n++) {
    const cells = 1 + dice.below(5);
    const value = (): Value => (dice.below(3) ? dice.below(cells) : dice.pick(MORE_ATOMS));
    const bit = (name: string): Value => (bits.includes(name) ? dice.pick([0n, 1n]) : 0n);
    const heap = Array.from({ length: cells }, () => [value(), value(), bit("m"), bit("f")]).flat();
    const memory = { variables: Object.fromEntries(theme.variables.map((name) => [name, value()])), heap };
    bySize[sizeOf(memory)].push(memory);
  }
  searched.set(key, bySize);
  return bySize;
}

const sizeIn = (result: Equivalence): number => (result.answer === "fails" ? result.counterexample.cells : Infinity);

test("the enumeration has as many memories as counting gives", () => {
  // With one atom, x is the first cell. One cell has 2 × 2 contents. Of two cells, the first has the 3 × 3 - 2 × 2
  // contents that mention the second, and the second has any of 3 × 3.
  expect([0, 1, 2].map((cells) => allMemories(["x"], cells, ["A"], []).length)).toEqual([1, 4, 45]);
  expect(allMemories(["x"], 2, ["A"], ["m"]).length).toBe(45 * 4);
});

test("the procedure and brute force agree on seeded pairs of terms", () => {
  const mix: Record<string, number> = {};
  const count = (what: string, n = 1) => {
    mix[what] = (mix[what] ?? 0) + n;
  };
  const heads = new Set<string>();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + PAIRS; seed++) {
    const theme = THEMES[seed % THEMES.length];
    const pair = pairFrom(new Dice(Math.imul(seed, 7919)), theme);
    const text = [pair.left, pair.right, pair.assumption ?? "T"].map(textOf).join("  |  ");
    for (const head of text.match(/[a-z:1]+(?=[({])|'/g) ?? []) heads.add(head);
    const bits = ["m", "f"].filter((bit) => new RegExp(`\\b(set)?${bit}\\(`).test(text));
    const [answers, verdictIn] = [answersFor(pair), judge(pair)];
    const sizes = answers.map(([usual]) => sizeIn(usual));

    answers.forEach((results, r) => {
      const label = `seed ${seed}, ${RELATIONS[r]}: ${text}`;
      for (const result of results) {
        expect([result.answer === "unknown", sizeIn(result)], label).toEqual([false, sizes[r]]);
        if (result.answer !== "fails") continue;
        const witness = readMemory(result.counterexample.bindings);
        expect([verdictIn(witness)[r], sizeOf(witness)], label).toEqual([false, sizes[r]]);
      }
      if (sizes[r] < Infinity) count(`counterexamples of ${Math.min(sizes[r], 3)} cells`);
    });

    const memories = memoriesFor(theme, bits);
    memories.slice(0, Math.max(...sizes)).forEach((ofSize, cells) => {
      const missed = ofSize.find((memory) => verdictIn(memory).some((isMet, r) => !isMet && cells < sizes[r]));
      expect(missed, `seed ${seed}, sizes ${sizes}: ${text}`).toBeUndefined();
      count("memories", ofSize.length);
    });

    const strongest = RELATIONS.findLast((_, r) => sizes[r] === Infinity) ?? "none";
    // A term that is nowhere defined is equivalent to any other such, which shows little.
    const isDefinedIn = judge({ ...pair, right: ["car", "NIL"] });
    const isIdle =
      strongest === "strong" && memories.every((ofSize) => ofSize.every((memory) => isDefinedIn(memory)[0]));
    count(isIdle ? "idle" : strongest);
  }
  if (process.env.EQUIV_PAIRS) console.log(mix);

  expect([...heads].sort()).toEqual([...Object.keys(OPERATIONS), "if", "and", "or", "let", "'"].sort());
  const leastShares = { strong: 0.3, none: 0.2, equal: 0.04, isomorphic: 0.02 };
  for (const [what, share] of Object.entries(leastShares)) expect(mix[what] / PAIRS, what).toBeGreaterThan(share);
  for (const cells of [0, 1, 2, 3]) expect(mix[`counterexamples of ${cells} cells`] / PAIRS).toBeGreaterThan(0.03);
  expect(mix.idle / PAIRS).toBeLessThan(0.15);
});
