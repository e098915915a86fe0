import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LISTS } from "../pure/prove/proving.js";
import { evalquote, newFolder } from "../support/command.js";

const PROGRAM = `${LISTS}join[x; NIL] == x when proper[x]\n`;

test("a certificate replays, until the program or the certificate changes", () => {
  const cwd = newFolder();
  const prove = (text, ...flags) => evalquote(["prove", "-", "--json", ...flags], { cwd, input: text });
  expect(prove(PROGRAM, "--certificate", "c.json")).toMatchObject({
    status: 0,
    json: [{ law: "join[x; NIL] == x when proper[x]", answer: "holds" }],
  });
  expect(prove(PROGRAM, "--replay", "c.json").status).toBe(0);
  expect(prove(PROGRAM.replace("→ y;", "→ A;"), "--replay", "c.json")).toMatchObject({
    status: 1,
    json: [{ answer: "unknown" }],
  });
  expect(prove("x == x", "--replay", "c.json").status).toBe(2);
  writeFileSync(join(cwd, "c.json"), readFileSync(join(cwd, "c.json"), "utf8").slice(0, 200));
  expect(prove(PROGRAM, "--replay", "c.json")).toMatchObject({ status: 2, stderr: expect.stringContaining("damaged") });
});

test("the corpus stores a proof and a counterexample, in format 2, and verify replays them", () => {
  const cwd = newFolder();
  evalquote(["check", "-"], { cwd, input: `${PROGRAM}join[x; NIL] == x` });
  expect(JSON.parse(readFileSync(join(cwd, "corpus/results/store.json"), "utf8"))).toEqual({ format: 2 });
  const { json } = evalquote(["corpus", "verify", "--json"], { cwd });
  expect(json.map(({ verdict, runs }) => `${verdict} ${runs[0].value}`).sort()).toEqual([
    "agree HOLDS",
    "disagree FAILS",
  ]);
  expect(json.find(({ verdict }) => verdict === "agree").runs[0].proof.outline[0].text).toContain("replayed");
});
