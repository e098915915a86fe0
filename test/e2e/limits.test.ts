// Every run here has a cap on its heap, and is killed if it outlasts a generous cap on time.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CLI, evalquote, newFolder } from "../support/command.js";

const capped = (command, input, ...flags) =>
  evalquote([command, "-", "--memory", "512", "--timeout", "50", ...flags], { input, timeout: 60_000 });
const atoms = (count: number) => Array.from({ length: count }, (_, i) => `A${i}`).join(" ");
/** Compares without printing megabytes on failure. */
const expectText = ({ status, stdout, stderr }, text: string) =>
  expect([status, stderr, stdout.replace(/\s+/g, " ") === `${text} `]).toEqual([0, "", true]);

test("a list of 1,000,000 atoms is read, run, translated and printed", () => {
  const list = atoms(1_000_000);
  expectText(capped("run", `cdr[(X ${list})]`), `(${list})`);
  expectText(capped("translate", `(cdr '(${list}))`), `cdr[(${list})]`);
});

test("a constant nested 100,000 deep is read, run, translated and printed", () => {
  const nest = `${"(".repeat(100_000)}A${")".repeat(100_000)}`;
  expectText(capped("run", `car[(${nest})]`), nest);
  expectText(capped("translate", `car[${nest}]`), `(CAR (QUOTE ${nest}))`);
});

test.each([
  ["denotational", 20_000],
  ["native", 20_000],
  ["compiled", 1_000_000],
])("the %s engine appends a list of %i atoms, a call deep for each", (engine, depth) => {
  const list = "A ".repeat(depth);
  expectText(capped("run", `append[(${list}); (B)]`, "--engine", engine), `(${list}B)`);
});

const ONES = `(${"1 ".repeat(60)})`;
const TREE = `tree[n] = [atom[n] → A; T → cons[tree[cdr[n]]; tree[cdr[n]]]]\ntree[${ONES}]`;
const BUSY = `w[n] = [atom[n] → A; T → car[cons[w[cdr[n]]; w[cdr[n]]]]]\nw[${ONES}]`;
const SHARED = `d[n] = [atom[n] → A; T → λ[[y]; cons[y; y]][d[cdr[n]]]]\nd[${ONES}]`;

test.each([
  ["fuel", "--fuel", "1000", BUSY],
  ["timeout", "--timeout", "0.2", BUSY],
  ["depth", "--stack", "8", "f[x] = cons[x; f[x]]\nf[A]"],
  ["memory", "--memory", "64", TREE],
  ["size", "--size", "1000000", SHARED],
])("the %s limit ends a run, names %s, and lets the next form run", (limit, flag, amount, program) => {
  const { status, json, stderr } = capped("run", `${program}\nB`, "--json", flag, amount);
  expect([status, json]).toMatchObject([1, [{ outcome: "unfinished", limit }, { value: "B" }]]);
  expect(stderr).toContain(`use ${flag}`);
});

test.each([
  ["a source of more than 32 MB", () => "A".repeat(2 ** 25 + 1), "limit of 32 MB"],
  ["an M-expression of too many tokens", () => `list[${"A;".repeat(1_000_000)}A]`, "limit of 200000 tokens"],
  ["an S-expression of too many tokens", () => `(list ${"a ".repeat(1_000_000)})`, "limit of 200000 tokens"],
  ["a million bad lines", () => '"\n'.repeat(1_000_000), "no strings"],
  ["code nested past the stack", () => `${"car[".repeat(30_000)}A${"]".repeat(30_000)}`, "--stack"],
])("%s is refused", (_, text, message) => {
  const { status, stderr } = capped("run", text(), "--stack", "4");
  expect([status, stderr.length < 10_000]).toEqual([2, true]);
  expect(stderr).toContain(message);
});

test.each(["--max-old-space-size=48", "--max_old_space_size=100 --max-semi-space-size=2"])(
  "under NODE_OPTIONS=%s, the memory limit is still the one that ends a run",
  (NODE_OPTIONS) => {
    const args = ["run", "-", "--json", "--memory", "400", "--timeout", "50"];
    const { status, json, stderr } = evalquote(args, { input: `${TREE}\nB`, env: { NODE_OPTIONS } });
    expect([status, json]).toMatchObject([1, [{ outcome: "unfinished", limit: "memory" }, { value: "B" }]]);
    expect(stderr).toContain("limit of 400 MB");
  },
);

test.each([
  ["run", `${"A".repeat(100)}\n`],
  ["check --json", expect.stringContaining('"verdict":"agree"')],
  ["trace", expect.stringContaining("P3")],
  ["translate", expect.stringContaining("(CAR")],
])("a reader that stops early ends %s quietly, with the status 141", (command, stdout) => {
  const input = `car[(${"A".repeat(100)})]\n`.repeat(3000);
  const script = `set -o pipefail; "$0" "$1" ${command} - | head -1`;
  const options = { input, cwd: newFolder(), encoding: "utf8", timeout: 60_000 };
  const result = spawnSync("bash", ["-c", script, process.execPath, CLI], options);
  expect(result).toMatchObject({ status: 141, stderr: "", stdout });
});

test("the default stack holds 850,000 calls of a closure, as it always has", () => {
  const program = "(define (down f n) (if (= n 0) 0 (+ 1 (f f (- n 1))))) (down down 850000)";
  expect(evalquote(["run", "--dialect", "extended", "--timeout", "60", "-e", program]).stdout).toBe("850000\n");
});
