// A store says that it has format 2 once, and only once, it holds what a reader of format 1 could not run.
import { expect, test } from "vitest";
import { evalquote } from "../support/command.js";
import { fixture, recordsIn, snapshot } from "./stores.js";

const formats = (corpus) =>
  Object.entries(snapshot(corpus)).flatMap(([name, text]) => (JSON.parse(text).format === 2 ? [name] : []));

test.each([
  ["an extended program", ["--dialect", "extended", "-e", "(+ 1 2)"], ""],
  ["an eval with another name", ["--interpreter", "-", "--entry", "mine", "-e", "A"], "mine[e; a] = cadr[e]"],
])("%s raises the format of the manifest and of its own file, and the other records stay", async (_, args, input) => {
  const corpus = fixture();
  evalquote(["check", "--corpus", corpus, "-e", "(if t 'a 'b)"]);
  expect(formats(corpus)).toEqual([]);
  const before = await recordsIn(corpus);
  const [{ id }] = evalquote(["check", "--json", "--corpus", corpus, ...args], { input }).json;
  expect(formats(corpus)).toEqual([`records/${id.slice(0, 2)}.json`, "store.json"]);
  expect((await recordsIn(corpus)).filter((record) => record.id !== id)).toEqual(before);
});

test("a store of format 2 opens and verifies", () => {
  const { status, json } = evalquote(["corpus", "verify", "--json", "--corpus", fixture("store-v2")]);
  expect({ status, json }).toMatchObject({ status: 0, json: [{ form: "plus[1; 2]", verdict: "agree" }] });
});

test("a record from before if and first were abbreviations still verifies", () => {
  const { status, json } = evalquote(["corpus", "verify", "--json", "--corpus", fixture("store-v1-unbound")]);
  expect({ status, outcomes: json.map(({ runs }) => runs[0].outcome) }).toEqual({ status: 0, outcomes: ["undefined"] });
});

test("a store of format 3, with a tower of two interpreters, opens and verifies", () => {
  const { status, json } = evalquote(["corpus", "verify", "--json", "--corpus", fixture("store-v3")]);
  expect({ status, json }).toMatchObject({ status: 0, json: [{ form: "car[(A B)]", verdict: "agree" }] });
});
