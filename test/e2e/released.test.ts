// What has been released stays. The fixture lists what cb99509, c5ab61e and later commits offer: add to it, and never take from it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixture, serve } from "../corpus/stores.js";
import { evalquote, ROOT } from "../support/command.js";

const released = JSON.parse(readFileSync(join(ROOT, "test/fixtures/released.json"), "utf8"));

/** Each field, however deep, as `path:type`. */
const fieldsOf = (value, path = "") =>
  value !== null && typeof value === "object"
    ? Object.entries(value).flatMap(([key, part]) => fieldsOf(part, Array.isArray(value) ? path : `${path}.${key}`))
    : [`${path}:${typeof value}`];
const lacking = (promised, present) => promised.split(" ").filter((each) => !present.includes(each));

test("the library has every export", async () => {
  expect(lacking(released.exports, Object.keys(await import(join(ROOT, "dist/lib/index.js"))))).toEqual([]);
});

test.each(Object.entries(released.flags))("%s takes every flag", (command, flags) => {
  // Commander looks for unknown flags from the left, so it names the last one only if it knows all the others.
  const { stderr } = evalquote([...command.split(" "), ...flags.split(" "), "--never-released"]);
  expect(stderr).toContain("unknown option '--never-released'");
});

test.each(released.commands)("$args gives every field of its JSON", ({ args, input, status, fields }) => {
  const store = args[0] === "corpus" ? ["--corpus", fixture()] : [];
  const result = evalquote([...args, "--json", ...store], { input, env: { EVALQUOTE_ROOT: ROOT } });
  expect({ status: result.status, lacking: lacking(fields, fieldsOf(result.json)) }).toEqual({ status, lacking: [] });
});

test.each(Object.entries(released.repls))("the REPL of %s Lisp has every command", (language, commands) => {
  const input = [...commands.split(" "), ":unreleased"].join("\n");
  const { stderr } = evalquote(["repl", "--language", language], { input });
  expect(stderr.match(/there is no command \S+/g)).toEqual(["there is no command :unreleased"]);
});

test("every route gives every field of its JSON", async () => {
  const server = await serve(fixture());
  for (const { path, body, fields } of released.routes) {
    const answer = await server.ask(path, body && { method: "POST", body: JSON.stringify(body) });
    expect(lacking(fields, fieldsOf(answer.body)), path).toEqual([]);
  }
});
