import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CADR, CADR_FILE, edit, FF, fixture, recordsIn, snapshot } from "../corpus/stores.js";
import { evalquote, newFolder } from "../support/command.js";

const on = (corpus, args, input = "") => evalquote([...args, "--corpus", corpus], { input });
const untouched = fixture();
const exported = on(untouched, ["corpus", "export"]);

describe("storing", () => {
  test("checking twice stores once", () => {
    const corpus = newFolder();
    const first = on(corpus, ["check", "--json", "-e", "cadr[(A B)]"]);
    const before = snapshot(corpus);
    expect(on(corpus, ["check", "--json", "-e", "cadr[ (A  B) ] # again"]).json).toEqual(first.json);
    expect(snapshot(corpus)).toEqual(before);
    expect(on(corpus, ["corpus", "list", "--json"]).json).toMatchObject(first.json);
  });

  test("more fuel finishes a stored record, and less does not undo that", async () => {
    const corpus = newFolder();
    const verdictWith = (fuel) => on(corpus, ["check", "--json", "-e", "cadr[(A B)]", "--fuel", fuel]).json[0].verdict;
    expect(["1", "100", "1"].map(verdictWith)).toEqual(["inconclusive", "agree", "agree"]);
    expect(await recordsIn(corpus)).toHaveLength(1);
  });

  test("a check that contradicts the store reports the conflict and exits 1", () => {
    const corpus = newFolder();
    const [{ id }] = on(corpus, ["check", "--json", "-e", "cadr[(A B)]"]).json;
    edit(corpus, `records/${id.slice(0, 2)}.json`, (text) => text.replaceAll('"value":"B"', '"value":"C"'));
    const { status, stderr } = on(corpus, ["check", "-e", "cadr[(A B)]"]);
    expect(stderr).toContain(`conflict with the stored record ${id}`);
    expect(status).toBe(1);
  });

  test("a store that is a file is refused in plain words", () => {
    const { status, stderr } = on(join(untouched, "store.json"), ["check", "-e", "car[(A)]"]);
    expect(stderr).toContain("is a file, not a folder");
    expect(status).toBe(2);
  });
});

describe("list and show", () => {
  test.each([
    [["--verdict", "explained"], ["label[f; λ[[x]; f]][A]"]],
    [
      ["--program", "LENIENT"],
      ["car[NIL]", "[(A) → YES; T → NO]"],
    ],
    [["--text", "(a . a) a"], ["twice[function[λ[[y]; cons[y; y]]]; A]"]],
    [["--text", "car[", "--program", "strict", "--verdict", "agree"], ["car[A]"]],
    [["--text", ".*"], []],
  ])("list %j gives only the records that match", (filter, forms) => {
    expect(on(untouched, ["corpus", "list", "--json", ...filter]).json.map(({ form }) => form)).toEqual(forms);
  });

  test("a store that does not exist yet lists as empty, and is not made", () => {
    const cwd = newFolder();
    expect(evalquote(["corpus", "list"], { cwd })).toMatchObject({ status: 0, stdout: "0 records\n" });
    expect(snapshot(cwd)).toEqual({});
  });

  test("show takes the start of an id, in either case", () => {
    expect(on(untouched, ["corpus", "show", "B38", "--json"]).json).toMatchObject([{ id: FF }]);
    expect(on(untouched, ["corpus", "show", "14"]).stdout).toMatch(/form +cadr\[\(A B\)\][\s\S]*level 1 +86 steps +B/);
  });

  test.each([
    ["b", "ambiguous"],
    ["ffff", "no record"],
    ["../store", "no record"],
  ])("show refuses the id %s", (id, why) => {
    expect(on(untouched, ["corpus", "show", id])).toMatchObject({ status: 2, stderr: expect.stringContaining(why) });
  });
});

