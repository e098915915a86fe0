import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { startServer } from "./client.js";

const capabilities = { textDocument: { hover: { contentFormat: ["markdown"] } } };
const server = await startServer(["--stdio", `--clientProcessId=${process.pid}`], capabilities);
const { open } = server;

const ERROR = 1;
const WARNING = 2;
const INFORMATION = 3;
const FF = "ff[x] = [atom[x] -> x; T -> ff[car[x]]]\n";
const SCHEME = "; dialect: extended\n";

describe("as you type", () => {
  test.each([
    ["a.mx", "car[(A B)\n", ERROR, "[", /never closed/],
    ["a.mx", "f[x] = revrse[x]", WARNING, "revrse", /nothing defines the function revrse; did you mean reverse/],
    ["a.mx", "f[x] = append[x]", WARNING, "append[x]", /takes 2 arguments, but is given 1/],
    ["a.mx", "f[x] = car[x; NIL]", WARNING, "NIL", /surplus argument/],
    ["a.mx", "f[x] = cons[x; y]", WARNING, "y", /nothing binds the variable y/],
    ["a.mx", "nope[x] == x", WARNING, "nope", /not defined/],
    ["a.lisp", "(DEFUN G (X) (NOPE X))", WARNING, "NOPE", /nothing defines/],
    ["a.scm", `${SCHEME}(define (f x y) x)\n(f 1)`, WARNING, "(f 1)", /takes 2 arguments/],
    ["a.scm", `${SCHEME}(define (f x) (display x))`, WARNING, "display", /needs input, output/],
    ["a.dl", "f(x) <- nope(x)", ERROR, "nope", /no function nope/],
    ["a.dl", "f(x) <- cons(x)", ERROR, "cons(x)", /takes 2 arguments/],
    ["a.dl", "(CAR '(A B)", ERROR, "(", /never closed/],
  ])("%s: %j has one mark", async (name, text, severity, marked, message) => {
    expect(await open(name, text).marks()).toMatchObject([
      { severity, marked, message: expect.stringMatching(message) },
    ]);
  });

  test.each([
    ["a caller's parameter", "f[] = y\ng[y] = f[]"],
    ["a caller's label", "f[x] = h[x]\ng[y] = label[h; λ[[z]; [z -> z; T -> f[T]]]][y]"],
    ["a label that hides a definition", "h[x; y] = x\nf[x] = h[x]\nlabel[h; λ[[z]; [z -> z; T -> f[T]]]][F]"],
    ["a function as a parameter", "# dialect: funarg\ntwice[f; x] = f[f[x]]"],
    ["a quoted function's free variable", "# dialect: funarg\ncall[f; y] = f[]\ncall[quote[λ[[]; y]]; A]"],
    ["a missing argument in the lenient dialect", "# dialect: lenient\ncons[nil]"],
    ["a law's variables", "append[NIL; x] == x"],
    ["a function that is defined again", `${SCHEME}(define (f x) x)\n(f 1)\n(define (f x y) y)\n(f 1 2)`],
    ["an optional parameter", `${SCHEME}(defun g (x &optional y) (list x y))\n(g 1)`],
    ["an optional argument of the library's", `${SCHEME}(last (iota 5))`],
    ["an empty text", ""],
  ])("%s is no mistake", async (_, text) => {
    expect(await open("a.mx", text).marks()).toEqual([]);
  });

  test("a text with no file name is in the language that the editor names", async () => {
    expect(await open("Untitled-1", "f(x) <- x", "destructive-lisp").outline()).toEqual(["f"]);
  });

  test("a text past the limit gets one mark that says so", async () => {
    expect(await open("a.mx", "A\n".repeat(300_000)).marks()).toMatchObject([
      { message: expect.stringMatching(/limit/) },
    ]);
  });
});

describe("a quick fix", () => {
  test.each([
    ["a.mx", "revrse[(A)]", "revrse", "reverse[(A)]"],
    ["a.lisp", "(REVRSE '(A))", "REVRSE", "(REVERSE '(A))"],
    ["a.dl", "rplca('(A), B)", "rplca", "rplaca('(A), B)"],
    ["a.mx", "A\r\nplus[1; 2]\r\n", "plus", "# dialect: extended\r\nA\r\nplus[1; 2]\r\n"],
    ["a.mx", "# dialect: lenient\nplus[1; 2]", "plus", "# dialect: extended\nplus[1; 2]"],
    ["a.scm", "#lang racket\n(+ 1 2)", "+", "#lang racket\n; dialect: extended\n(+ 1 2)"],
  ])("mends %s: %j", async (name, text, part, mended) => {
    const file = open(name, text);
    await file.fix(part);
    expect([file.text(), await file.marks()]).toEqual([mended, []]);
  });
});

