// The mutation operators of program repair: the small edits that may undo a mistake. Each edit is made twice, in the tree,
// which is quick to run, and in the student's own text and notation, which is what is validated and shown.
import { isAtom } from "../../core/data/sexpr.js";
import { isWithin, type Span, spanning, textOf } from "../../core/text/source.js";
import { type Call, type Conditional, call, conditional, constant, type Form, named } from "../syntax/tree.js";

/** A form, and how the student would write it. */
export interface Phrase {
  readonly form: Form;
  readonly text: string;
}

/** A function that an edit may call. */
export interface Callee {
  readonly text: string;
  readonly arity: number;
  /** Whether it is eval, or calls eval as evlis does. */
  readonly evaluates?: boolean;
  readonly on: (args: readonly Form[]) => Form;
}

/** What edits at one place are made from. */
export interface Vocabulary {
  readonly notation: "m" | "s";
  readonly variables: readonly Phrase[];
  readonly constants: readonly Phrase[];
  readonly functions: readonly Callee[];
}

/** The kinds of edit, each with its cost. A smaller edit, or one that undoes a commoner mistake, costs less. */
export const COSTS = {
  "quote a name": 0,
  "mend the count of arguments": 0,
  "another selector": 1,
  "another variable": 1,
  "swap arguments": 1,
  "remove an evaluation": 1,
  "another constant": 2,
  "another function": 2,
  "remove a call": 2,
  "add an evaluation": 2,
  "add a selector": 3,
  "swap branches": 3,
  "negate a test": 4,
  "another form": 5,
} as const;

/** `form` takes the place of a node in the tree, as `text` takes the place of `span` in the file. */
export interface Edit extends Phrase {
  readonly kind: keyof typeof COSTS;
  readonly span: Span;
}

const SELECTOR = /^c[ad]+r$/i;
const PATHS = "a d aa ad da dd aad ada add daa dad dda ddd aaa adad addd adda".split(" ");
const SELECTORS = PATHS.map(
  (path): Callee => ({
    text: `c${path}r`,
    arity: 1,
    on: ([arg = constant("NIL")]) =>
      [...path].reduceRight((inner, letter) => call(named(letter === "a" ? "CAR" : "CDR"), [inner]), arg),
  }),
);

