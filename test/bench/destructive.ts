import { Meter } from "../../src/core/limits.js";
import { limitsOf } from "../../src/core/request.js";
import { areEqual } from "../../src/destructive/data/compare.js";
import { readOnly } from "../../src/destructive/data/datum.js";
import { show } from "../../src/destructive/data/print.js";
import { compile } from "../../src/destructive/engines/evaluator.js";
import { sealed } from "../../src/destructive/engines/operations.js";
import { loadDestructive } from "../../src/destructive/jobs/load.js";
import { readItems } from "../../src/destructive/translate/program.js";
import { packageFile } from "../../src/host/package.js";
import { evalquote, median, row, table, whole } from "./measure.js";

const PROGRAM = `
in:rev(u, v) <- if(u, in:rev(cdr(u), rplacd(u, v)), v)
upto(n, u) <- if(eq(n, 0), u, upto(sub1(n), cons(n, u)))
reverse(u) <- in:rev(u, NIL)`;

function timed(work) {
  const start = performance.now();
  return [work(), performance.now() - start];
}

export function benchDestructive() {
  table(
    "Destructive Lisp (ms)",
    "cells",
    "reverse in place",
    "read a cycle",
    "print it",
    "compare two",
    "`run`: build and reverse",
  );
  const { definitions } = readItems([{ name: "benchmark", text: PROGRAM }]);
  const reverse = compile(definitions.get("REVERSE").body, definitions, ["U"]);
  for (const size of [100_000, 1_000_000]) {
    const atoms = Array.from({ length: size }, (_, i) => `A${i % 100}`).join(" ");
    const read = (text) => readOnly({ name: "benchmark", text });
    const [list, text] = [read(`(${atoms})`), `#1=(${atoms} . #1#)`];
    const [reversed, reversing] = timed(() => reverse([list], sealed(new Meter(limitsOf({})))));
    const [[ring, reading], other] = [timed(() => read(text)), read(text)];
    const [[printed, printing], [same, comparing]] = [timed(() => show(ring)), timed(() => areEqual(ring, other))];
    const command = evalquote(
      ["run", "--language", "destructive", "-"],
      `${PROGRAM}\ncar(reverse(upto(${size}, NIL))) = ${size}`,
    );
    if (reversed.car !== "A99" || printed !== text || !same) throw new Error("a result is wrong");
    row(...[size, reversing, reading, printing, comparing, command.ms].map(whole));
  }
}

export function benchLaws() {
  const { subjects } = loadDestructive({ files: [packageFile("corpus/laws/axioms.dl")], expressions: [] });
  const results = subjects.map((law) => {
    const [{ run }, ms] = timed(() => law.runByDefault({ level: 0 }, limitsOf({})));
    if (run.value !== law.expected) throw new Error(`${run.form} has the wrong answer`);
    return { ms, cases: run.steps };
  });
  const times = results.map(({ ms }) => ms);
  table("Deciding the laws", "laws", "median ms", "slowest ms", "most cases");
  row(
    results.length,
    median(times).toFixed(2),
    Math.max(...times).toFixed(1),
    whole(Math.max(...results.map(({ cases }) => cases))),
  );
}
