// Runs corpus/laws. A law that nothing refutes says little unless its search was complete and had cases to look at.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Meter } from "../../src/core/limits.js";
import { CHECK_FUEL, DEFAULT_CELLS } from "../../src/core/request.js";
import { NOWHERE, type Source, textOf } from "../../src/core/text/source.js";
import { NIL, T } from "../../src/destructive/data/memory.js";
import { decide, type Problem } from "../../src/destructive/equivalence/decide.js";
import { replayLemmas } from "../../src/destructive/prove/kernel/certificate.js";
import { Lemmas } from "../../src/destructive/prove/lemmas.js";
import { constant, type Expr, type Relation } from "../../src/destructive/syntax/tree.js";
import { isDefinition, readItems, resolveComparison } from "../../src/destructive/translate/program.js";
import { aritiesOf } from "../../src/destructive/translate/resolve.js";
import { packageFile } from "../../src/host/package.js";
import { evalquote, ROOT } from "../support/command.js";
import { refutationOf } from "./prove/oracle.js";

const [AXIOMS, PROGRAMS] = [packageFile("corpus/laws/axioms.dl"), packageFile("corpus/laws/programs.dl")];

function lawsOf(source: Source) {
  const { items, definitions } = readItems([source]);
  return items
    .filter((item) => item.kind === "law")
    .map((law) => ({
      text: textOf(law.span).replace(/\s+/g, " "),
      law,
      holds: law.holds,
      relation: law.relation,
      problem: { ...resolveComparison(law, aritiesOf(definitions)), definitions },
    }));
}

/** With the bound and the fuel that `check` gives. */
const search = ({ problem, relation }: { problem: Problem; relation: Relation }, cells = DEFAULT_CELLS) =>
  decide(problem, relation, new Meter({ fuel: CHECK_FUEL, seconds: Infinity, megabytes: Infinity }), {
    cells,
  });

/** A false law with the same assumption. Only a memory that meets it, and in which `left` is defined, can refute it. */
function spoiled(problem: Problem): { problem: Problem; relation: Relation } {
  const undefinedExpr: Expr = { kind: "operation", name: "CAR", args: [constant(T)], span: NOWHERE };
  return { problem: { ...problem, right: undefinedExpr }, relation: "equal" };
}

describe("the laws of chapter 3", () => {
  const laws = lawsOf(AXIOMS);

  test("check decides each as the file says", () => {
    const { status, json } = evalquote(["check", "--json", "--timeout", "60", join(ROOT, AXIOMS.name)]);
    expect(laws.length).toBeGreaterThan(0);
    expect(json.map(({ verdict, runs }) => `${verdict} ${runs[0].value}`)).toEqual(
      laws.map(({ holds }) => (holds ? "agree HOLDS" : "agree FAILS")),
    );
    expect(status).toBe(0);
  });

  test("none holds for want of a memory that meets its assumption", () => {
    const vacuous = laws.filter(({ problem }) => {
      const absurd = { ...problem, left: constant(T), right: constant(NIL) };
      return search({ problem: absurd, relation: "equal" }).answer !== "fails";
    });
    expect(vacuous.map(({ text }) => text)).toEqual([]);
  });
});

