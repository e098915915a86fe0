// Writes a near law by editing the text of the law that failed, so that it keeps its author's notation and spelling.
import { isAtom, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { textOf } from "../../../core/text/source.js";
import { spell } from "../../syntax/print-m.js";
import { type Law, type Name, nodesOf } from "../../syntax/tree.js";
import type { NearLaw, VariableTest } from "./near-laws.js";
import type { Definitions } from "./observations.js";

function isProperList(value: SExpr): boolean {
  let rest = value;
  while (!isAtom(rest)) rest = rest.cdr;
  return rest === NIL;
}

/** Writes the laws that are near to one law. */
export class Wording {
  private readonly text: string;
  /** Whether the law is an S-expression, in which the sign comes before the sides. */
  private readonly isPrefix: boolean;
  private readonly isAscii: boolean;

  constructor(
    private readonly law: Law,
    private readonly variables: readonly Name[],
    private readonly definitions: Definitions,
  ) {
    this.text = textOf(law.span);
    this.isPrefix = /^\(\s*(?:[≡⊑]|==|<<)/.test(this.text);
    this.isAscii = !/[≡⊑]/.test(this.text);
  }

  /** That a variable is a proper list, that it is a pair, and that it is an atom. */
  shapeTests(): VariableTest[] {
    const isScheme =
      this.isPrefix && this.definitions.dialect.extended && !/\(defun\s/i.test(this.law.span.source.text);
    const atom = (x: string): string => (isScheme ? this.not(this.call("PAIR?", x)) : this.call("ATOM", x));
    const pair = (x: string): string => (isScheme ? this.call("PAIR?", x) : this.not(this.call("ATOM", x)));
    const listTest = [...(isScheme ? ["LIST?"] : []), "PROPER-LIST"].find((name) => this.isLibrarysListTest(name));
    return [
      { isMetBy: isProperList, written: (x) => (listTest ? this.call(listTest, x) : this.listTestInFull(x)) },
      { isMetBy: (value) => !isAtom(value), written: pair },
      { isMetBy: isAtom, written: atom },
    ];
  }

  call(name: Name, argument: string): string {
    return this.isPrefix ? `(${this.cased(name)} ${argument})` : `${spell(name)}[${argument}]`;
  }

  textOf({ isWeakened, conditions }: NearLaw): string {
    const tests = conditions.map(({ variable, test }) => test.written(this.variable(this.variables[variable] as Name)));
    const text = tests.length > 0 ? this.withTests(tests) : this.text;
    return this.onOneLine(isWeakened ? this.weakened(text) : text);
  }

  /** The sign comes before any `when`, so added tests do not move it. */
  private weakened(text: string): string {
    const from = this.isPrefix ? 0 : Math.max(0, this.law.form.fn.span.start - this.law.span.start);
    return text.slice(0, from) + text.slice(from).replace(/≡|==/, (sign) => (sign === "≡" ? "⊑" : "<<"));
  }

  private withTests(tests: readonly string[]): string {
    const { text, law } = this;
    const when = law.form.args[2];
    const start = when && when.span.start - law.span.start;
    if (this.isPrefix) {
      if (start === undefined) return `${text.slice(0, -1)} ${this.all(tests)})`;
      return `${text.slice(0, start)}${this.all([...tests, text.slice(start, -1)])})`;
    }
    if (start === undefined) return `${text} when ${this.all(tests)}`;
    const afterWord = text.lastIndexOf("when", start - "when".length) + "when".length;
    const old = text.slice(afterWord).trim();
    // A conjunction binds tighter than a disjunction, so a conditional keeps a disjunction whole.
    const arrow = this.isAscii ? "->" : "→";
    const both = /∨|\\\/|\sor\s/.test(old) ? `[${this.all(tests)} ${arrow} ${old}]` : this.all([...tests, old]);
    return `${text.slice(0, afterWord)} ${both}`;
  }

  private all(tests: readonly string[]): string {
    if (!this.isPrefix) return tests.join(this.isAscii ? " /\\ " : " ∧ ");
    return tests.length > 1 ? `(${this.cased("AND")} ${tests.join(" ")})` : tests.join("");
  }

  private not(test: string): string {
    return this.isPrefix ? this.call("NOT", test) : `~${test}`;
  }

  private isLibrarysListTest(name: Name): boolean {
    const { bindings, library } = this.definitions;
    const taken = [...bindings.map((entry) => entry.name), ...this.variables];
    return library.get("PROPER-LIST") !== undefined && !taken.includes(name);
  }

  /** For a program that has no library, or has its own meaning for the name of the library's test. */
  private listTestInFull(x: string): string {
    if (this.isPrefix) {
      const body = "(COND ((ATOM L) (EQ L (QUOTE NIL))) ((QUOTE T) (ENDS-IN-NIL (CDR L))))";
      return `(${this.cased(`(LABEL ENDS-IN-NIL (LAMBDA (L) ${body}))`)} ${x})`;
    }
    const test = "label[ends-in-nil; λ[[l]; [atom[l] → eq[l; NIL]; T → ends-in-nil[cdr[l]]]]]";
    return `${this.isAscii ? test.replace("λ", "lambda").replaceAll("→", "->") : test}[${x}]`;
  }

  private variable(name: Name): string {
    if (!this.isPrefix) return spell(name);
    const uses = nodesOf(this.law.form).filter((node) => node.kind === "variable" && node.name === name);
    return uses.map(({ span }) => textOf(span)).find((word) => word.toUpperCase() === name) ?? this.cased(name);
  }

  private cased(words: string): string {
    return /\p{Ll}/u.test(this.text) ? words.toLowerCase() : words;
  }

  /** Lines are not joined if there may be a comment, a string or a name between bars, where spaces matter. */
  private onOneLine(text: string): string {
    return (this.isPrefix ? /[#";|]/ : /[#"|]/).test(text) ? text : text.replace(/\s*\n\s*/g, " ");
  }
}
