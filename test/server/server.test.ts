import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Store } from "../../src/corpus/store.js";
import { listen } from "../../src/server/server.js";
import { CADR, CADR_FILE, edit, FF, fixture, manyForms, recordsIn, serve, start } from "../corpus/stores.js";
import { evalquote, newFolder } from "../support/command.js";

const { ask, check, port } = await serve(fixture());

describe("results", () => {
  test("records come newest first, with counts by verdict", async () => {
    const { body } = await ask("/api/results?verdict=&q=&page=");
    expect(body).toMatchObject({ total: 9, counts: { agree: 6, explained: 1, inconclusive: 1, disagree: 1 } });
    expect(body.items.at(-1).id).toBe(FF);
  });

  test.each([
    ["verdict=disagree", ["cdr[(A B)]"]],
    ["q=CADR", ["cadr[(A B)]"]],
    ["q=car&program=lenient&verdict=agree", ["car[NIL]"]],
  ])("the filter %s gives only what matches", async (query, forms) => {
    const { body } = await ask(`/api/results?${query}`);
    expect(body).toMatchObject({ total: forms.length, items: forms.map((form) => ({ form })) });
  });

  test("one record comes whole, by its id or the start of it", async () => {
    expect((await ask("/api/results/b38")).body).toMatchObject({ id: FF, bindings: expect.stringContaining("ff[x]") });
  });

  test("records that another command stores while it runs are shown, fifty to a page", async () => {
    const corpus = newFolder();
    const server = await serve(corpus);
    expect((await server.ask("/api/results")).body.total).toBe(0);
    const { json } = await start(["check", "-", "--json", "--corpus", corpus], manyForms(60)).ended;
    const pages = await Promise.all(
      [1, 2, 3].map(async (n) => (await server.ask(`/api/results?page=${n}`)).body.items),
    );
    expect(pages.map(({ length }) => length)).toEqual([50, 10, 0]);
    expect(pages.flat().reverse()).toMatchObject(json());
  });
});