describe.each([
  ["LF", "\n"],
  ["CRLF", "\r\n"],
])("positions with %s", (_, end) => {
  test("are right in pure LISP after λ, →, astral characters, accents and a byte-order mark", async () => {
    const lines = [
      "\ufeff# 😀",
      "g[e\u0301] = 𝜆[[𐐨]; [λ[[]; T][] → cons[(😀); nope[𐐨]]]][e\u0301]",
      "cons[(😀); g[A]]",
    ];
    const file = open("a.mx", lines.join(end));
    expect(await file.marks()).toMatchObject([{ marked: "nope", range: { start: file.at("nope") } }]);
    expect(await file.tokens()).toEqual(
      expect.arrayContaining([
        "comment # 😀",
        "keyword 𝜆",
        "parameter e\u0301",
        "operator →",
        "string (😀)",
        "string A",
      ]),
    );
    expect(file.textIn((await file.definition("g[A]")).range)).toBe(lines[1]);
    expect(await file.hover("g[A]")).toContain("(LABEL G");
  });

  test("are right in destructive Lisp", async () => {
    const file = open("a.dl", ["# 😀", "f(x) ← cons('(😀", " 😀), nope(x))"].join(end));
    expect(await file.marks()).toMatchObject([{ marked: "nope", range: { start: file.at("nope") } }]);
    expect(await file.tokens()).toEqual(expect.arrayContaining(["string '(😀", "string 😀)", "function nope"]));
  });
});

test.each([
  [
    "a.mx",
    "f[x] = λ[[]; car[y]][A] # c",
    "function f,parameter x,operator =,keyword λ,function car,variable y,string A,comment # c",
  ],
  [
    "a.scm",
    `${SCHEME}(define (f last) (+ last 1))`,
    "comment ; dialect: extended,keyword define,function f,parameter last,function +,parameter last,string 1",
  ],
  [
    "a.dl",
    "f(f) <- if(f, f(T), 1)",
    "function f,parameter f,operator <-,keyword if,parameter f,function f,string T,string 1",
  ],
  ["a.dl", "(DEFUN G (X) (CADR 'X)) ; c", "keyword DEFUN,function G,parameter X,function CADR,string X,comment ; c"],
])("highlighting of %s: %j", async (name, text, tokens) => {
  expect((await open(name, text).tokens()).join()).toBe(tokens);
});

test("the outline has definitions and laws, and no forms", async () => {
  expect(await open("a.mx", `${FF}k = A\nff[k]\nff[ff[x]] == ff[x]`).outline()).toEqual([
    "ff",
    "k",
    "ff[ff[x]] == ff[x]",
  ]);
});

