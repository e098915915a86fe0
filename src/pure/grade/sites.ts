// The places in a submission at which a repair may be made, each with the names and constants that an edit may use.
import { isAtom } from "../../core/data/sexpr.js";
import { type Source, textOf } from "../../core/text/source.js";
import { detectNotation } from "../syntax/notation.js";
import { spell } from "../syntax/print-m.js";
import {
  type Binding,
  call,
  constant,
  type Fn,
  type Form,
  isForm,
  mapBody,
  mapForm,
  type Name,
  named,
  nodesOf,
  partsOf,
  variable,
} from "../syntax/tree.js";
import { libraryOf } from "../translate/library.js";
import { linker } from "../translate/link.js";
import { authorsEntry, type OwnInterpreter } from "../translate/own-interpreter.js";
import { usageOf } from "../translate/usage.js";
import { type Callee, headOf, type Phrase, type Vocabulary } from "./edits.js";

export interface Site {
  readonly node: Form;
  readonly vocabulary: Vocabulary;
  /** The interpreter's definitions, with another form in place of the node. */
  readonly alistWith: (form: Form) => Binding[];
}

/** Atoms that an eval needs, and that a mistake may have removed from its text altogether. */
const USUAL_ATOMS = "T F NIL QUOTE COND IF LAMBDA LABEL CAR CDR CONS ATOM EQ".split(" ");
/** Functions that an edit may call though the text does not, with their counts of arguments. */
const USUAL_FUNCTIONS = { CONS: 2, EQ: 2, ATOM: 1, NULL: 1, NOT: 1 };

const distinct = <T extends { text: string }>(all: readonly T[]): T[] =>
  all.filter(({ text }, i) => all.findIndex((other) => other.text === text) === i);

function replaced(root: Fn, node: Form, replacement: Form): Fn {
  const inFn = (fn: Fn): Fn => mapBody(fn, inForm);
  const inForm = (form: Form): Form => (form === node ? replacement : mapForm(form, inForm, inFn));
  return inFn(root);
}

/** The functions that the student defines or calls, under the names that the text gives them, and the usual ones. */
function calleesOf(written: readonly Binding[], alist: readonly Binding[], entry: Name): Callee[] {
  const definitionOf = (name: Name): Binding | undefined => alist.find((each) => each.name === name);
  const callee = (text: string, fn: Fn, usualArity: number): Callee => {
    const value = fn.kind === "name" ? definitionOf(fn.name)?.value : undefined;
    const reached = fn.kind === "name" && value ? [fn.name, ...usageOf(value).called] : [];
    return {
      text,
      arity: value?.kind === "lambda" ? value.params.length : usualArity,
      evaluates: reached.includes(entry),
      on: (args) => call(fn, args),
    };
  };
  const calls = written.flatMap(({ value }) => nodesOf(value)).filter((node) => node.kind === "call");
  const called = calls.flatMap((node) => {
    const head = headOf(node);
    return head ? [callee(textOf(head), node.fn, node.args.length)] : [];
  });
  return distinct([
    ...written.map(({ name }) => callee(name.toLowerCase(), named(name), 0)),
    ...called.filter(({ text }) => !Object.hasOwn(USUAL_FUNCTIONS, text.toUpperCase())),
    ...Object.entries(USUAL_FUNCTIONS).map(([name, arity]) => callee(spell(name), named(name), arity)),
  ]);
}

/** Every form that stands in the student's own file. */
export function sitesOf(own: OwnInterpreter, file: Source): Site[] {
  const isWritten = ({ span }: Binding | Form): boolean => span.source.name === file.name && !span.source.isBundled;
  const written = own.alist.filter(isWritten);
  const roots = [...own.alist.map(({ name }) => name), "NOT", "NULL"].map((name) => named(name));
  const { alist } = linker(own.alist, libraryOf(own.dialect))(roots);
  const notation = detectNotation(file, true) === "m" ? "m" : "s";
  const nodes = written.flatMap(({ value }) => nodesOf(value));
  const constants = distinct<Phrase>([
    ...nodes
      .filter((node) => node.kind === "constant")
      .filter((node) => isWritten(node) && isAtom(node.value) && /^\S+$/.test(textOf(node.span)))
      .map((form) => ({ form, text: textOf(form.span) })),
    ...USUAL_ATOMS.map((atom) => ({ form: constant(atom), text: notation === "m" ? atom : `'${atom.toLowerCase()}` })),
  ]);
  const functions = calleesOf(written, alist, authorsEntry(own).entry);
  const variableNamed = (name: Name): Phrase => {
    const use = nodes.find((node) => node.kind === "variable" && node.name === name && /^\S+$/.test(textOf(node.span)));
    return { form: variable(name), text: use ? textOf(use.span) : name.toLowerCase() };
  };

  const sites: Site[] = [];
  for (const definition of written) {
    const { value } = definition;
    if (value.kind === "constant") continue;
    const visit = (node: Form | Fn, variables: readonly Phrase[]): void => {
      if (isForm(node) && isWritten(node)) {
        const alistWith = (form: Form): Binding[] =>
          alist.map((each) => (each === definition ? { ...each, value: replaced(value, node, form) } : each));
        sites.push({ node, vocabulary: { notation, variables, constants, functions }, alistWith });
      }
      const inner = node.kind === "lambda" ? distinct([...node.params.map(variableNamed), ...variables]) : variables;
      for (const part of partsOf(node)) visit(part, inner);
    };
    visit(value, []);
  }
  return sites;
}
