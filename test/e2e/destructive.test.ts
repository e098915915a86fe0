import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evalquote, newFolder, ROOT } from "../support/command.js";

const DEFINITIONS = `
in:rev(u, v) <- if(u, in:rev(cdr(u), rplacd(u, v)), v)
upto(n, u) <- if(eq(n, 0), u, upto(sub1(n), cons(n, u)))
length(u) <- if(u, add1(length(cdr(u))), 0)
even(n) <- if(eq(n, 0), T, odd(sub1(n)))
odd(n) <- if(eq(n, 0), NIL, even(sub1(n)))
deep(x) <- cons(deep(x), x)
`;
const cwd = newFolder();
writeFileSync(join(cwd, "p.dl"), DEFINITIONS);
const on = (command, form, flags = [], input = "") =>
  evalquote([command, "p.dl", "-e", form, ...flags], { cwd, input });

describe("run", () => {
  test("a million tail calls fit in a small stack, also between two functions", () => {
    expect(on("run", "car(in:rev(upto(1000000, NIL), NIL))", ["--stack", "4"]).lines).toEqual(["1000000"]);
    expect(on("run", "even(1000001)", ["--stack", "4"]).lines).toEqual(["NIL"]);
  });

  test("other recursion goes a million deep, and then ends at the depth limit", () => {
    expect(on("run", "length(upto(1000000, NIL))", ["--timeout", "100"]).lines).toEqual(["1000000"]);
    expect(on("run", "deep(A)", ["--json", "--stack", "8"])).toMatchObject({ status: 1, json: [{ limit: "depth" }] });
  });

  test.each([[[]], [["--engine", "reduction"]], [["--level", "1"]]])(
    "with %j, undefined has its place and calls",
    (flags) => {
      const { status, stderr } = on("run", "length('(A . B))", flags);
      expect(status).toBe(1);
      expect(stderr).toMatch(
        /^p\.dl:4:32: undefined: cdr of the atom B\n.*\n +\^{6}\n {2}in length\(B\).*\n {2}in length\(\(A \. B\)\)/,
      );
    },
  );

  test("sharing is printed only when asked for", () => {
    const form = "let{x <- '(A)} list(x, x)";
    expect(on("run", form).lines).toEqual(["((A) (A))"]);
    expect(on("run", form, ["--sharing"]).lines).toEqual(["(#1=(A) #1#)"]);
    expect(on("run", form, ["--to", "dot"]).stdout.match(/-> c2$/gm)).toHaveLength(2);
  });

  test("read takes data from standard input, and print comes before the value", () => {
    const [form, input] = ["seq(print(read()), cons(read(), read()))", "(a\n b) c\n1"];
    expect(on("run", form, [], input).lines).toEqual(["(A B)", "(C . 1)"]);
    expect(on("run", form, ["--json"], input).json).toMatchObject([{ value: "(C . 1)", output: ["(A B)"] }]);
    expect(on("run", form, [], "A").stderr).toContain("end of the input");
  });

  test("unreadable input stops one form only, and endless output ends at the size limit", () => {
    expect(on("run", "read()\nread()", [], ")\nA").lines).toEqual(["undefined", "A"]);
    const { json } = on("run", "g() <- seq(print(A), g())\ng()", ["--json", "--size", "100000"]);
    expect(json).toMatchObject([{ limit: "size", output: { length: 50_000 } }]);
  });

  test("external text after a file of S-expressions calls its functions", () => {
    expect(evalquote(["run", join(ROOT, "corpus/programs/self-modifying.dl"), "-e", "ticket()"]).lines).toEqual(["3"]);
  });

  test("S-expressions after a file call its functions through eval", () => {
    const { lines, stderr } = on("run", "(LENGTH '(A B))\n(LENGTH (CAR 'A))\n(LENGHT NIL)");
    expect(lines).toEqual(["2", "undefined", "undefined"]);
    expect(stderr).toContain("<-e>:2:9: undefined: car of the atom A");
    expect(stderr).toContain("<-e>:3:1: undefined: there is no function LENGHT");
  });

  test("destructive text that is read as pure LISP gets advice", () => {
    expect(evalquote(["run", "-e", "g(x) <- x"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--language destructive"),
    });
  });
});

test("trace shows each primitive case with the memory", () => {
  const { json } = on("trace", "let{c <- cons(A, NIL)} seq(rplacd(c, c), if(c, B, C))", ["--json"]);
  expect(json.map(({ rule, to, value }) => value ?? `${rule}: ${to}`)).toEqual([
    "cons: let{c <- c1} seq(rplacd(c, c), if(c, B, C)) ; {c1: (A . NIL)}",
    "let: seq(rplacd(c1, c1), if(c1, B, C)) ; {c1: (A . NIL)}",
    "rplacd: seq(c1, if(c1, B, C)) ; {c1: (A . c1)}",
    "seq: seq(if(c1, B, C)) ; {c1: (A . c1)}",
    "seq: if(c1, B, C) ; {c1: (A . c1)}",
    "if: B ; {}",
    "B",
  ]);
});

test("the lifted program, run as it is printed, takes the steps of level 1", () => {
  const form = "in:rev('(A B), NIL)";
  const lifted = on("translate", form, ["--level", "1", "--to", "m"]).stdout;
  const [{ steps }] = evalquote(["run", "-", "--language", "destructive", "--json"], { input: lifted }).json;
  expect(on("tower", form, ["--json"]).json).toMatchObject([{ steps: 3 }, { steps }, { level: 2, value: "(B A)" }]);
});

test("records of each kind are stored, verified, exported and imported", () => {
  const folder = { cwd: newFolder() };
  writeFileSync(
    join(folder.cwd, "a.dl"),
    `${DEFINITIONS}in:rev('(A B), NIL)\ncar(cons(x, y)) ≃ x\nx !~~ y\nlength(x) ≡ length(x)\nspin(x) <- spin(x)\nspin(x) ≡ x`,
  );
  writeFileSync(join(folder.cwd, "b.dl"), "(SETQ X '#1=(A . #1#))\n(CADR X) ; expect: A");
  expect(evalquote(["check", "a.dl", "b.dl"], folder).lines.at(-1)).toBe("7 forms: 6 agree, 1 inconclusive");
  const input = evalquote(["corpus", "export"], folder).stdout;
  expect(evalquote(["corpus", "import", "-", "--corpus", "other"], { ...folder, input }).status).toBe(0);
  expect(evalquote(["corpus", "verify", "--corpus", "other"], folder).lines).toEqual([
    "7 records: 6 agree, 1 inconclusive",
  ]);
});

const NTHT = "((U N) (COND ((GREATERP N 1) (NTHTAIL (CDR U) (SUB1 N))) (T U)))";
const MENDED = "((U N) (COND ((AND (GREATERP N 1) (NOT (NULL (CDR U)))) (NTHT (CDR U) (SUB1 N))) (T U)))";
const SESSION = [
  "2",
  "2",
  "2",
  "(d 1)",
  "(i 1 ntht)",
  "up",
  "(i 2 ((not (null (cdr u)))))",
  "2",
  "lpo",
  "print",
  "(i 1 and)",
  "up",
  "up",
  "up",
  "ok",
].join("\n");

describe("edit", () => {
  test("the sample session of Mason 1986, 10.3, ends in the book's program", () => {
    const { lines, stderr, status } = evalquote(["edit", "-e", NTHT], { input: SESSION });
    expect({ lines, stderr, status }).toEqual({
      lines: ["((GREATERP N 1) (NOT (NULL (CDR U))))", MENDED],
      stderr: "",
      status: 0,
    });
  });

  test("a change that cuts the way down is reported, and the session goes on", () => {
    const { lines, stderr, status } = evalquote(["edit", "-e", "#1=(A #1#)"], { input: "2 (d 2) right 1 print ok" });
    expect({ lines, status }).toEqual({ lines: ["A", "(A)"], status: 0 });
    expect(stderr).toContain("lost its place");
  });

  test("an illegal command is refused with its reason, and changes nothing", () => {
    const { lines, stderr } = evalquote(["edit", "-e", "(A B)"], {
      input: "up\n3\n(d 1)\n)\nfly\n1\nlpi\nleft\nprint\n",
    });
    expect(lines).toEqual(["A", "(A B)"]);
    expect(stderr.match(/error: .*/g)).toEqual([
      "error: up is refused: the current expression is the whole",
      "error: 3 is refused: the current expression has no element 3",
      "error: (d 1) is refused: the first element of the whole must stay",
      "error: this ) closes nothing",
      "error: fly is refused: it is none of print n up left right lpi lpo rpi rpo (d n) (i n x) and ok",
      "error: lpi is refused: the current expression is an atom",
      "error: left is refused: the current expression is the first of its list",
    ]);
  });
});

describe("repl", () => {
  const repl = (input, ...args) => evalquote(["repl", "--language", "destructive", ...args], { cwd, input });

  test("it keeps its cells through mistakes and limits", () => {
    const input = "(SETQ X '(A))\n(CAR 1)\n(DEFUN G () (G))\n(G)\n)\n(RPLACA X\n B) X\n(SETQ Y (READ))\n(1 2)\nY";
    expect(repl(input, "--fuel", "20000").lines).toEqual([
      "X",
      "undefined",
      "G",
      "unfinished",
      "(B)",
      "(B)",
      "Y",
      "(1 2)",
    ]);
  });

  test("it takes both languages, and a file of either", () => {
    const program = join(ROOT, "corpus/programs/self-modifying.dl");
    expect(repl("twice(u) <- cons(length(u), u)\n(TWICE '(A))\n(TICKET)", "p.dl", program).lines).toEqual([
      "TWICE",
      "(1 A)",
      "3",
    ]);
  });

  test("a definition may call one that comes later, and a loaded file keeps its name", () => {
    const input = "ev(n) <- if(eq(n, 0), T, od(sub1(n)))\nod(n) <- if(eq(n, 0), NIL, ev(sub1(n)))\nev(4)\n:load bad.dl";
    writeFileSync(join(cwd, "bad.dl"), "(CONS A B)\n(CAR '(A)) ; expect: B");
    const { lines, stderr } = repl(input);
    expect(lines).toEqual(["EV", "OD", "T", "(A . B)", "A"]);
    expect(stderr).toMatch(/od is not defined yet.*bad\.dl:2:1: error: expected B/s);
  });

  test("the editor works on a defined function", () => {
    const { lines } = repl(
      `(DEFUN NTHT . ${NTHT})\n(editor ntht)\n${SESSION}\nNTHT\n(DEFUN G (X) (CAR X))\n:edit g\n2 (d 1) (i 1 cdr) ok\n(G '(A B))`,
    );
    expect(lines.slice(2)).toEqual([MENDED, MENDED, "G", "((X) (CDR X))", "(B)"]);
  });
});
