// Reads a folder of lessons. markdown-it renders the prose here, with raw HTML off, so that the page needs no parser.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { bundledIn } from "../core/bundled.js";
import { DIALECTS } from "../core/request.js";
import { refuse } from "../core/text/diagnostic.js";
import { EXAMPLE_ROUTES, EXERCISE_ROUTES, type Exercise, type Lesson } from "../experiments/lesson.js";
import { errorCode } from "./files.js";
import { packagePath } from "./package.js";

const markdown = new MarkdownIt({ html: false });
type Token = ReturnType<typeof markdown.parse>[number];

/** A lesson's file: a number that gives its place in the course, and then the name in its address. */
const FILE_NAME = /^(?:\d+-)?([a-z0-9][a-z0-9-]*)\.md$/;
const LEVELS = ["0", "1", "2", "3", "4"];
const EXERCISE_BLOCKS = ["exercise", "check", "residual", "hint", "answer"];
const NEEDED_BLOCKS = {
  run: ["check", "hint", "answer"],
  prove: ["check", "hint", "answer"],
  specialise: ["check", "residual", "hint", "answer"],
  grade: ["hint", "answer"],
};

function malformed(path: string, token: Token | undefined, message: string): never {
  refuse(`${path}:${(token?.map?.[0] ?? 0) + 1}: ${message}`, "docs/course.md describes the format of a lesson");
}

const wordsOf = (token: Token): string[] => (token.type === "fence" ? token.info.trim().split(/\s+/) : []);
const render = (tokens: Token[]): string => markdown.renderer.render(tokens, markdown.options, {});

/** Reads the first line of a block, such as `example tower level=2`. */
function programOf<Route extends string>(path: string, block: Token, routes: readonly [Route, ...Route[]]) {
  const oneOf = <Choice extends string>(word: string | undefined, choices: readonly Choice[]): Choice | undefined => {
    if (word === undefined) return undefined;
    return choices.find((it) => it === word) ?? malformed(path, block, `"${word}" is not one of ${choices.join(", ")}`);
  };
  const settings = new Map<string | undefined, string>();
  let route = routes[0];
  for (const word of wordsOf(block).slice(1)) {
    const [name, value] = word.split("=");
    if (value === undefined) route = oneOf(word, routes) ?? route;
    else settings.set(oneOf(name, ["level", "dialect", "interpreter", "given"]), value);
  }
  const bundled = new Map(bundledIn("interpreters/").map(({ name, text }) => [name.replace(/.*\//, ""), text]));
  return {
    route,
    source: block.content,
    level: Number(oneOf(settings.get("level"), LEVELS) ?? 0),
    dialect: oneOf(settings.get("dialect"), DIALECTS),
    interpreter: bundled.get(oneOf(settings.get("interpreter"), [...bundled.keys()]) ?? ""),
    given: settings.get("given")?.split(",") ?? [],
  };
}

/** `tokens` are the end of a lesson, from its `exercise` block on. */
function exerciseOf(path: string, start: Token, tokens: Token[]): Exercise {
  const program = programOf(path, start, EXERCISE_ROUTES);
  const needed = NEEDED_BLOCKS[program.route];
  const blocks = new Map<string, string>();
  for (const token of tokens.slice(1)) {
    const [kind = ""] = wordsOf(token);
    if (!needed.includes(kind))
      malformed(path, token, `only these blocks may follow the exercise: ${needed.join(", ")}`);
    if (blocks.has(kind)) malformed(path, token, `this is a second ${kind} block`);
    blocks.set(kind, token.content);
  }
  const missing = needed.find((kind) => !blocks.get(kind)?.trim());
  if (missing) malformed(path, start, `the exercise's ${missing} block is missing or empty`);
  return {
    ...program,
    check: blocks.get("check") ?? "",
    residual: blocks.get("residual") ?? "",
    hintHtml: markdown.render(blocks.get("hint") ?? ""),
    answer: blocks.get("answer") ?? "",
  };
}

function lessonOf(path: string, name: string, text: string): Lesson {
  const [heading, title, , ...tokens] = markdown.parse(text.replace(/^\uFEFF/, ""), {});
  if (heading?.tag !== "h1" || !title?.content)
    malformed(path, heading, "a lesson starts with its title, as in # Lists");
  const parts: Lesson["parts"][number][] = [];
  const prose: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    // The page's content security policy allows no inline style, which is how a table's column would be aligned.
    token.attrs = token.attrs?.filter(([attribute]) => attribute !== "style") ?? null;
    if (token.children?.some(({ type }) => type === "image")) malformed(path, token, "a lesson cannot show an image");
    const [kind = ""] = wordsOf(token);
    if (kind !== "example" && !EXERCISE_BLOCKS.includes(kind)) {
      prose.push(token);
      continue;
    }
    if (token.level > 0) malformed(path, token, `this ${kind} block may not be inside a list or a quotation`);
    parts.push({ kind: "prose", html: render(prose.splice(0)) });
    if (kind === "exercise")
      return { name, title: title.content, parts, exercise: exerciseOf(path, token, tokens.slice(index)) };
    if (kind !== "example") malformed(path, token, `this ${kind} block must come after the exercise block`);
    if (token.content.trim() === "") malformed(path, token, "this example is empty");
    parts.push({ kind, ...programOf(path, token, EXAMPLE_ROUTES) });
  }
  malformed(path, heading, "this lesson has no exercise block");
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    refuse(`cannot read ${path}: ${errorCode(error) === "ENOENT" ? "it does not exist" : errorCode(error)}`);
  }
}

/** The lessons of a folder, in the order of their files' numbers. */
export function readLessons(folder = packagePath("lessons")): Lesson[] {
  const files = reading(folder, () => readdirSync(folder))
    .filter((file) => file.endsWith(".md") && !file.startsWith(".") && file !== "README.md")
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  if (files.length === 0) refuse(`${folder} holds no lesson`, "a lesson is a file such as 01-lists.md");
  const lessons: Lesson[] = [];
  for (const file of files) {
    const path = join(folder, file);
    const name = FILE_NAME.exec(file)?.[1];
    if (!name) refuse(`${path}: name a lesson with small letters, digits and hyphens, as in 01-lists.md`);
    if (lessons.some((lesson) => lesson.name === name)) refuse(`${path}: another lesson is also named ${name}`);
    const text = reading(path, () => readFileSync(path, "utf8"));
    lessons.push(lessonOf(path, name, text));
  }
  return lessons;
}
