// The rule that copies an unshared list. Each certificate is written by hand, so only the kernel is tested.
import { describe, expect, test } from "vitest";
import { Meter } from "../../../src/core/limits.js";
import { Rejection } from "../../../src/core/proof/rejection.js";
import { decide } from "../../../src/destructive/equivalence/decide.js";
import { replayLemmas } from "../../../src/destructive/prove/kernel/certificate.js";
import { readItems, resolveComparison } from "../../../src/destructive/translate/program.js";
import { aritiesOf } from "../../../src/destructive/translate/resolve.js";
import { packageFile } from "../../../src/host/package.js";

const BOOK = packageFile("corpus/laws/programs.dl").text;
const PROGRAM = `${BOOK.slice(BOOK.indexOf("memq(x, u) <-"), BOOK.indexOf("# 3.1"))}
dup(u) <- if(atom(u), u, cons(car(u), dup(cdr(u))))
deep(u) <- if(atom(u), u, cons(deep(car(u)), deep(cdr(u))))
`;
const meter = () => new Meter({ fuel: Infinity, seconds: Infinity, megabytes: Infinity });

/** With the copy on the left, the two sides of each law below do the same, so the plan is empty. */
const proofOf = (law: string, by = "DUP") => ({
  law,
  assumes: "nothing",
  isWeak: false,
  copying: { side: "left", list: "X", by },
  plan: { rules: [], spare: 0 },
});

function verdictOn(certificate: unknown, program = PROGRAM): string {
  try {
    replayLemmas(readItems([{ name: "laws.dl", text: program }]).definitions, certificate, meter());
    return "proved";
  } catch (error) {
    if (error instanceof Rejection) return error.reason;
    throw error;
  }
}

function searchOf(text: string, program = PROGRAM): string {
  const { items, definitions } = readItems([{ name: "laws.dl", text: program + text }]);
  const [law] = items.filter((item) => item.kind === "law");
  const problem = { ...resolveComparison(law, aritiesOf(definitions)), definitions };
  return decide(problem, law.relation, meter(), { cells: 2 }).answer;
}

const PAIR = "cons(x, y) ≅ cons(dup(x), y)";
const SHARED = /spine is unshared/;

describe("copying an unshared list", () => {
  test.each(["x ≅ dup(x) when is:pure(x)", `${PAIR} when and(is:pure(x), avoids(y, spine(x, NIL)))`])(
    "proves %s",
    (law) => {
      expect(verdictOn([proofOf(law)])).toBe("proved");
      expect(searchOf(law)).toBe("unknown");
    },
  );

  test.each([
    ["no when", "x ≅ dup(x)", SHARED],
    ["an element that reaches the spine", "x ≅ dup(x) when is:list(x)", SHARED],
    ["arguments that share", `${PAIR} when and(is:pure(x), is:pure(y))`, SHARED],
    ["a value that reaches the spine", `${PAIR} when and(is:pure(x), is:pure(y), are:separate(x, y))`, SHARED],
    ["only the first cell avoided", `${PAIR} when and(is:pure(x), avoids(y, list(x)))`, SHARED],
    ["the wrong spine avoided", `${PAIR} when and(is:pure(x), avoids(x, spine(y, NIL)))`, SHARED],
    ["a disjunction", "x ≅ dup(x) when or(is:pure(x), is:list(x))", SHARED],
    ["a list made pure by the when", "x ≅ dup(x) when and(rplaca(x, NIL), is:pure(x))", SHARED],
    ["≃", "x ≃ dup(x) when is:pure(x)", /only ≅/],
    ["a bit", "x ≅ dup(x) when and(is:pure(x), eq(m(x), 1))", /bits/],
    ["sides that differ even on a copy", "x ≅ cons(dup(x), NIL) when is:pure(x)", /not shown to be the same/],
  ])("rejects a false law with %s", (_name, law, reason) => {
    expect(searchOf(law)).toBe("fails");
    expect(verdictOn([proofOf(law)])).toMatch(reason);
  });

  // On a ring dup never ends, so this law is false, though no run can show it.
  test("rejects a false law with a cyclic list", () => {
    const law = "x ≅ dup(x) when and(is:ring(x), avoids(car(x), spine(x, NIL)))";
    expect(verdictOn([proofOf(law)])).toMatch(SHARED);
  });

  test("rejects a function that copies the elements too", () => {
    expect(verdictOn([proofOf("x ≅ deep(x) when is:pure(x)", "DEEP")])).toMatch(/not known to copy/);
  });

  test("knows a test by its definition, and not by its name", () => {
    const law = "x ≅ dup(x) when is:pure(x)";
    const careless = PROGRAM.replace("all:avoid(u, spine(u, NIL))", "T");
    expect(searchOf(law, careless)).toBe("fails");
    expect(verdictOn([proofOf(law)], careless)).toMatch(SHARED);
    const renamed = (text: string) => text.replaceAll("is:pure", "is:plain");
    expect(verdictOn([proofOf(renamed(law))], renamed(PROGRAM))).toBe("proved");
  });

  test("does not let the ≅ law serve as a ≃ lemma", () => {
    const plan = { rules: [[0, false]], links: 1, spare: 0 };
    const strong = { law: "x ≃ dup(x) when is:pure(x)", assumes: "all", isWeak: false, plan };
    expect(verdictOn([proofOf("x ≅ dup(x) when is:pure(x)"), strong])).toMatch(/link starts from another text/);
  });
});