describe("refusals", () => {
  /** fetch will not send a Host of our choosing. */
  async function statusWith(headers, method = "GET", path = "/api/results") {
    const sent = request({ host: "127.0.0.1", port, method, path, headers, agent: false });
    const [response] = await once(sent.end(method === "POST" ? '{"source":"car[(FOREIGN)]"}' : undefined), "response");
    return response.resume().statusCode;
  }

  test.each([
    ["Host", "other.example"],
    ["Host", "127.0.0.1.other.example:PORT"],
    ["Host", "127.0.0.1:1"],
    ["Origin", "http://other.example"],
    ["Origin", "http://127.0.0.1:1"],
    ["Origin", "null"],
  ])("the header %s: %s gets 403 everywhere, and nothing is stored", async (name, value) => {
    const headers = { [name]: value.replace("PORT", port) };
    expect(await statusWith(headers)).toBe(403);
    expect(await statusWith(headers, "GET", "/")).toBe(403);
    expect(await statusWith(headers, "POST", "/api/check")).toBe(403);
    expect((await ask("/api/results?q=FOREIGN")).body.total).toBe(0);
  });

  test("a refusal names the tunnel that would be let in", async () => {
    const sent = request({ host: "127.0.0.1", port, headers: { Host: "localhost:8080" }, agent: false });
    const [response] = await once(sent.end(), "response");
    expect(response.statusCode).toBe(403);
    expect((await response.toArray()).join("")).toContain(`ssh -L ${port}:127.0.0.1:${port} `);
  });

  test("its own page is let in under either name", async () => {
    for (const host of [`127.0.0.1:${port}`, `localhost:${port}`]) {
      expect(await statusWith({ Host: host, Origin: `http://${host}` })).toBe(200);
    }
  });

  test("a body over the limit gets 413, naming the limit", async () => {
    expect(await check("A".repeat(2 ** 20))).toMatchObject({
      status: 413,
      body: { error: expect.stringContaining("1mb") },
    });
  });

  test("a bad program gets 400 with the command line's diagnostic", async () => {
    const cwd = newFolder();
    writeFileSync(join(cwd, "playground"), "car[(A B]");
    const { status, body } = await check("car[(A B]");
    expect(status).toBe(400);
    expect(`${body.error}\n`).toBe(evalquote(["check", "playground"], { cwd }).stderr);
    expect(body.diagnostics[0].place).toMatchObject({ line: 1 });
  });

  test.each(["{", "[]", '{"source":1}', '{"source":" "}', '{"source":"A","levels":99}', ""])(
    "the body '%s' gets 400",
    async (body) => {
      expect(await ask("/api/check", { method: "POST", body })).toMatchObject({
        status: 400,
        body: { error: expect.any(String) },
      });
    },
  );

  test.each([
    ["/api/results?page=0", 400],
    ["/api/results?verdict=maybe", 400],
    ["/api/results?q=a&q=b", 400],
    ["/api/results/b", 400],
    ["/api/results/%E0", 400],
    ["/api/results/ffff", 404],
    ["/api/results/..%2Fstore", 404],
    ["/api/nothing", 404],
    ["/assets/nothing.js", 404],
    ["/package.json", 404],
  ])("%s gets %i, with a reason in JSON", async (path, status) => {
    expect(await ask(path)).toMatchObject({ status, body: { error: expect.any(String) } });
  });

  test("a failure of the store is a 500 that names the file, and the other records are still listed", async () => {
    const corpus = fixture();
    const server = await serve(corpus);
    const failure = (name) => ({ status: 500, body: { error: expect.stringContaining(`${name} is damaged`) } });
    edit(corpus, CADR_FILE, () => "{");
    expect(await server.ask(`/api/results/${CADR}`)).toMatchObject(failure("14.json"));
    const program = "ff[x] = [atom[x] -> x; T -> ff[car[x]]]\nloop[x] = loop[x]\ncadr[(A B)]";
    expect(await server.check(program)).toMatchObject(failure("14.json"));
    expect((await server.ask("/api/results")).body).toMatchObject({ total: 8, problems: [{ severity: "error" }] });
    edit(corpus, "store.json", () => "{");
    expect(await server.check("car[(A)]")).toMatchObject(failure("store.json"));
  });

  test("the content security policy allows nothing inline and nothing from elsewhere", async () => {
    const policy = async () => (await ask("/api/nothing")).headers.get("content-security-policy");
    const first = await policy();
    expect(first.split(";")).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"]),
    );
    expect(first).not.toMatch(/unsafe|\*|https?:/);
    expect(await policy(), "the nonce is new each time").not.toBe(first);
  });
});

describe("the process", () => {
  test("it listens on 127.0.0.1 alone", async () => {
    const server = await listen(await Store.open(newFolder()), 0);
    expect(server.address().address).toBe("127.0.0.1");
    server.close();
  });

  test("a busy port gets a clear message", async () => {
    const { status, stderr } = await start(["serve", "--port", String(port), "--corpus", newFolder()]).ended;
    expect(stderr).toContain(`port ${port} is already in use`);
    expect(status).toBe(2);
  });

  test("other requests are answered while an endless program runs, and Ctrl-C then ends it cleanly", async () => {
    const corpus = newFolder();
    const server = await serve(corpus);
    let fate = "running";
    const endless = server.check(`loop[x] = loop[x]\ncar[(BEGUN)]\n${"loop[A]\n".repeat(5000)}`).then(
      () => (fate = "answered"),
      () => (fate = "cut off"),
    );
    while ((await server.ask("/api/results?q=BEGUN")).body.total === 0) await sleep(20);
    expect((await server.check("car[(QUICK)]")).body.items).toMatchObject([{ verdict: "agree" }]);
    expect(fate).toBe("running");

    server.child.kill("SIGINT");
    expect(await server.ended).toMatchObject({ status: 0, stderr: "" });
    expect(await endless).toBe("cut off");
    expect((await recordsIn(corpus)).map(({ form }) => form)).toContain("car[(QUICK)]");
  });
});
