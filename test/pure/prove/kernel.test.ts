// The kernel against an adversary. A long run is MUTATIONS=100000 npx vitest run test/pure/prove/kernel --testTimeout 0
import fc from "fast-check";
import { expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { loadPure, readPure } from "../../../src/pure/jobs/load.js";
import { statementOf } from "../../../src/pure/prove/kernel/statement.js";
import { lawReferee } from "../../../src/pure/prove/referee.js";
import { linker } from "../../../src/pure/translate/link.js";
import { LISTS, settled } from "./proving.js";

const MUTATIONS = Number(process.env.MUTATIONS ?? 400);
const DEFINITIONS = `${LISTS}chase[x; a] = [atom[x] → x; T → chase[car[a]; cdr[a]]]\n`;
const LAWS = [
  "join[x; NIL] ≡ x when proper[x]",
  "back[back[x]] ≡ x when proper[x]",
  "onto[x; y] ≡ join[back[x]; y]",
  "chase[chase[x; y]; y] ≡ chase[x; y]",
  "atom[chase[x; y]] ⊑ T",
];
const SWAPS = [
  ["car", "cdr"],
  ["x", "y"],
  ["NIL", "A", "x", "T", "F"],
  ["≡", "⊑"],
  ["join", "onto", "chase", "cons", "eq"],
  ["back", "proper", "atom", "car"],
];

const requestOf = (text, dialect) => ({ files: [{ name: "law", text }], expressions: [], dialect });

function mutated(text, [place, choice]) {
  const words = [...text.matchAll(/[\w≡⊑]+/g)].filter(
    ({ 0: word, index }) => SWAPS.some((some) => some.includes(word)) && !/^[^\n]*?\] = /.test(text.slice(index)),
  );
  const { 0: word, index } = words[place % words.length];
  const others = SWAPS.filter((some) => some.includes(word))
    .flat()
    .filter((other) => other !== word);
  return text.slice(0, index) + others[choice % others.length] + text.slice(index + word.length);
}

function damaged(json, [place, choice]) {
  const parts = [...json.matchAll(/\d+|"(?:car|cdr|unfold|compute|yes|no|T|NIL|JOIN|ONTO)"/g)];
  const { 0: part, index } = parts[place % parts.length];
  const others = /\d/.test(part)
    ? ["0", "1", "2", "3", '["cdr",0]']
    : ['"car"', '"cdr"', '"unfold"', '"compute"', '"T"', '"NIL"', '"JOIN"'];
  return json.slice(0, index) + others[choice % others.length] + json.slice(index + part.length);
}

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("NIL", "NIL", "A", "T", "F"),
    fc.record({ car: tie("value"), cdr: tie("value") }),
    fc.record({ car: fc.constantFrom("A", "B"), cdr: tie("value") }),
  ),
}));
const VALUES = fc.sample(fc.tuple(value, value), { seed: 19, numRuns: 150 });

/** Asks the referee alone. */
function isRefuted(text, dialect) {
  const { program, context } = readPure(requestOf(text, dialect));
  const { alist } = linker(program.bindings, context.library)([program.laws[0].form]);
  const referee = lawReferee(statementOf(program.laws[0], program.bindings, context.dialect), {
    alist,
    dialect: context.dialect,
  });
  return VALUES.some((values) => referee.differenceAt(values, { fuel: 300, seconds: 1, megabytes: 512 }));
}

const change = fc.tuple(fc.nat(), fc.nat());

test.each(["strict", "lenient"])(
  "in %s, no certificate, whole or damaged, passes for a law that the referee refutes",
  (dialect) => {
    const proofs = LAWS.map((law) => JSON.stringify(settled(DEFINITIONS + law, { dialect })[0].evidence));
    const counts = { holds: 0, refused: 0 };
    for (const [i, edit, harms] of fc.sample(
      fc.tuple(fc.nat(LAWS.length - 1), change, fc.array(change, { maxLength: 2 })),
      { seed: 19, numRuns: MUTATIONS },
    )) {
      const text = mutated(DEFINITIONS + LAWS[i], edit);
      const evidence = JSON.parse(harms.reduce(damaged, proofs[i]));
      const holds = loadPure(requestOf(text, dialect)).laws[0].replay(evidence, limitsOf({})).answer === "holds";
      counts[holds ? "holds" : "refused"]++;
      if (holds) expect(isRefuted(text, dialect), text).toBe(false);
    }
    expect(Math.min(counts.holds, counts.refused)).toBeGreaterThan(MUTATIONS / 20);
  },
);

test.each(["strict", "lenient"])(
  "in %s, what the search proves of mutated programs, the referee does not refute",
  (dialect) => {
    const texts = fc
      .sample(fc.tuple(fc.constantFrom(...LAWS), change, change), { seed: 19, numRuns: MUTATIONS / 20 })
      .map(([law, ...edits]) => edits.reduce(mutated, DEFINITIONS + law));
    const proved = texts.filter((text) => settled(text, { dialect, timeout: 1 })[0].answer === "holds");
    expect(proved.length).toBeGreaterThan(0);
    expect(proved.filter((text) => isRefuted(text, dialect))).toEqual([]);
  },
);

const anything = { variables: 0, given: [], show: [["A", "B"]] };
const use = (...numbers) => ({ steps: numbers.map((number) => ["use", number]) });

test.each([
  ["a lemma that is its own proof", { groups: [[{ claim: anything, proof: use(0) }]] }, "smaller"],
  ["two that prove each other", { groups: [[use(1), use(0)].map((proof) => ({ claim: anything, proof }))] }, "smaller"],
  [
    "one that uses a later one",
    { groups: [use(1), use(0)].map((proof) => [{ claim: anything, proof }]) },
    "not been proved",
  ],
  ["one with no proof", { groups: [[{ claim: anything, proof: use() }]] }, "ends before"],
  ["a new meaning for a function", { definitions: [["LOOP", { arity: 1, body: "A" }]] }, "defined twice"],
  ["a missing direction", { proofs: [] }, "no proof"],
  ["nonsense", { groups: 7 }, "damaged"],
])("the kernel refuses %s", (_, parts, reason) => {
  const [law] = loadPure(requestOf("loop[x] = loop[x]\nA ⊑ loop[x]")).laws;
  const { answer, outline } = law.replay({ definitions: [], groups: [], proofs: [use(0)], ...parts }, limitsOf({}));
  expect([answer, outline[0].text]).toEqual(["unknown", expect.stringContaining(reason)]);
});
