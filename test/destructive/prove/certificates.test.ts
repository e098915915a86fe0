// What keeps a false law from being said to hold: the schema, comparison as trees, and the audit.
import { describe, expect, test } from "vitest";
import { settleLaw } from "../../../src/core/proof/pipeline.js";
import { Reporter } from "../../../src/core/text/diagnostic.js";
import { loadDestructive, recallDestructive } from "../../../src/destructive/jobs/load.js";
import { readExternal } from "../../../src/destructive/syntax/reader.js";
import { spell } from "../../../src/destructive/syntax/tree.js";
import { Dice } from "../pairs.js";

const LIMITS = { fuel: 3000, seconds: 60, megabytes: Infinity };
const COUNT = "count(u) <- if(atom(u), 0, add1(count(cdr(u))))\n";

const subjectsOf = (text: string, ...expressions: string[]) =>
  loadDestructive({
    files: [{ name: "t.dl", text }],
    expressions: expressions.map((each) => ({ name: "-e", text: each })),
  }).subjects;
const lastOf = (text: string) => subjectsOf(text).at(-1);
const entry = (law: string) => ({ law, assumes: "nothing", isWeak: false, plan: { spare: 0, rules: [] } });

/** Pairs of different names that have one lower case, or that a careless choice of a fresh name would confuse. */
const TWINS = [
  ["kθ", "kϴ"],
  ["kß", "kẞ"],
  ["k", "k′"],
  ["k", "k*0"],
  ["found", "found*"],
  ["b0", "v0"],
];

describe("names", () => {
  test("every letter, in a name, is printed so that it reads back as that name", () => {
    const read = (word: string) => readExternal({ name: "n", text: word }, new Reporter())[0]?.expr?.name;
    const letters = Array.from({ length: 0x2200 }, (_, point) => String.fromCodePoint(point)).filter((letter) =>
      /[\p{Lu}\p{Ll}\p{Lt}]/u.test(letter),
    );
    const names = letters.flatMap((letter) => [read(`k${letter}`), read(`${letter}k`)]).filter(Boolean);
    expect(names.length).toBeGreaterThan(letters.length);
    expect(names.filter((name) => read(spell(name)) !== name)).toEqual([]);
  });

  test.each(TWINS)("a law about %s is none about %s, in a proof, a certificate or the store", (a, b) => {
    const functions = `${COUNT}${a}(u) <- seq(count(u), NIL)\n${b}(u) <- eq(count(u), 11)\n`;
    const [sound, unsound] = subjectsOf(`${functions}${a}(x) ≃ seq(count(x), NIL)\n${b}(x) ≃ seq(count(x), NIL)`);
    const { answer, evidence } = sound.settle(LIMITS);
    expect(answer).toBe("holds");
    const recalled = recallDestructive(unsound.question());
    for (const found of [unsound.settle(LIMITS), unsound.replay(evidence, LIMITS), recalled.settle(LIMITS)]) {
      expect(found.answer).toBe("fails");
      expect(JSON.stringify(found.outline)).not.toMatch(/bug/);
    }
    const variables = lastOf(`${COUNT}count(${a}) ≃ count(${b})`);
    expect(variables.replay([entry(`count(${a}) ≃ count(${a})`)], LIMITS).answer).toBe("fails");
  });

  test("a lemma about the mark bit says nothing of a new function m", () => {
    const [lemma, derivation] = subjectsOf(`${COUNT}if(NIL, count(x), eq(m(x), 20)) ≃ seq(cdr(x), NIL)
long(x) <- if(NIL, count(x), eq(seq(cdr(x), count(x)), 20))
derive long
step abstract
  m(x) <- seq(cdr(x), count(x))
  long(x) <- if(NIL, count(x), eq(m(x), 20))
step simplify
  long(x) <- seq(cdr(x), NIL)
end`);
    expect(lemma.settle(LIMITS).answer).toBe("holds");
    const { answer, outline } = derivation.settle(LIMITS);
    expect([answer, outline[0].text]).toEqual(["fails", expect.stringMatching(/^Step 2, simplify, is refused/)]);
  });
});

