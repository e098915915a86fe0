// The library as a user gets it: the built entry, by the package's name, in plain Node.
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CADR_FILE, edit, fixture } from "../corpus/stores.js";
import { evalquote, newFolder, ROOT } from "../support/command.js";

/** What the body of an async function returns, with the library as `lib`. The process must end by itself, silently. */
function using(body, cwd = newFolder()) {
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/evalquote"), "junction");
  const script = `import * as lib from "evalquote"; console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const options = { cwd, encoding: "utf8", timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

const FF = "ff[x] = [atom[x] -> x; T -> ff[car[x]]]\nff[((A B) C)]";
const ff = JSON.stringify(FF);

test("every export that has been promised is there", () => {
  const promised = ["InputError", "check", "findRecord", "listRecords", "run", "tower", "translate", "verifyRecords"];
  expect(using("return Object.keys(lib)")).toEqual(expect.arrayContaining(promised));
});

test("translate, run and check give what the commands give", () => {
  const [text, runs, records] = using(
    `return [await lib.translate(${ff}), await lib.run(${ff}, { level: 1 }), await lib.check(${ff})]`,
  );
  expect(`${text}\n`).toBe(evalquote(["translate", "-e", FF]).stdout);
  expect(runs).toMatchObject([{ value: "A", steps: 276 }]);
  expect(runs).toEqual(evalquote(["run", "-e", FF, "--level", "1", "--json"]).json);
  expect(records).toMatchObject(evalquote(["check", "-e", FF, "--json"]).json);
});

test("check and tower store only when given a corpus, and what they store is listed, found and verified", () => {
  const cwd = newFolder();
  const result = using(
    `await lib.check("car[(UNSTORED)]");
     const [{ id }] = await lib.check({ name: "ff.mx", text: ${ff} }, { corpus: "corpus/results" });
     await lib.tower(${ff}, { corpus: "corpus/results", levels: 2 });
     return {
       listed: await lib.listRecords("corpus/results", { program: "ff.mx" }),
       none: await lib.listRecords("corpus/results", { verdict: "disagree" }),
       top: (await lib.findRecord("corpus/results", id.slice(0, 4))).runs.at(-1),
       isAbsent: (await lib.findRecord("corpus/results", "none")) === undefined,
       verified: await lib.verifyRecords("corpus/results"),
     }`,
    cwd,
  );
  expect(result).toMatchObject({
    none: [],
    top: { level: 2, steps: 43_296 },
    isAbsent: true,
    verified: [{ verdict: "agree" }],
  });
  expect(result.listed).toEqual(evalquote(["corpus", "export"], { cwd }).json);
});

test("undefined and unfinished forms are results, not exceptions", () => {
  const runs = using(`return lib.run("loop[x] = loop[x]\\ncar[A]\\nloop[A]", { fuel: 100 })`);
  expect(runs).toMatchObject([{ outcome: "undefined" }, { outcome: "unfinished", limit: "fuel" }]);
});

test("bad input, a bad option and a damaged store each throw an InputError with diagnostics", () => {
  const corpus = fixture();
  edit(corpus, CADR_FILE, () => "{");
  const errors = using(`
    const caught = (promise) => promise.catch((error) => error instanceof lib.InputError && error.diagnostics[0]);
    return Promise.all([
      lib.run({ name: "bad.mx", text: "car[(A]" }),
      lib.run("A", { level: -1 }),
      lib.listRecords(${JSON.stringify(corpus)}),
      lib.verifyRecords(${JSON.stringify(corpus)}),
    ].map(caught))`);
  const saying = (text) => ({ message: expect.stringContaining(text) });
  expect(errors).toMatchObject([
    { place: { file: "bad.mx", line: 1 } },
    saying("level"),
    saying("14.json"),
    saying("14.json"),
  ]);
});

test("a signal ends an endless run, and the library works afterwards", () => {
  const result = using(`
    const options = { timeout: 90, signal: AbortSignal.timeout(50) };
    const name = await lib.run("loop[x] = loop[x]\\nloop[A]", options).catch((error) => error.name);
    return [name, (await lib.run("car[(A)]"))[0].value]`);
  expect(result).toEqual(["TimeoutError", "A"]);
});

test("neither importing nor storing changes how the host handles signals or exits", () => {
  const script = `
    const state = () => [process.eventNames().map(String), process.emit, process.reallyExit, process.cwd];
    const before = state();
    const lib = await import(${JSON.stringify(join(ROOT, "dist/lib/index.js"))});
    await lib.check("car[(A)]", { corpus: "results" });
    (await import("node:assert")).deepStrictEqual(state(), before);
    process.kill(process.pid, "SIGINT");
    for (;;);`;
  const options = { cwd: newFolder(), encoding: "utf8", timeout: 30_000, killSignal: "SIGKILL" };
  const result = spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
  expect(result).toMatchObject({ stderr: "", signal: "SIGINT" });
});

/** The message of the InputError with which each call rejects. */
const refusals = (calls) =>
  using(`return Promise.all([${calls.map((call) => `lib.${call}`)}].map((call) =>
    call.then(() => "accepted", (error) => (error instanceof lib.InputError ? error.message : error.name))))`);

test("a bad argument is an InputError that names it", () => {
  const cases = {
    'run("A", { stack: 0.1 })': "stack must be",
    'verifyRecords("results", { memory: 1 })': "memory must be",
    'equiv("x", "x", { timeout: "1" })': "timeout must be",
    "search({ count: NaN })": "count must be",
    'run("A", null)': "options must be",
    'check("A", [])': "options must be",
    'run("A", { signal: false })': "signal must be",
    'run("A", { onDiagnostic: 0 })': "onDiagnostic must be",
    'run("A", { library: "no" })': "library must be true or false",
    'run("A", { onDiagnostics() {} })': "onDiagnostics must be plain data",
    'translate("A", { to: "pdf" })': "to must be",
    "listRecords()": "corpus must be",
    'listRecords("")': "corpus must be",
    'check("A", { corpus: 1 })': "corpus must be",
    'findRecord("results")': "id must be",
    "run()": "<program> must be",
  };
  expect(refusals(Object.keys(cases))).toEqual(Object.values(cases).map((words) => expect.stringContaining(words)));
});

test("a hint names an option, not a flag, in an error and in a warning", () => {
  const [error] = refusals(['translate("car[".repeat(30000) + "A" + "]".repeat(30000), { stack: 4 })']);
  const notes = using(`const notes = [];
    await lib.trace(${ff}, { length: 1, onDiagnostic: (warning) => notes.push(...warning.notes) });
    return notes`);
  expect([error.split("\n").at(-1), notes]).toEqual([
    "  to raise the limit, set the option stack",
    ["to see more, set the option length"],
  ]);
});

test("a function takes the options of its command, and warns of one that the command lacks", () => {
  const told = using(`
    const told = [];
    const onDiagnostic = ({ message }) => told.push(message);
    const [{ engine }] = await lib.run("A", { clock: 5, onDiagnostic });
    await lib.trace("A", { collapse: true, onDiagnostic });
    const refusal = await lib.site("out", { corpus: "c", lessons: "none", onDiagnostic }).catch((error) => error.message);
    return [engine, ...told, refusal];`);
  expect(told).toEqual(["clocked", "trace has no option collapse", expect.stringContaining("cannot read none")]);
});