describe("the laws of chapter 4", () => {
  const laws = lawsOf(PROGRAMS);

  const OPEN = [
    "subst(x, y, subst(x, y, z)) ≡",
    "equal(subst(x, y, z), lazy",
    "elength(x) ≃ length",
    "elength(x) ≃ INFINITY",
    "are:separate(u, v) ≃",
    "pure:push:rear(y, x) ≃",
    "pure:rotate(x) ≃",
    "let{log",
  ];
  const isOpen = ({ text }) => OPEN.some((start) => text.startsWith(start));
  const claims = laws.filter(({ holds }) => holds);

  test("all but the open ones are proved, and their proofs replay", () => {
    const { definitions } = claims[0].problem;
    const meter = () => new Meter({ fuel: Infinity, seconds: Infinity, megabytes: Infinity });
    const lemmas = new Lemmas(definitions);
    const unproved = claims.filter((claim) => !isOpen(claim) && !lemmas.prove(claim.law, meter()));
    expect(unproved.map(({ text }) => text)).toEqual([]);
    expect(claims.filter(isOpen)).toHaveLength(OPEN.length);
    const fresh = replayLemmas(definitions, JSON.parse(JSON.stringify(lemmas.proofs)), meter());
    expect(fresh.claims).toHaveLength(lemmas.claims.length);
  });

  test.each(claims.filter((claim) => !isOpen(claim)))("brute force bears out $text", ({ problem, relation }) => {
    expect(refutationOf(problem, relation)).toBeUndefined();
    expect(search(spoiled(problem)).answer).toBe("fails");
  });

  test.each(claims.filter(isOpen))("the search covers its bound: $text", (law) => {
    // There are millions of graphs of 6 cells, and on those with a cycle is:wf never ends.
    const [bound, unfinished] = law.text.includes("is:wf") ? [4, expect.any(Number)] : [DEFAULT_CELLS, 0];
    expect(search(law, bound)).toEqual({ answer: "unknown", limit: "cells", bound, unfinished });
    expect(search(spoiled(law.problem)).answer).toBe("fails");
  });

  test("a search that stops early covers the same sizes, names the fuel as its limit, and leaves the rest of it", () => {
    const [{ problem, relation }] = claims.filter(({ text }) => text.startsWith("let{log"));
    const fuel = 2000;
    const searched = (stopsEarly: boolean) => {
      const meter = new Meter({ fuel, seconds: Infinity, megabytes: Infinity });
      return { finding: decide(problem, relation, meter, { cells: DEFAULT_CELLS, stopsEarly }), cases: meter.steps };
    };
    const whole = searched(false);
    const early = searched(true);
    expect(whole).toMatchObject({ finding: { limit: "fuel" }, cases: fuel });
    expect(early.finding).toEqual(whole.finding);
    expect(early.cases).toBeLessThan(fuel);
  });

  test.each(laws.filter(({ holds }) => !holds))("there is a counterexample: $text", (law) => {
    expect(search(law).answer).toBe("fails");
  });

  test.each([
    ["in:rev", "rplacd(u, v)), v)", "cons(car(u), v)), v)", "inplace:reverse(inplace:reverse(u)) ≃"],
    ["reuse", "and(eq(left, car(cell)), eq(right, cdr(cell)))", "eq(left, car(cell))", "subst(x, y, z) ≡ lazy"],
    ["elen", "add1(add1(n))", "add1(n)", "elength(x) ≃ length"],
    [
      "it:app",
      "it:app(cdr(u), cdr(rplacd(end, cons(car(u), v))), v)",
      "it:app(cdr(u), rplacd(end, cons(car(u), v)), v)",
      "iterative:append(u, v) ≃",
    ],
    ["rotate", "attach(rplacd(cell, NIL), queue)", "attach(cell, queue)", "pure:rotate(x) ≃"],
    ["dsw:pop", "setf(rplacd(stack, x), 0)", "rplacd(stack, x)", "dsw:mark(x) ≃"],
    ["traverse", "seq(rplacd(end, NIL), traverse(cdr(tree), log))", "traverse(cdr(tree), log)", "let{log"],
  ])("a slip in %s is refuted", (_name, right, wrong, start) => {
    const slipped = lawsOf({ ...PROGRAMS, text: PROGRAMS.text.replace(right, wrong) });
    expect(slipped.filter(({ text }) => text.startsWith(start)).map((law) => search(law).answer)).toEqual(["fails"]);
  });

  test("they speak of the very programs of corpus/programs", () => {
    const definitionsOf = (source: Source) => readItems([source]).items.filter(isDefinition);
    const here = new Map(definitionsOf(PROGRAMS).map(({ name, span }) => [name, textOf(span)]));
    const files = ["reverse", "copy", "subst", "length", "append", "nconc", "queue", "schorr-waite", "morris"];
    const there = files
      .flatMap((name) => definitionsOf(packageFile(`corpus/programs/${name}.dl`)))
      .filter(({ name }) => here.has(name));
    expect(there.length).toBeGreaterThan(0);
    expect(there.map(({ name }) => here.get(name))).toEqual(there.map(({ span }) => textOf(span)));
  });
});
