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