describe("a certificate", () => {
  const WALK = "walk(u) <- if(atom(u), T, walk(cdr(u)))\n";
  const sound = entry("walk(u) ≃ walk(u)");

  test("replays if it is of the law", () => {
    expect(lastOf(WALK + sound.law).replay([sound], LIMITS).answer).toBe("holds");
  });

  test.each([
    ["is no list", { 0: sound, length: 1 }],
    ["has a flag that is a string", [{ ...sound, isWeak: "" }]],
    ["has a field too many", [{ ...sound, third: "T" }]],
    ["numbers a lemma by a string", [sound, { ...sound, plan: { spare: 0, rules: [["0", false]] } }]],
    ["uses a lemma that comes later", [{ ...sound, plan: { spare: 0, rules: [[0, false]], links: 1 } }]],
    ["has two laws in one entry", [entry(`${sound.law}\nT ≃ NIL`)]],
    ["calls a function that is not there", [entry("gone(u) ≃ gone(u)"), sound]],
    ["is of another relation", [entry("walk(u) ≡ walk(u)")]],
    ["is of the law under a when", [entry(`${sound.law} when NIL`)]],
  ])("is refused if it %s", (_, certificate) => {
    const { answer, outline } = lastOf(WALK + sound.law).replay(certificate, LIMITS);
    expect([answer, outline[0].text]).toEqual(["unknown", expect.stringMatching(/^Its certificate is refused/)]);
  });

  // The law is false only where the left side loops, so no run refutes it, and the kernel alone must refuse it.
  test("of any shape, under any names, does not prove that a loop ends", () => {
    const dice = new Dice(Number(process.env.SEED ?? 3));
    const junk = () => dice.pick([null, -1, 0, 1, 2, 0.5, "0", "", true, false, [], [[0, true]], {}, "steps", "all"]);
    const spoilt = (value) => {
      if (dice.below(30) === 0) return junk();
      if (Array.isArray(value)) return value.map(spoilt);
      if (typeof value !== "object") return value;
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, spoilt(part)]));
    };
    const reasons = new Set<string>();
    for (let i = 0; i < 150; i++) {
      const [f, g] = dice.pick(TWINS);
      const u = dice.pick(["u", "t", "nil", "f", f, g]);
      const law = `${f}(${u}) ≃ T`;
      const subject = lastOf(`${f}(u) <- if(atom(u), T, ${f}(cdr(u)))\n${g}(u) <- T\n${law}`);
      const plan = {
        split: u.toUpperCase(),
        ...dice.pick([{}, { measure: "spine" }, { measure: "steps" }, { measure: "unmarked" }]),
        isTurned: dice.below(2) === 0,
        spare: dice.below(3),
        ...dice.pick([{ rules: [] }, { rules: [[0, false]] }, { rules: [[0, false]], links: 1 }]),
      };
      const certificate = spoilt([entry(`${g}(${u}) ≃ T`), { ...entry(law), plan }]);
      const { answer, outline } = subject.replay(certificate, { ...LIMITS, fuel: 5 });
      expect(answer, JSON.stringify(certificate)).toBe("unknown");
      reasons.add(outline[0].text);
    }
    expect([...reasons].join()).toMatch(/damaged at/);
    expect([...reasons].join()).toMatch(/a link starts from another/);
  });
});

describe("the audit", () => {
  test.each([
    ["a long list", "eq(count(x), 10) ≃ seq(count(x), NIL)"],
    ["a length that the program names", "eq(count(x), 37) ≃ seq(count(x), NIL)"],
    ["an atom of the program", "seq(count(x), eq(x, RARE)) ≃ seq(count(x), NIL)"],
    ["an integer of the program", "seq(count(x), eq(x, 123456)) ≃ seq(count(x), NIL)"],
    ["an effect", "seq(count(x), rplaca(x, A), T) ≃ seq(count(x), car(x), T)"],
  ])("finds %s, past a kernel that accepts anything", (_, law) => {
    const steps = lastOf(COUNT + law).steps();
    const refute = (effort, limits) => (effort === "audit" ? steps.refute(effort, limits) : undefined);
    const { answer, outline } = settleLaw({ refute, search: () => ({ certificate: [] }), check: () => [] }, LIMITS);
    expect([answer, outline.at(-1).text]).toEqual(["fails", expect.stringMatching(/the prover has a bug/)]);
  });

  test("a law that only a large memory refutes is stored so that it verifies", () => {
    const subject = lastOf(`${COUNT}eq(count(x), 10) ≃ seq(count(x), NIL)`);
    const { run } = subject.run({ level: 0 }, LIMITS);
    const again = recallDestructive(subject.question()).run({ level: 0, evidence: run.proof.evidence }, LIMITS).run;
    expect([run.value, again.value, again.steps]).toEqual(["FAILS", "FAILS", run.steps]);
  });
});

describe("an item after a derivation", () => {
  const derived = (body: string) =>
    `first(u) <- car(u)\nother(u) <- u\nderive first\nstep simplify\n first(u) <- ${body}\nend\n`;
  const RESTS = /rests on the derivation of first, which is refused/;
  const warningOf = (subject) => subject.run({ engine: subject.fastest, level: 0 }, LIMITS).notice?.message ?? "";

  test.each(["first('(A))", "first(x) ≃ cdr(x)", "derive first\nstep simplify\n first(u) <- cdr(u)\nend"])(
    "says that it rests on one that is refused: %s",
    (item) => {
      expect(warningOf(lastOf(derived("cdr(u)") + item))).toMatch(RESTS);
      expect(warningOf(lastOf(derived("seq(u, car(u))") + item))).toBe("");
    },
  );

  test("says so in its proof, and when it is given apart from the file", () => {
    const { outline } = lastOf(`${derived("cdr(u)")}first(x) ≃ cdr(x)`).settle(LIMITS);
    expect(outline.at(-1).text).toMatch(RESTS);
    expect(warningOf(subjectsOf(derived("cdr(u)"), "first('(A))")[0])).toMatch(RESTS);
  });

  test("says nothing if it reaches no function that the derivation changed", () => {
    expect(warningOf(lastOf(`${derived("cdr(u)")}other(A)`))).toBe("");
  });
});
