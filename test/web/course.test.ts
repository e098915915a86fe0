// Runs every example of the course, and a right and a wrong answer to every exercise, through the page's routes.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ANSWERS } from "../../src/experiments/page.js";
import { readLessons } from "../../src/host/lessons.js";
import { judge } from "../../web/learn/judge.js";
import { start } from "../corpus/stores.js";
import { evalquote, newFolder } from "../support/command.js";

const ask = async (route, body) => ANSWERS[route](body, { tell() {}, progress() {} });

/** For each lesson, a likely slip in its answer, and what the learner must then be told. */
const SLIPS = {
  data: ["cdr[cdr[x]]", "cdr[x]", /expected C, but the value is B/],
  choices: ["NOTHING", "NIL", /expected NOTHING, but the value is NIL/],
  recursion: ["-> NIL", "-> x]", /\]|;/],
  "programs-as-data": ["(QUOTE A)", "A", /atom NIL|unbound|not bound/],
  eval: ["value[caddr[e]; a]", "caddr[e]", /expected \(A \. B\), but the value is \(A \. Y\)/],
  "write-eval": ["cadr[e]", "cdr[e]", /QUOTE.*should give A.*\(A\)/],
  tower: ["quoted[NIL]", "NIL", /the value is \(EVAL \(QUOTE \(CAR X\)\) NIL\)/],
  funarg: ["Y M", "Y REST", /the value is \(\(B B C\) \(C C\)\)/],
  collapsing: ["RIGHT", "LEFT", /But it is: cons\[car\[u\]; car\[u\]\]/],
  laws: ["mirror[car[x]]", "car[x]", /mirror\[mirror\[x\]\] == x fails With x = /],
};
const FALSE_ON_PURPOSE = "cons[car[x]; cdr[x]] == x\n";

describe.each(readLessons())("the lesson $name", ({ name, parts, exercise }) => {
  test("has examples that all run", async () => {
    const examples = parts.filter(({ kind }) => kind === "example");
    expect(examples).not.toEqual([]);
    for (const { route, source, level, dialect, interpreter } of examples) {
      const answer = await ask(route, { source, level, levels: level, dialect, interpreter, language: "pure" });
      if (route === "run") expect(new Set(answer.items.map(({ ok }) => ok)), source).toEqual(new Set([true]));
      if (route === "tower") expect(answer.runs.map(({ value }) => value)).toEqual(["B", "B", "B"]);
      if (route === "specialise") expect(answer.residual).toMatch(/^(?!.*(?:eval|side|second)).*\[u\]/s);
      if (route === "prove")
        expect(answer.items.map((law) => law.answer)).toEqual([source === FALSE_ON_PURPOSE ? "fails" : "holds"]);
    }
  });

  test("accepts its answer, and says what is wrong with others", async () => {
    expect(await judge(exercise, exercise.answer, ask)).toEqual([]);
    for (const text of [exercise.source, "", "# a comment"]) expect(await judge(exercise, text, ask)).not.toEqual([]);
    const [right, wrong, complaint] = SLIPS[name];
    const problems = await judge(exercise, exercise.answer.replace(right, wrong), ask);
    expect(problems.flatMap(({ message, notes }) => [message, ...notes]).join(" ")).toMatch(complaint);
  }, 60_000);
});

describe("what is said of a wrong answer", () => {
  const { exercise } = readLessons().find(({ name }) => name === "data");

  test("quotes a check, and gives it no line number", async () => {
    const [problem] = await judge(exercise, "pick[x] = car[x]", ask);
    expect(problem.place).toBeUndefined();
    expect(problem.notes).toContain("The check is pick[(A B C D)] = C");
  });

  test("keeps the places within the answer, and no others", async () => {
    const [problem] = await judge(exercise, "pick[x] = cons[f[x]; x]\nf[x] = car[car[x]]", ask);
    expect(problem.place.line).toBe(2);
    expect(problem.notes).toEqual(["in f[(A B C D)], called at playground:1:16", "in pick[(A B C D)]"]);
  });

  test("suggests no dialect, since a lesson has no choice of one", async () => {
    const [problem] = await judge(exercise, "pick[x] = [atom[x] -> x]", ask);
    expect(problem.message).toMatch(/no test/);
    expect(problem.hints).toBeUndefined();
  });
});

describe("a teacher's lessons", () => {
  const block = (head, text = "f[x] = x") => `~~~${head}\n${text}\n~~~\n`;
  const EXERCISE = block("exercise") + block("check", "f[A] = A") + block("hint") + block("answer");
  function folderWith(text) {
    const folder = newFolder();
    writeFileSync(join(folder, "1-mine.md"), text);
    return folder;
  }

  test("take the place of the course on a site, and their HTML stays text", () => {
    const site = newFolder();
    const lessons = folderWith(`# Mine\n<script>x</script> [a](javascript:x)\n${EXERCISE}`);
    expect(evalquote(["site", site, "--lessons", lessons]).status).toBe(0);
    expect(readdirSync(join(site, "data")).filter((file) => file.startsWith("lesson-"))).toEqual(["lesson-mine.js"]);
    expect(readFileSync(join(site, "data/lesson-mine.js"), "utf8")).toContain("&lt;/script&gt; [a](javascript:x)");
  });

  test("take its place on the server too", async () => {
    const server = start([
      "serve",
      "--port",
      "0",
      "--corpus",
      newFolder(),
      "--lessons",
      folderWith(`# Mine\n${EXERCISE}`),
    ]);
    const [url] = (await server.firstOutput).split("\n");
    expect(await (await fetch(`${url}api/lessons`)).json()).toEqual([{ name: "mine", title: "Mine" }]);
  });

  test.each([
    [EXERCISE, ":1: a lesson starts with its title"],
    ["# T\n", ":1: this lesson has no exercise"],
    [`# T\n${block("example level=9")}`, ':2: "9" is not one of 0, 1'],
    [`# T\n${block("example walk")}`, ':2: "walk" is not one of run'],
    [`# T\n${block("hint")}`, ":2: this hint block must come after"],
    [`# T\n${block("exercise")}`, ":2: the exercise's check block is missing"],
    [`# T\n${EXERCISE}${block("hint")}`, ":14: this is a second hint"],
    [`# T\n${EXERCISE}More.`, ":14: only these blocks may follow"],
  ])("are refused with a place if malformed (%#)", (text, message) => {
    expect(() => readLessons(folderWith(text))).toThrow(`1-mine.md${message}`);
  });
});