describe("export and import", () => {
  test("an export imports into an equal store, and a second time changes nothing", () => {
    const [corpus, file] = [newFolder(), join(newFolder(), "all.jsonl")];
    writeFileSync(file, exported.stdout.trimEnd());
    expect(on(corpus, ["corpus", "import", file, "--json"])).toMatchObject({ status: 0, json: [{ added: 9 }] });
    expect(on(corpus, ["corpus", "export"]).stdout).toBe(exported.stdout);
    expect(on(corpus, ["corpus", "import", "-", "--json"], exported.stdout).json).toMatchObject([{ unchanged: 9 }]);
  });

  test("a conflicting record is reported, and the stored one is kept", () => {
    const corpus = fixture();
    const { status, stdout, stderr } = on(
      corpus,
      ["corpus", "import", "-"],
      exported.stdout.replace('"steps":86', '"steps":87'),
    );
    expect(stderr).toMatch(new RegExp(`conflict.*${CADR}.*\n.*86 steps.*87 steps`));
    expect(stdout).toContain("1 in conflict");
    expect(status).toBe(1);
    expect(on(corpus, ["corpus", "export"]).stdout).toBe(exported.stdout);
  });

  test("invalid lines are named, and the valid ones are still imported", () => {
    const input = [exported.lines[0], "{oops", exported.lines[1]].join("\n");
    const { status, json, stderr } = on(newFolder(), ["corpus", "import", "-", "--json"], input);
    expect(stderr).toContain("<stdin>:2:1: error: this line is not a record");
    expect({ status, json }).toMatchObject({ status: 2, json: [{ added: 2, rejected: 1 }] });
  });

  test("an imported verdict is not believed, but worked out from the runs", async () => {
    const corpus = newFolder();
    const wrong = exported.json.find(({ verdict }) => verdict === "disagree");
    on(corpus, ["corpus", "import", "-"], JSON.stringify({ ...wrong, verdict: "agree" }));
    expect(await recordsIn(corpus)).toMatchObject([{ verdict: "disagree" }]);
  });

  test("an import that meets a damaged file names it, and counts the records that it did store", () => {
    const corpus = fixture();
    edit(corpus, CADR_FILE, () => "{");
    const { status, json, stderr } = on(corpus, ["corpus", "import", "-", "--json"], exported.stdout);
    expect(stderr).toContain("14.json is damaged");
    expect({ status, json }).toMatchObject({ status: 2, json: [{ added: 0, unchanged: 8 }] });
  });

  test("a control sequence in an imported record does not reach the terminal", () => {
    const corpus = newFolder();
    const record = exported.json.find(({ id }) => id === CADR);
    const runs = record.runs.map((run) => ({ ...run, value: "B\x1b[2J" }));
    on(corpus, ["corpus", "import", "-"], JSON.stringify({ ...record, runs }));
    for (const command of [["list"], ["show", CADR], ["verify"]]) {
      expect(on(corpus, ["corpus", ...command]).stdout).toContain("B\ufffd[2J");
    }
  });

  test("CSV and --json are refused together", () => {
    expect(on(untouched, ["corpus", "export", "--format", "csv", "--json"])).toMatchObject({ status: 2, stdout: "" });
  });

  test("a file that cannot be read is named", () => {
    const { status, stderr } = on(newFolder(), ["corpus", "import", "absent.jsonl"]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("absent.jsonl does not exist") });
  });

  test("CSV has a header and a row for each record that passes the filter", () => {
    const { lines } = on(untouched, ["corpus", "export", "--format", "csv", "--text", "cadr"]);
    expect(lines).toEqual([
      expect.stringMatching(/^id,verdict,form,/),
      expect.stringContaining(`${CADR},agree,cadr[(A B)],,B,2,`),
    ]);
  });
});

describe("verify", () => {
  /** The fixture's one record of cadr, so that nothing else disagrees. */
  function small() {
    const corpus = newFolder();
    const filter = (path) => !/records.\w+\.json$/.test(path) || path.endsWith("14.json");
    cpSync(untouched, corpus, { recursive: true, filter });
    return corpus;
  }

  test("a sound store exits 0", () => {
    expect(on(small(), ["corpus", "verify"])).toMatchObject({ status: 0, stdout: "1 record: 1 agree\n", stderr: "" });
  });

  test.each([
    ["value", '"value":"B"', '"value":"C"', "The store says that denotational at level 0 gives C"],
    ["step count", '"steps":86', '"steps":85', "takes 85 steps, but it takes 86"],
    ["verdict", '"agree"', '"explained"', "The stored verdict is explained"],
    ["form", "cadr[(A B)]", "cadr[(C B)]", "no longer matches its id"],
    ["engine", '"clocked"', '"steam"', "cannot be run"],
  ])("a tampered %s is caught", (_, from, to, why) => {
    const corpus = small();
    edit(corpus, CADR_FILE, (text) => text.replaceAll(from, to));
    const { status, json } = on(corpus, ["corpus", "verify", "--json"]);
    expect(json).toMatchObject([{ id: CADR, verdict: "disagree", explanation: expect.stringContaining(why) }]);
    expect(status).toBe(1);
  });

  test("each damaged file is named, even one that no record needs, and the rest is still verified and listed", () => {
    const corpus = small();
    const damage = {
      "store.json": "",
      "records/aa.json": '{"format":1,"rec',
      "records/ab.json": "[]",
      "texts/ac.json": JSON.stringify({ format: 1, texts: { ["ac".repeat(16)]: "changed" } }),
    };
    for (const [name, text] of Object.entries(damage)) writeFileSync(join(corpus, name), text);
    const { status, stdout, stderr } = on(corpus, ["corpus", "verify"]);
    for (const name of Object.keys(damage)) expect(stderr).toContain(`${join(corpus, name)} is damaged`);
    expect({ status, stdout }).toEqual({ status: 1, stdout: "1 record: 1 agree\n" });
    expect(on(corpus, ["corpus", "list", "--json"])).toMatchObject({ status: 2, json: [{ id: CADR }] });
    expect(snapshot(corpus)).toMatchObject(damage);
  });

  test("a record in the wrong file is reported", () => {
    const corpus = small();
    cpSync(join(corpus, CADR_FILE), join(corpus, "records/15.json"));
    expect(on(corpus, ["corpus", "verify"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("15.json is damaged"),
    });
  });
});

test.each([
  "check -e car[(A)]",
  "tower -e car[(A)]",
  "search --count 1",
  "corpus list",
  "corpus show 14",
  "corpus verify",
  "corpus export",
  "corpus export --format csv",
  "corpus import -",
  "serve --port 0",
])("a store of a newer format is refused untouched by %s", (command) => {
  const corpus = fixture();
  edit(corpus, "store.json", () => '{"format":999}');
  const before = snapshot(corpus);
  const { status, stdout, stderr } = on(corpus, command.split(" "));
  expect(stderr).toContain("has format 999, from a newer version");
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(snapshot(corpus)).toEqual(before);
});
