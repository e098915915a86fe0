import { describe, expect, test } from "vitest";
import { limitMet, Meter } from "../../../src/core/limits.js";
import { Rejection } from "../../../src/core/proof/rejection.js";
import { InputError } from "../../../src/core/text/diagnostic.js";
import { textOf } from "../../../src/core/text/source.js";
import { replayLemmas } from "../../../src/destructive/prove/kernel/certificate.js";
import { Lemmas } from "../../../src/destructive/prove/lemmas.js";
import { readItems, resolveComparison } from "../../../src/destructive/translate/program.js";
import { aritiesOf } from "../../../src/destructive/translate/resolve.js";
import { packageFile } from "../../../src/host/package.js";
import { Dice } from "../pairs.js";
import { mutated, refutationOf } from "./oracle.js";

const meter = (fuel = Infinity) => new Meter({ fuel, seconds: Infinity, megabytes: Infinity });

/** Each law that the text claims, in order, with whether it is proved. */
function attempts(text: string, fuel = 300_000) {
  const { items, definitions } = readItems([{ name: "laws.dl", text }]);
  const lemmas = new Lemmas(definitions);
  return items
    .filter((item) => item.kind === "law" && item.holds)
    .map((law) => {
      let isProved = false;
      try {
        isProved = lemmas.prove(law, meter(fuel));
      } catch (error) {
        limitMet(error);
      }
      const refute = () =>
        refutationOf({ ...resolveComparison(law, aritiesOf(definitions)), definitions }, law.relation);
      return { law: textOf(law.span).replace(/\s+/g, " "), isProved, refute, lemmas, definitions };
    });
}