test.each([
  ["a.mx", "one[x] = x\nbad[item] = cons[it\ntwo[y] = y", "reverse"],
  ["a.mx", "one[x] = x\nbad[item] = cons[it; (A\n\ntwo[y] = y", "reverse"],
  ["a.scm", `${SCHEME}(define (one x) x)\n(define (bad item) (cons it\n(define (two y) y)`, "null?"],
  ["a.scm", `${SCHEME}(define (one x) x)\n(define (bad item) (cons it '(a\n(define (two y) y)`, "null?"],
  ["a.dl", "one(x) <- x\nbad(item) <- cons(it\ntwo(y) <- y", "rplaca"],
])("a broken item leaves the rest of %s alone: %j", async (name, text, supplied) => {
  const file = open(name, text);
  expect(await file.outline()).toEqual(["one", "two"]);
  expect(await file.tokens()).toEqual(expect.arrayContaining(["function two", "parameter y"]));
  const names = await file.completions(text.match(/cons.it/)[0].concat("‸"));
  expect(names).toEqual(expect.arrayContaining(["one", "two", "item", supplied]));
  expect(names.filter((each) => ["x", "y", "it"].includes(each))).toEqual([]);
  expect(await file.hover("two")).toMatch(/\(LABEL TWO|two\[y\] = y|\(DEFUN TWO/);
});

test("a completion replaces all of a name with a hyphen, and there is none in a comment", async () => {
  const file = open("a.mx", "reverse-on # rev");
  const items = await file.ask("completion", { position: file.at("-on‸") });
  expect(file.textIn(items.find(({ label }) => label === "reverse-onto").textEdit.range)).toBe("reverse-on");
  expect(await file.completions("# rev‸")).toEqual([]);
});

describe("going to a definition", () => {
  test.each([
    ["a.mx", "append[NIL; NIL]", "append", "append[x; y] ="],
    ["a.mx", "eval[A; NIL]", "eval", "eval["],
    ["a.scm", `${SCHEME}(even? 2)`, "even?", "evenp[n] ="],
    ["a.dl", "(CADR '(A B))", "CADR", "(DEFUN CADR "],
  ])("finds the library's, from %s: %j", async (name, text, part, start) => {
    const { uri, range } = await open(name, text).definition(part);
    expect(readFileSync(new URL(uri), "utf8").split("\n")[range.start.line].slice(0, start.length)).toBe(start);
  });

  test("prefers the text's own, and takes no parameter for a function", async () => {
    const file = open("a.mx", "ff[B]\nff[x] = x\ng[reverse] = cons[reverse; NIL]");
    expect(await file.definition("ff[B]")).toMatchObject({ uri: file.uri, range: { start: file.at("ff[x]") } });
    expect(await file.definition("reverse; NIL")).toBeNull();
  });
});

describe("a hover", () => {
  test.each([
    ["a.mx", "id[x] = x", "x]", ["(LABEL ID (LAMBDA (X) X))"]],
    ["a.mx", "id[x] = x\nid[A]", "id[A]", ["(LABEL ID (LAMBDA (X) X))", "(ID (QUOTE A))", "A"]],
    ["a.lisp", "(CDR '(A B))", "CDR", ["cdr[(A B)]", "(B)"]],
    ["a.mx", "car[A]", "car", ["(CAR (QUOTE A))", "car of the atom A"]],
    ["a.mx", "car[(A)]\ncdr[", "car", ["(CAR (QUOTE (A)))"]],
    ["a.dl", "id(x) <- x\nid(1)", "id(1)", ["(DEFUN ID (X) X)", "(ID 1)", "1"]],
    ["a.dl", "(DEFUN ID (X) X)\n(ID 1)", "1)", ["id(1)", "1"]],
    ["a.scm", `${SCHEME}(car '("\`\`\`"))`, "car", ['car[("```")]', '"```"']],
  ])("in %s: %j", async (name, text, part, codes) => {
    const shown = await open(name, text).hover(part);
    expect(Array.from(shown.matchAll(/^(`{3,})text\n([\s\S]*?)\n\1`*$/gm), (match) => match[2])).toEqual(codes);
  });

  test("on an endless form names the limit", async () => {
    expect(await open("a.mx", "f[x] = f[x]\nf[A]").hover("A]")).toMatch(/unfinished[\s\S]*limit/);
  });
});

describe("saving", () => {
  test("marks each expectation and law that fails, until the text changes", async () => {
    const file = open("a.mx", `${FF}ff[x] == x\nff[(A)] = A\nff[(A)] = B\ncar[A]\ncdr[A] = A\nff[A] == A\n`);
    expect(await file.marks()).toEqual([]);
    file.save();
    expect(await file.marks(3)).toMatchObject([
      {
        severity: ERROR,
        marked: "ff[(A)]",
        range: { start: file.at("ff[(A)] = B") },
        message: "expected B, but the value is A",
      },
      { severity: ERROR, marked: "cdr[A]", message: expect.stringMatching(/expected A.*cdr of the atom A/) },
      { severity: ERROR, marked: "ff[x] == x", message: expect.stringMatching(/not hold\nWith x = /) },
    ]);
    await file.fix("ff[x] == x");
    expect(file.text()).toContain("ff[x] == x when atom[x]\n");
    expect(await file.marks()).toEqual([]);
  });

  test("does so in destructive Lisp, where a denial that is true gets no mark", async () => {
    const file = open("a.dl", "car('(A)) = B\ncar(x) !~~ cdr(x)\ncar(x) ~~ cdr(x)\n");
    file.save();
    expect((await file.marks(2)).map(({ marked }) => marked)).toEqual(["car('(A))", "car(x) ~~ cdr(x)"]);
  });

  test("does not call an unfinished run a failure", async () => {
    const file = open("a.mx", "f[x] = cons[x; f[x]]\nf[A] = A");
    file.save();
    expect(await file.marks(1)).toMatchObject([{ severity: INFORMATION, marked: "f[A]" }]);
  });
});

test("the server answers while a text runs, and drops that work when the text changes", async () => {
  const slow = `t[n] = [atom[n] -> T; t[cdr[n]] -> t[cdr[n]]]\nt[(${"A ".repeat(60)})]`;
  const file = open("a.mx", `${slow} = T\ncar[(A)] = B`);
  await file.marks();
  file.save();
  expect(await file.outline()).toEqual(["t"]);
  const hover = file.hover("(A A");
  file.retype("car[(A)] = C");
  await expect(hover).rejects.toMatchObject({ message: "the text has changed" });
  file.save();
  await file.marks(1);
  file.close();
  await expect
    .poll(() =>
      file
        .history()
        .map(({ version, diagnostics }) => [version, diagnostics.length])
        .at(-1),
    )
    .toEqual([undefined, 0]);
  expect(file.history().filter(({ version }) => version === 1)).toMatchObject([{ diagnostics: [] }]);
});

test("the server ends when it is told to, and has stored nothing", async () => {
  expect([await server.stop(), readdirSync(server.cwd)]).toEqual([0, []]);
});
