// Writes a program as a file of Scheme or Common Lisp that prints the value of each form. lexical.ts removes dynamic
// binding, the encoder writes the code in one of the conventions of lisps.ts, and this file lays it out as text.
import { isAtom, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import type { Translation } from "../../core/language.js";
import { fail } from "../../core/text/diagnostic.js";
import { arrange, type Doc, fill, join, layout, stack } from "../../core/text/layout.js";
import { encode } from "../conventions/encode.js";
import { codeOf, Inexpressible } from "../conventions/writer.js";
import { isString } from "../syntax/atoms.js";
import { call, type Form, type Name, named } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";
import { madeLexical } from "./lexical.js";
import type { TargetLisp } from "./lisps.js";

/** Forms that see the same definitions. A form that is not to be run is left out of its entry. */
export interface Section extends Omit<Term, "form"> {
  readonly forms: readonly { readonly form: Form | undefined; readonly expected: string | undefined }[];
}

/** A name that both Lisps read as a symbol, with no escapes. */
const isPlain = (name: Name): boolean => /^[A-Z*][A-Z0-9*+\-/<=>?!_.]*$/.test(name);

export function exported(sections: readonly Section[], lisp: TargetLisp): Translation[] {
  const isScheme = lisp.convention.spelling.define !== undefined;
  // The prelude's comments, and its names from another module, can clash with nothing.
  const prelude = lisp.prelude.replace(/;;.*|\(@ \(guile\) \w+\)/g, "");
  const words = [prelude, lisp.keywords, "shadow no-true-test", ...Object.values(lisp.convention.spelling)];
  const reserved = new Set(words.flatMap((text) => text.toUpperCase().split(/[\s()']+/)));
  const isReserved = (name: Name): boolean => reserved.has(name) || !isPlain(name);
  const written = new Map<SExpr | undefined, string>();
  const ownNames = new Set<Name>();
  const items: Translation[] = [];
  for (const section of sections) {
    const { definitions, forms, names } = encodeSection(section, lisp, isReserved);
    for (const name of names) if (!isReserved(name)) ownNames.add(name);
    for (const definition of definitions) {
      const name = split(definition).items[1];
      const text = layout(codeDoc(definition, lisp));
      const earlier = written.get(name);
      written.set(name, text);
      if (earlier === text) continue;
      const isAssignment = isScheme && earlier !== undefined;
      const first = isAssignment ? items.findIndex((item) => item.text === earlier) : -1;
      // Guile checks every call against a name's `define`, so a name that changes gets even its first value by `set!`.
      if (earlier !== undefined && first >= 0) {
        const declared = `(define ${String(name).toLowerCase()} #f)`;
        items[first] = { kind: "binding", text: `${declared}\n${earlier.replace("(define", "(set!")}` };
      }
      items.push({ kind: "binding", text: isAssignment ? text.replace("(define", "(set!") : text });
    }
    for (const { form, expected } of section.forms) {
      const code = form && forms.shift();
      const text = code
        ? layout(join("(show-value ", codeDoc(code, lisp), ")"))
        : "(show-value (no-value)) ; This form is expected to be undefined, so it is not run.";
      items.push({ kind: "form", text, ...(expected !== undefined && { expected }) });
    }
  }
  const shadowed = fill([...ownNames].map((name) => name.toLowerCase()));
  const shadow = `\n;; These names are the program's own.\n${layout(join("(shadow '(", shadowed, "))"))}`;
  return [{ kind: "prelude", text: `${lisp.prelude}${isScheme ? "" : shadow}\n` }, ...items];
}

/** Encodes all the forms at once, as the arguments of one call, so that they share their definitions. */
function encodeSection({ forms, alist, dialect }: Section, lisp: TargetLisp, isReserved: (name: Name) => boolean) {
  const form = call(
    named("ALL THE FORMS"),
    forms.flatMap((each) => each.form ?? []),
  );
  try {
    const term = madeLexical({ form, alist, dialect });
    const encoded = encode(term, lisp.convention, { isReserved, keepsUnreached: true });
    // The encoder writes that call as `(call-value name form …)`.
    const codes = split(codeOf(encoded.form)).items.slice(2);
    const usages = [term.form, ...term.alist].map(usageOf);
    const names = [...namesIn(usages, "variables"), ...namesIn(usages, "functions")];
    return { definitions: encoded.definitions, forms: codes, names };
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    return fail(error.span, `this cannot be written in ${lisp.title}: the translation lacks ${error.lacks}`);
  }
}

function dataDoc(x: SExpr, lisp: TargetLisp): Doc {
  if (x === NIL) return "()";
  if (isAtom(x)) {
    if (isString(x)) return `"${x.slice(1, -1).replace(/["\\]/g, "\\$&")}"`;
    return isPlain(x) || /^(?:0|-?[1-9]\d*|[-+/<=>]+)$/.test(x) ? x : lisp.escaped(x);
  }
  const { items, tail } = split(x);
  const parts = items.map((item) => dataDoc(item, lisp));
  if (tail !== NIL) parts.push(join(". ", dataDoc(tail, lisp)));
  return join("(", items.every(isAtom) ? fill(parts) : stack(parts), ")");
}

function codeDoc(x: SExpr, lisp: TargetLisp): Doc {
  if (isAtom(x)) return x === NIL ? "()" : x.toLowerCase();
  const { items } = split(x);
  const [head, second = NIL] = items;
  if (head === "QUOTE") return join("'", dataDoc(second, lisp));
  if (head === "ERROR" || head === "NO-TRUE-TEST") return "(no-value)";
  const parts = items.map((item) => codeDoc(item, lisp));
  const otherwise = lisp.convention.spelling.else ?? "";
  if (head === "COND" && split(items.at(-1) ?? NIL).items[0] !== otherwise.toUpperCase())
    parts.push(`(${otherwise} (no-value))`);
  // A definition keeps its name and parameters on its first line.
  if (head === "DEFUN") return join("(", stack([fill(parts.slice(0, 3), 4), ...parts.slice(3)], 1), ")");
  const doc = join("(", arrange(head === "LETREC" || head === "LABELS" ? "LABEL" : head, parts), ")");
  const parameters = head === "LAMBDA" ? split(second).items.length : 0;
  return parameters > lisp.mostParameters ? join(`(with-arity ${parameters} `, doc, ")") : doc;
}
