// The words and forms inside a `loop`, as a stream for a recursive-descent parser.
import { isAtom } from "../../../core/data/sexpr.js";
import { fail } from "../../../core/text/diagnostic.js";
import { textOf } from "../../../core/text/source.js";
import type { Located } from "../../syntax/s-nodes.js";
import { type Builder, wordOf } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

export class LoopTokens {
  private position = 0;
  private temporaries = 0;
  private readonly tokens: Located[];

  constructor(
    tokens: readonly Located[],
    readonly build: Builder,
  ) {
    this.tokens = [...tokens];
  }

  get isAtEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  /** The next word, which may be spelt as a keyword. */
  get word(): string {
    return wordOf(this.tokens[this.position])?.replace(/^#?:/, "") ?? "";
  }

  /** Takes the next word if it is one of `words`, and gives it. */
  take(...words: string[]): string | undefined {
    const { word } = this;
    if (!words.includes(word)) return undefined;
    this.position += 1;
    return word;
  }

  form(): Located {
    const form = this.tokens[this.position] ?? this.refuse();
    this.position += 1;
    return form;
  }

  /** The forms after `do` or `finally`: one or more lists. */
  compoundForms(): Located[] {
    const forms: Located[] = [];
    while (!isAtom(this.tokens[this.position]?.datum ?? "")) forms.push(this.form());
    return forms.length > 0 ? forms : this.refuse();
  }

  /** If the next clause is like `collect it`, puts a temporary variable in the place of `it`, and gives that variable. */
  replaceIt(): Located | undefined {
    if (!/^:?it$/.test(wordOf(this.tokens[this.position + 1]) ?? "")) return undefined;
    const variable = this.temporary("it");
    this.tokens[this.position + 1] = variable;
    return variable;
  }

  /** A variable that neither the program nor another clause of this loop can name. */
  temporary(word: string): Located {
    this.temporaries += 1;
    return this.build`${`${word}-${this.temporaries}`}`;
  }

  /** Refuses the next token by name. */
  refuse(advice = "use do, dolist, dotimes or recursion"): never {
    const token = this.tokens[this.position];
    if (!token) return fail((this.tokens.at(-1) ?? this.build`loop`).span, "this clause of loop is not finished");
    const name = isAtom(token.datum) ? textOf(token.span) : "a form without do";
    return refuseUnsupported(token.span, `${name} is not understood at this point of a loop`, advice);
  }
}
