// The routes that only show a program: none of them stores anything.
import { expect, test } from "vitest";
import { serve } from "../corpus/stores.js";
import { newFolder } from "../support/command.js";

const { ask, port } = await serve(newFolder());
const post = (route, body) => ask(`/api/${route}`, { method: "POST", body: JSON.stringify(body) });

test("translate gives both notations, with one number for a part and its counterpart", async () => {
  const [{ m, s }] = (await post("translate", { source: "car[x]" })).body.items;
  const partIn = ({ text, marks }, part) =>
    marks.filter(([n]) => n === part).map(([, from, to]) => text.slice(from, to));
  const pairs = m.marks.map(([part]) => [...partIn(m, part), ...partIn(s, part)]);
  expect(pairs).toEqual(
    expect.arrayContaining([
      ["car", "CAR"],
      ["x", "X"],
    ]),
  );
  expect(s.text).toBe("(CAR X)");
});

test("preview answers with the mistakes for which translate refuses", async () => {
  const [refused, told] = await Promise.all(["translate", "preview"].map((route) => post(route, { source: "car[x" })));
  expect([refused.status, told.status]).toEqual([400, 200]);
  expect(told.body.errors).toEqual(refused.body.diagnostics);
  expect(told.body.errors).toMatchObject([{ place: { line: 1, column: 4 } }]);
});

test("trace follows the last form, and stores nothing", async () => {
  const { body } = await post("trace", { source: "cdr[(A B)]\ncar[(A B)]" });
  expect(body).toMatchObject({ steps: [{ rule: "P3", to: "A" }], run: { value: "A" }, isCut: false });
  expect((await ask("/api/results")).body.total).toBe(0);
});

test("trace refuses a program that has no form", async () => {
  expect(await post("trace", { source: "f[x] = x" })).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining("no form") },
  });
});

test("the address of any view gives the page, with the nonce that its policy names", async () => {
  const response = await fetch(`http://127.0.0.1:${port}/results/abc/trace`);
  const [, nonce] = /'nonce-([^']+)'/.exec(response.headers.get("content-security-policy"));
  expect(await response.text()).toContain(`content="${nonce}"`);
});

test("a request names its language, or its file does, and destructive Lisp takes no dialect", async () => {
  const source = "car(cons(1, 2))";
  const [named, implied, refused] = await Promise.all(
    [{ language: "destructive" }, { name: "a.dl" }, { name: "a.dl", dialect: "strict" }].map((more) =>
      post("translate", { source, ...more }),
    ),
  );
  expect([named, implied].map(({ body }) => body.items[0].s.text)).toEqual(Array(2).fill("(CAR (CONS 1 2))"));
  expect(refused).toMatchObject({ status: 400, body: { error: expect.stringContaining("no dialects") } });
});

test("diagram draws the last form's value, with its sharing", async () => {
  const { body } = await post("diagram", { source: "A\nlet{x <- '(A)} cons(x, x)", language: "destructive" });
  expect(body.diagram.boxes).toMatchObject([
    { name: "c1", car: { cell: "c2" }, cdr: { cell: "c2" } },
    { name: "c2", car: { atom: "A" }, cdr: { atom: "NIL" } },
  ]);
});

test("a step's diagram has each cell that its expression names, however long a list comes first", async () => {
  const { body } = await post("trace", { source: `cons('(${"A ".repeat(40)}), '(LAST))`, language: "destructive" });
  const { boxes } = body.steps.at(-1).detail.diagram;
  expect(boxes).toHaveLength(24);
  expect(boxes.map(({ car }) => car.atom)).toContain("LAST");
});

test("equiv answers for each relation under the assumption, and names the text that is wrong", async () => {
  const sides = { left: "rplaca(x, car(x))", right: "id(x)", defs: "id(x) <- x" };
  const [free, assumed, wrong, missing] = await Promise.all(
    [sides, { ...sides, assume: "not(atom(x))" }, { ...sides, assume: "atom(x" }, { left: "x" }].map((body) =>
      post("equiv", body),
    ),
  );
  const onAnAtom = { cells: 0, left: { outcome: "undefined" }, diagram: { roots: [{ name: "x" }], boxes: [] } };
  expect(free.body.items).toMatchObject(
    ["equal", "isomorphic", "strong"].map((relation) => ({ relation, answer: "fails", counterexample: onAnAtom })),
  );
  expect(assumed.body.items.map(({ answer }) => answer)).toEqual(["holds", "holds", "holds"]);
  expect(wrong).toMatchObject({ status: 400, body: { diagnostics: [{ place: { file: "assume", column: 5 } }] } });
  expect(missing).toMatchObject({ status: 400, body: { error: expect.stringContaining("right") } });
});

const declaring = (charset, body) =>
  ask("/api/diagram", { method: "POST", headers: { "content-type": `application/json; charset=${charset}` }, body });

test.each([
  ["utf8", "utf8"],
  ['"UTF-8"', "utf8"],
  ["ISO-8859-1", "latin1"],
  ["utf-16le", "utf16le"],
])("a body with charset=%s is read", async (charset, encoding) => {
  const { body } = await declaring(charset, Buffer.from('{"source": "car[(É)]"}', encoding));
  expect(body.run.value).toBe("É");
});

test("an unknown charset is refused by name", async () => {
  expect(await declaring("klingon", "{}")).toMatchObject({
    status: 415,
    body: { error: expect.stringContaining("KLINGON") },
  });
});

test.each([
  ["q=a&q=b", "q is given more than once, and takes one value"],
  ["page=1&page=2", "page is given more than once, and takes one value"],
  ["page=0", "page must be a whole number from 1"],
  ["verdict=fine", "verdict must be agree, explained, inconclusive or disagree"],
])("the query %s is refused with advice on that parameter alone", async (query, message) => {
  expect(await ask(`/api/results?${query}`)).toMatchObject({
    status: 400,
    body: { error: `evalquote: error: ${message}` },
  });
});
