import { describe, expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { Alist } from "../../../src/pure/engines/alist.js";
import { clocked } from "../../../src/pure/engines/clocked.js";
import { findFlaw } from "../../../src/pure/engines/derivation.js";
import { runEngine } from "../../../src/pure/engines/run.js";
import { loadPure } from "../../../src/pure/jobs/load.js";
import { parseDialect } from "../../../src/pure/syntax/dialect.js";
import { runs } from "../../support/experiments.js";

test.each([
  ["A", 1], // eval
  ["car[(A)]", 3], // eval, evlis, eval
  ["[F → A; T → B]", 3], // eval, eval of the other clauses, eval
  ["ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[((A B) C)]", 17],
])("the least clock of %j is %i", (program, clock) => {
  const at = (given) => runs(program, { engine: "clocked", clock: given })[0];
  for (const given of [undefined, clock, clock + 100]) expect(at(given)).toMatchObject({ outcome: "value", clock });
  expect(at(clock - 1)).toMatchObject({ outcome: "unfinished", limit: "clock" });
});

function derivationOf(text, dialect) {
  const [subject] = loadPure({ files: [{ name: "test", text }], expressions: [], dialect }).subjects;
  const roots = [];
  runEngine(
    clocked(undefined, (derivation) => roots.push(derivation)),
    subject.termAt(0),
    limitsOf({}),
  );
  return roots[0];
}

/** Each copy of a derivation in which one node is changed. `change` gives nothing for a node that it does not suit. */
function* tampered(node, change) {
  const changed = change(node);
  if (changed) yield { ...node, ...changed };
  for (const [i, premise] of node.premises.entries()) {
    for (const copy of tampered(premise, change)) yield { ...node, premises: node.premises.with(i, copy) };
  }
}

describe.each([
  ["strict", "g[x] = [atom[x] → x; T → g[car[x]]]\nlabel[h; μ[k; λ[[x; y]; cons[g[x]; y]]]][(A); B]"],
  ["lenient", "λ[[x; y]; [y → A; x → cons[nil; [y → B]]]][C]"],
  ["funarg", "λ[[p; x]; p[x]][function[λ[[y]; cons[y; y]]]; A]"],
])("the checker, on a %s derivation,", (name, program) => {
  const dialect = parseDialect(name);
  const root = derivationOf(program, name);

  test("accepts it as it was made", () => expect(findFlaw(root, dialect)).toBeUndefined());

  test.each([
    ["another result", ({ relation }) => ({ result: relation === "R_evl" ? ["Z"] : "Z" })],
    ["a premise missing", ({ premises }) => premises.length > 0 && { premises: premises.slice(0, -1) }],
    ["a premise too many", (node) => ({ premises: [...node.premises, node] })],
    ["its premises exchanged", ({ premises }) => premises.length === 2 && { premises: premises.toReversed() }],
    ["a binding added", ({ alist }) => ({ alist: alist.with("Z", "Z") })],
    ["its bindings gone", ({ alist }) => alist.length > 0 && { alist: Alist.of([]) }],
    ["other arguments", ({ args }) => args && { args: ["Z", ...args] }],
  ])("rejects it if any one node has %s", (_, change) => {
    const copies = [...tampered(root, change)];
    expect(copies).not.toEqual([]);
    for (const copy of copies) expect(findFlaw(copy, dialect)).toBeDefined();
  });
});

test.each(["[A → B]", "[NIL → B]", "car[NIL]", "cons[A]", "t"])(
  "the lenient derivation of %s is not a strict one",
  (form) => {
    expect(findFlaw(derivationOf(form, "lenient"), parseDialect("strict"))).toBeDefined();
  },
);
