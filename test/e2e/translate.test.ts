import { expect, test } from "vitest";
import { translateItems } from "../../src/experiments/languages.js";
import { examples, packageFile } from "../../src/host/package.js";
import { evalquote } from "../support/command.js";
import { answers, experiment, translation } from "../support/experiments.js";

const FF = "ff[x] = [atom[x] → x; T → ff[car[x]]]";
const FF_CODED = "(LABEL FF (LAMBDA (X) (COND ((ATOM X) X) ((QUOTE T) (FF (CAR X))))))";
const translate = (text, ...flags) => evalquote(["translate", "-e", text, ...flags]);

test("the command translates to the notation that the program is not in", () => {
  expect([translate(FF).lines, translate(FF_CODED).lines]).toEqual([[FF_CODED], [FF]]);
});

test.each([
  ["cons[1; NIL]", "(CONS (QUOTE 1) (QUOTE NIL))"],
  ["λ[[x; y]; x][T; F]", "((LAMBDA (X Y) X) (QUOTE T) (QUOTE F))"],
  ["μ[f; car][x]", "((LABEL F CAR) X)"],
  ["x = (A)", "(DEFINE X (QUOTE (A)))"],
  ["~p", "(COND (P (QUOTE F)) ((QUOTE T) (QUOTE T)))"],
  ["p ∧ q", "(COND (P Q) ((QUOTE T) (QUOTE F)))"],
  ["p ∨ q", "(COND (P (QUOTE T)) ((QUOTE T) Q))"],
  ["list[x]", "(CONS X (QUOTE NIL))"],
  ["car[A] = ⊥", "(CAR (QUOTE A)) ; expect: undefined"],
])("%s is coded as %s", (text, coded) => {
  expect(translation(text)).toBe(coded);
});

test("the alist has the program's entries, then those that it takes from the library", () => {
  expect(translation("x = A\ncadr[x]", { to: "alist" })).toBe("((X . A) (CADR LAMBDA (X) (CAR (CDR X))))");
});

test("a lifted program is an ordinary program with the same value", () => {
  const lifted = translate(`${FF}\nff[((A) B)]`, "--level", "1").stdout;
  expect(lifted).toContain("(LABEL EVAL");
  expect(answers(lifted, { library: false })).toEqual(["A"]);
});

test("LaTeX output escapes what LaTeX would act on", () => {
  const latex = translation("[p_1 → (A&B)]", { to: "latex" });
  expect(latex).toContain(String.raw`[\textit{p\_1} \rightarrow \texttt{(A\&B)}]`);
});

test.each(["quote[x] = x\nquote[A]", "cond[x] = x\ncond[A]", "car[nil]"])("translating %j warns of a loss", (text) => {
  expect(experiment(translateItems, text).diagnostics).toMatchObject([
    { message: expect.stringContaining("read back") },
  ]);
});

test("a long item is indented, with its clauses one above the other", () => {
  const clause = (atom: string) => `eq[argument; ${atom}] → cons[argument; argument]`;
  expect(translation(`g[argument] = [${clause("A")}; ${clause("B")}]`, { to: "m" })).toBe(
    `g[argument] =\n  [${clause("A")};\n   ${clause("B")}]`,
  );
});

// Macros and SETQ exist only as S-expressions.
test.each(
  examples()
    .map(({ name }) => name.slice("corpus/programs/".length))
    .filter((name) => name !== "self-modifying.dl"),
)("%s keeps its code and its expectations when printed as M-expressions", (name) => {
  const { text } = packageFile(`corpus/programs/${name}`);
  const language = name.endsWith(".dl") ? "destructive" : "pure";
  const [m, s] = ["m", "s"].map((to) => (text) => translation(text, { language, to }));
  expect(s(m(text))).toBe(s(text));
});