/** Where a call names its function. A call that the reader made, in expanding `list` or `let`, has no such place. */
export function headOf({ fn, args, span }: Call): Span | undefined {
  const match = /^(?:\(\s*([^\s()[\]]+)|([^\s()[\]]+)\s*\[)/d.exec(textOf(span));
  const [start, end] = match?.indices?.[1] ?? match?.indices?.[2] ?? [];
  if (start === undefined || end === undefined || fn.kind === "lambda") return undefined;
  const head = { ...span, start: span.start + start, end: span.start + end };
  return args.every((arg) => isWithin(arg.span, { ...span, start: head.end })) ? head : undefined;
}

const phraseOf = (form: Form): Phrase => ({ form, text: textOf(form.span) });

function calling(callee: Pick<Callee, "text" | "on">, args: readonly Phrase[], { notation }: Vocabulary): Phrase {
  const texts = args.map(({ text }) => text);
  return {
    form: callee.on(args.map(({ form }) => form)),
    text: notation === "m" ? `${callee.text}[${texts.join("; ")}]` : `(${[callee.text, ...texts].join(" ")})`,
  };
}

/** Exchanges two stretches of text, and keeps what stands between them. */
function exchanged(first: Span, second: Span): Pick<Edit, "span" | "text"> {
  const between = first.source.text.slice(first.end, second.start);
  return { span: spanning(first, second), text: textOf(second) + between + textOf(first) };
}

function* editsOfCall(node: Call, vocabulary: Vocabulary): Generator<Edit> {
  const head = headOf(node);
  if (!head) return;
  const { fn, args, span } = node;
  const name = textOf(head);
  const callee = vocabulary.functions.find(({ text }) => text === name);
  for (const other of [...SELECTORS, ...vocabulary.functions.filter(({ text }) => !SELECTOR.test(text))]) {
    if (other.arity !== args.length || other.text === name) continue;
    const kind = SELECTOR.test(name) && SELECTOR.test(other.text) ? "another selector" : "another function";
    const text = name === name.toUpperCase() ? other.text.toUpperCase() : other.text;
    yield { kind, span: head, text, form: other.on(args) };
  }
  const phrases = args.map(phraseOf);
  const same = { text: name, on: (others: readonly Form[]) => call(fn, others) };
  const recounted = (others: Phrase[]): Edit => ({
    kind: "mend the count of arguments",
    span,
    ...calling(same, others, vocabulary),
  });
  for (const [i, arg] of args.entries()) {
    yield { kind: callee?.evaluates ? "remove an evaluation" : "remove a call", span, ...phraseOf(arg) };
    if (args.length > (callee?.arity ?? 1)) yield recounted(phrases.toSpliced(i, 1));
    for (const [j, later] of args.entries()) {
      if (j <= i) continue;
      const form = call(fn, args.with(i, later).with(j, arg));
      yield { kind: "swap arguments", form, ...exchanged(arg.span, later.span) };
    }
  }
  if (args.length >= (callee?.arity ?? 0)) return;
  const selections = vocabulary.variables.flatMap((each) => SELECTORS.map((f) => calling(f, [each], vocabulary)));
  for (const added of [...vocabulary.variables, ...vocabulary.constants, ...selections])
    for (let i = args.length; i >= 0; i--) yield recounted(phrases.toSpliced(i, 0, added));
}

function* editsOfConditional({ clauses, span }: Conditional, vocabulary: Vocabulary): Generator<Edit> {
  const not = { text: "not", on: (args: readonly Form[]) => call(named("NOT"), args) };
  for (const [i, clause] of clauses.entries()) {
    const { test, result } = clause;
    if (test.kind !== "constant" && isWithin(test.span, span)) {
      const { form, text } = calling(not, [phraseOf(test)], vocabulary);
      yield {
        kind: "negate a test",
        span: test.span,
        text,
        form: conditional(clauses.with(i, { test: form, result })),
      };
    }
    for (const [j, later] of clauses.entries()) {
      if (j <= i || !isWithin(result.span, span) || !isWithin(later.result.span, span)) continue;
      const swapped = clauses.with(i, { test, result: later.result }).with(j, { test: later.test, result });
      yield { kind: "swap branches", form: conditional(swapped), ...exchanged(result.span, later.result.span) };
      if (j > i + 1) continue;
      const texts = exchanged(spanning(test.span, result.span), spanning(later.test.span, later.result.span));
      yield { kind: "swap branches", form: conditional(clauses.with(i, later).with(j, clause)), ...texts };
    }
  }
}

/** The edits of one form of the student's text, leaving aside those of its parts. */
export function* editsOf(node: Form, vocabulary: Vocabulary): Generator<Edit> {
  if (node.kind === "conditional") {
    yield* editsOfConditional(node, vocabulary);
    return;
  }
  if (node.kind === "call") yield* editsOfCall(node, vocabulary);
  const { span } = node;
  const phrase = phraseOf(node);
  if (/^[\w-]+$/.test(phrase.text) && node.kind !== "constant") {
    const atom = phrase.text.toUpperCase();
    const text = vocabulary.notation === "m" ? atom : `'${phrase.text}`;
    yield { kind: "quote a name", span, text, form: constant(atom) };
  }
  for (const other of vocabulary.variables)
    yield { kind: node.kind === "call" ? "another form" : "another variable", span, ...other };
  for (const other of vocabulary.constants)
    yield { kind: node.kind === "constant" ? "another constant" : "another form", span, ...other };
  if (node.kind === "constant" && isAtom(node.value)) return;
  for (const selector of SELECTORS) yield { kind: "add a selector", span, ...calling(selector, [phrase], vocabulary) };
  for (const callee of vocabulary.functions.filter(({ arity }) => arity === 2)) {
    const kind = callee.evaluates ? "add an evaluation" : "another form";
    for (const other of vocabulary.variables) yield { kind, span, ...calling(callee, [phrase, other], vocabulary) };
  }
}