const PROGRAMS = packageFile("corpus/laws/programs.dl").text;
const DOMAINS = PROGRAMS.slice(PROGRAMS.indexOf("memq(x, u) <-"), PROGRAMS.indexOf("# 3.1"));
const FUNCTIONS = `
app(u, v) <- if(u, cons(car(u), app(cdr(u), v)), v)
rev(u, v) <- if(u, rev(cdr(u), cons(car(u), v)), v)
flip(u, v) <- if(u, flip(cdr(u), rplacd(u, v)), v)
fill(u, v) <- if(u, fill(cdr(u), cdr(rplacd(v, cons(car(u), NIL)))), NIL)
tie(u, v) <- if(cdr(u), tie(cdr(u), v), rplacd(u, v))
last(u) <- if(cdr(u), last(cdr(u)), u)
dup(u) <- if(atom(u), u, cons(car(u), dup(cdr(u))))
copy(u) <- if(atom(u), u, cons(copy(car(u)), copy(cdr(u))))
mirror(u) <- if(atom(u), u, cons(mirror(cdr(u)), mirror(car(u))))
stroll(u) <- if(atom(u), T, stroll(cdr(u)))
paint(u, v) <- if(u, paint(cdr(rplaca(u, v)), v), NIL)
has(u, v) <- and(u, or(eq(car(u), v), has(cdr(u), v)))
done(u) <- or(atom(u), eq(m(u), 1))
tag(u) <- or(done(u), seq(setm(u, 1), tag(car(u)), tag(cdr(u))))
visit(u, v) <- if(done(u), and(v, visit(cdar(v), cdr(v))), visit(car(setm(u, 1)), cons(u, v)))
`;
const SCHORR_WAITE = PROGRAMS.slice(PROGRAMS.indexOf("terminal(x) <-"), PROGRAMS.indexOf("# The commutativity"))
  .replace(/^#.*\n/gm, "")
  .replace(/\bx\b/g, "u")
  .replace(/\bstack\b/g, "v");

/** Each holds by its lemmas, which come before it. */
const TRUE = [
  "app(app(u, v), w) ≃ app(u, app(v, w))",
  "rev(u, v) ≃ app(rev(u, NIL), v)",
  "rev(app(u, v), w) ≃ rev(v, rev(u, w))",
  "flip(app(u, NIL), v) ≃ rev(u, v)",
  "mirror(mirror(u)) ≃ copy(u)",
  "mirror(mirror(u)) ≡ u when is:wf(u)",
  "dup(u) ≡ u when is:list(u)",
  "stroll(u) ≃ T when is:list(u)",
  "seq(dup(u), v) ≃ v when is:list(u)",
  "cdr(last(u)) ≃ NIL when and(u, is:list(u))",
  "rplaca(tie(u, v), w) ≃ rplacd(rplaca(last(u), w), v) when is:list(u)",
  "car(app(u, v)) ≃ car(u) when and(u, is:list(u))",
  "tie(u, v) ≃ rplacd(last(u), v)\ntie(u, NIL) ≃ last(u) when and(u, is:list(u))",
  "seq(rplaca(v, NIL), dup(u)) ≃ let{w <- dup(u)} seq(rplaca(v, NIL), w) when avoids(u, list(v))",
  "fill(u, v) ≃ seq(and(u, rplacd(v, app(u, NIL))), NIL) when avoids(u, list(v))",
  "flip(flip(u, v), NIL) ≃ flip(v, u) when is:list(u)",
  "seq(tie(u, v), last(u)) ≃ seq(tie(u, v), last(v)) when and(u, v, is:list(u))",
  "seq(tie(u, v), tie(u, w)) ≃ let{x <- tie(v, w)} seq(tie(u, v), x) when and(u, v, are:separate(u, v))",
  "seq(paint(u, v), stroll(u)) ≃ seq(paint(u, v), T) when is:list(u)",
  "has(app(u, NIL), v) ≃ NIL when and(is:list(u), not(has(u, v)))",
  "seq(tag(u), rplaca(v, w)) ≃ seq(rplaca(v, w), tag(u), v) when eq(m(v), 1)",
  "visit(u, v) ≃ seq(tag(u), and(v, visit(cdar(v), cdr(v))))",
  `${SCHORR_WAITE}mark(u, v) ≃ seq(r1:dsw:mark(u), dsw:pop(u, v)) when is:clear(u)`,
  "copy(u) ≡ u when is:wf(u)\nmirror(mirror(u)) ≃ copy(u)\nu ≡ mirror(mirror(u)) when is:wf(u)",
];

describe("induction", () => {
  test.each(TRUE)("proves %s, and the proof replays", (laws) => {
    const { isProved, lemmas, definitions } = attempts(DOMAINS + FUNCTIONS + laws).at(-1);
    expect(isProved).toBe(true);
    const certificate = JSON.parse(JSON.stringify(lemmas.certificate([lemmas.proofs.length - 1])));
    const fresh = replayLemmas(definitions, certificate, meter());
    expect(fresh.proofs).toEqual(certificate);
    const forged = certificate.with(-1, { ...certificate.at(-1), law: "stroll(u) ≃ T" });
    expect(() => replayLemmas(definitions, forged, meter())).toThrow(Rejection);
  });

  test.each([
    ["with no domain", "stroll(u) ≃ T"],
    ["with no domain, by request", "stroll(u) ≃ T by induction spine(u)"],
    ["with no domain, by steps", "stroll(u) ≃ T by induction steps"],
    ["a domain of the wrong shape", "copy(u) ≡ u when is:list(u)"],
    ["a domain by its name alone", "is:lists(u) <- or(u, T)\nstroll(u) ≃ T when is:lists(u)"],
    ["a call that may not end", "seq(dup(u), v) ≃ v"],
    ["a call that may stick", "seq(app(u, u), v) ≃ v when is:wf(u)"],
    ["a domain that a write has spoilt", "seq(rplacd(u, u), stroll(u)) ≃ seq(rplacd(u, u), T) when is:list(u)"],
    ["a write across a call", "seq(rplaca(v, NIL), dup(u)) ≃ let{w <- dup(u)} seq(rplaca(v, NIL), w)"],
    [
      "a write on a spine that a call walks",
      "seq(tie(u, w), rplacd(v, w)) ≃ seq(rplacd(v, w), tie(u, w), v) when and(is:list(u), is:list(v))",
    ],
    ["a write across marking, to a cell that is unmarked", "seq(tag(u), rplaca(v, w)) ≃ seq(rplaca(v, w), tag(u), v)"],
    ["marking with a field bit set", `${SCHORR_WAITE}dsw:mark(u) ≃ r1:dsw:mark(u)`],
    ["a when that has written", "stroll(u) ≃ T when and(rplacd(u, NIL), is:list(u))"],
    ["a copy of a marked cell", "copy(u) ≡ u when is:wf(u)\nu ≡ copy(u) when and(is:wf(u), done(u))"],
    [
      "a when that is shown by the call that its lemma takes away",
      "ignore(u) <- T\nreach(u, v) <- if(atom(u), v, reach(cdr(u), v))\nignore(reach(u, v)) ≃ T when reach(u, v)\nignore(reach(u, T)) ≃ T",
    ],
    ["a link without its when", "copy(u) ≡ u when is:wf(u)\nu ≡ copy(u)"],
    ["a ≡ link in a ≃ law", "copy(u) ≡ u when is:wf(u)\nu ≃ copy(u) when is:wf(u)"],
    ["two copies for one", "cons(dup(u), dup(u)) ≃ let{w <- dup(u)} cons(w, w)"],
    ["≡ under eq", "dup(u) ≡ u when is:list(u)\neq(dup(u), u) ≡ T when is:list(u)"],
    [
      "a lemma about a new cell, used on one that is shared",
      `twin(u, v) <- and(eq(u, v), not(atom(v)))
       twin(u, dup(v)) ≃ seq(dup(v), NIL)
       let{w <- dup(v)} twin(w, w) ≃ seq(dup(v), NIL)`,
    ],
  ])("refuses %s", (_, laws) => {
    const { isProved, refute } = attempts(DOMAINS + FUNCTIONS + laws).at(-1);
    expect(refute()).toBeDefined();
    expect(isProved).toBe(false);
  });

  test.each(["size", "toString", ["spine"], "spine", "cells", "unmarked", "steps"])(
    "no certificate with the measure %j proves a loop to end",
    (measure) => {
      const { definitions } = readItems([{ name: "laws.dl", text: FUNCTIONS }]);
      const forged = {
        law: "stroll(u) ≃ T",
        assumes: "nothing",
        isWeak: false,
        plan: { split: "U", spare: 0, measure, rules: [] },
      };
      expect(() => replayLemmas(definitions, [forged], meter())).toThrow(Rejection);
    },
  );

  test("knows a domain by its definition, under any name", () => {
    const renamed = `${DOMAINS}${FUNCTIONS}stroll(u) ≃ T when is:list(u)`
      .replaceAll("is:list", "proper")
      .replaceAll("spine", "rod");
    expect(attempts(renamed)[0].isProved).toBe(true);
  });

  test("no mutant that it proves is false in a small memory", () => {
    const groups = [
      "car cdr",
      "u v w NIL",
      "0 1",
      "m f",
      "setm setf",
      "tag done is:clear",
      "are:separate eq has paint",
      "cons rplacd rplaca",
      "app rev flip fill tie",
      "last dup copy mirror stroll",
      "is:list is:wf atom",
      "≃ ≡",
      "and or seq",
    ];
    const dice = new Dice(Number(process.env.SEED ?? 20));
    const counts = { proved: 0, open: 0 };
    for (let i = 0; i < Number(process.env.MUTANTS ?? 80); i++) {
      const laws = dice.pick(TRUE);
      const used = FUNCTIONS.split("\n").filter((line) => laws.includes(`${line.split("(")[0]}(`));
      const head = `${DOMAINS}${FUNCTIONS.split("\n")
        .filter((line) => !used.includes(line))
        .join("\n")}\n`;
      let text = `${head}${used.join("\n")}\n${laws}`;
      for (let n = dice.below(3); n >= 0; n--) text = mutated(text, groups, dice, head.length);
      try {
        for (const { isProved, refute } of attempts(text, 20_000)) {
          counts[isProved ? "proved" : "open"]++;
          if (isProved) expect(refute(), text.slice(head.length)).toBeUndefined();
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    if (process.env.MUTANTS) console.log(counts);
    expect(Math.min(counts.proved, counts.open)).toBeGreaterThan(5);
  }, 600_000);

  test("no exchange of two effects, or of an effect and a call, is proved where a memory tells them apart", () => {
    const dice = new Dice(Number(process.env.SEED ?? 20));
    const place = () => dice.pick(["u", "v", "u", "v", "w", "cdr(u)", "car(u)", "cdr(v)", "cons(u, v)"]);
    const filled = (shapes: string) => dice.pick(shapes.split("; ")).replaceAll("_", place);
    const calls =
      "app(_, _); flip(_, _); tie(_, _); paint(_, _); fill(_, _); last(_); copy(_); tag(_); stroll(_); has(_, _)";
    const effects =
      "rplaca(_, _); rplacd(_, _); rplacd(_, NIL); setm(_, 1); setm(_, 0); setf(_, 1); car(_); cdr(_); m(_)";
    const premises =
      "is:list(u); is:list(v); are:separate(u, v); avoids(u, list(v)); avoids(v, list(u)); eq(m(v), 1); is:wf(u); u; v; cdr(u)";
    const counts = { proved: 0, open: 0 };
    for (let i = 0; i < Number(process.env.MUTANTS ?? 80); i++) {
      const [a, b, c] = [
        filled(calls),
        filled(dice.pick([calls, effects, effects])),
        filled(`NIL; ${effects}; ${calls}`),
      ];
      const when = `and(${filled(premises)}, ${filled(premises)}, ${filled(premises)})`;
      const law = `let{a <- ${a}, b <- ${b}} list(a, b, ${c}) ≃ let{b <- ${b}, a <- ${a}} list(a, b, ${c}) when ${when}`;
      const [{ isProved, refute }] = attempts(DOMAINS + FUNCTIONS + law, 2000);
      counts[isProved ? "proved" : "open"]++;
      if (isProved) expect(refute(), law).toBeUndefined();
    }
    if (process.env.MUTANTS) console.log(counts);
    expect(Math.min(counts.proved, counts.open)).toBeGreaterThan(5);
  }, 600_000);
});
