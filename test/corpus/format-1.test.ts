// The stores in test/fixtures were written by the first version. Never make them again: every later version must pass this.
import { expect, test } from "vitest";
import { evalquote } from "../support/command.js";
import { FF, fixture, recordsIn, snapshot } from "./stores.js";

const EXPECTED = [
  ["ff[((A B) C)]", "strict", "agree", "A"],
  ["cadr[(A B)]", "strict", "agree", "B"],
  ["car[A]", "strict", "agree", "undefined"],
  ["label[f; λ[[x]; f]][A]", "strict", "explained", "undefined"],
  ["loop[A]", "strict", "inconclusive", "unfinished"],
  ["cdr[(A B)]", "strict", "disagree", "(B)"],
  ["car[NIL]", "lenient", "agree", "NIL"],
  ["[(A) → YES; T → NO]", "lenient", "agree", "YES"],
  ["twice[function[λ[[y]; cons[y; y]]]; A]", "funarg", "agree", "((A . A) A . A)"],
];

test("a store of format 1 opens whole", async () => {
  const all = await recordsIn(fixture());
  expect(
    all.map(({ form, dialect, verdict, runs: [run] }) => [form, dialect, verdict, run.value ?? run.outcome]),
  ).toEqual(EXPECTED);
  expect(all[0]).toMatchObject({
    id: FF,
    programs: ["<-e>", "strict.mx"],
    bindings: expect.stringContaining("ff[x] ="),
  });
  expect(all[0].runs.at(-1)).toMatchObject({ level: 2, steps: 43_296, ms: 10.9 });
});

test("a store of format 1 verifies with the verdicts that it holds, and is not changed by that", async () => {
  const corpus = fixture();
  const before = snapshot(corpus);
  const { json, stderr } = evalquote(["corpus", "verify", "--json", "--timeout", "60", "--corpus", corpus]);
  expect(stderr).toBe("");
  expect(json.map(({ form, verdict }) => [form, verdict]).sort()).toEqual(
    EXPECTED.map(([form, , verdict]) => [form, verdict]).sort(),
  );
  // That one disagrees with its author, on purpose, and not with the store.
  expect(json.find(({ verdict }) => verdict === "disagree").explanation).toContain("expects WRONG");
  expect(snapshot(corpus)).toEqual(before);
});

test("a store of format 1 with each kind of destructive record opens whole, and verifies", async () => {
  const corpus = fixture("store-v1-destructive");
  const expected = [
    ["external", "full", "tie('(A B))", "agree", "#1=(A . #1#)"],
    ["external", "pure", "let{id <- A} id(id)", "explained", "A"],
    ["law", undefined, "rplaca(x, car(x)) ≃ x when not(atom(x))", "agree", "HOLDS"],
    ["law", undefined, "last(x) ≡ last(x)", "inconclusive", undefined],
    ["internal", undefined, "(SETQ X (QUOTE (A B)))", "agree", "X"],
    ["internal", undefined, "(CADR X)", "agree", "B"],
  ];
  const all = await recordsIn(corpus);
  expect(
    all.map(({ dialect, fragment, form, verdict, runs }) => [dialect, fragment, form, verdict, runs[0].value]),
  ).toEqual(expected);
  const { json } = evalquote(["corpus", "verify", "--json", "--timeout", "60", "--corpus", corpus]);
  expect(json.map(({ form, verdict }) => [form, verdict]).sort()).toEqual(
    all.map(({ form, verdict }) => [form, verdict]).sort(),
  );
});
