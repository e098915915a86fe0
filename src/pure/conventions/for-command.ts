// Encodes a program for a command. A command's source cannot be read, so nothing says which names and atoms it keeps
// for itself. They are therefore renamed to ones that are safe in any Lisp: `append` is sent as `myappend`, and the atom
// QUOTE, which many printers abbreviate, as `myquote`. Decoding undoes the renaming.
import { atomsOf, cons, isAtom, list, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { isNumeral } from "../../core/text/cursor.js";
import { isString } from "../syntax/atoms.js";
import * as tree from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { rewritten } from "../translate/rewrite.js";
import { usageOf, usedBothWays } from "../translate/usage.js";
import type { Convention, SentProgram } from "./convention.js";
import { encode } from "./encode.js";
import { reachedPart } from "./prepare.js";
import { codeOf, Inexpressible } from "./writer.js";

export interface CommandEncoding {
  readonly program: SentProgram;
  /** The program's own value for the one that the command gave. What is no encoded value is left as it is. */
  decode(value: SExpr): SExpr;
  /** What the command should give for one of the program's own values. */
  asSent(value: SExpr): SExpr;
}

export interface CommandEncodingOptions {
  /** The program's number in a batch. Its top-level definitions then get names that no other program's have. */
  readonly serial?: number | undefined;
  /** Whether each pair is sent as a list of two. By default it is if the Lisp has no dotted pairs. */
  readonly pairsAsLists?: boolean;
}

/** One letter is a safe name, unless it may stand for a truth value. */
const SAFE_NAME = /^[A-EG-SU-Z]$/;
/** Words that some reader takes for a constant or a number, that some printer abbreviates, or that tag a closure. */
const SPECIAL_ATOMS = new Set(
  `QUOTE QUASIQUOTE UNQUOTE FUNCTION LAMBDA FN MACRO CLOSURE FUNARG TRUE FALSE NULL NONE INF INFINITY NAN ERR ERROR`.split(
    " ",
  ),
);

/** A number with letters for its digits: 0 is A, and 12 is BC. Some readers allow only letters in a symbol. */
const inLetters = (text: string): string =>
  text.replace(/\d/g, (digit) => "ABCDEFGHIJ".charAt(Number(digit))).replace(/[^A-Z]/g, "");

/** Makes a function that gives its hint in letters, lengthened until it is neither taken nor given before. */
function freshWords(taken: Iterable<string>): (hint: string) => string {
  const used = new Set(taken);
  return (hint) => {
    let word = inLetters(hint);
    while (used.has(word)) word += "X";
    used.add(word);
    return word;
  };
}

/** Recursion is only on the car, so a long list takes no stack. */
function mapAtoms(x: SExpr, change: (atom: string) => SExpr): SExpr {
  const { items, tail } = split(x);
  return list(
    items.map((item) => mapAtoms(item, change)),
    change(tail),
  );
}

/** `(A . B)` becomes `(A B)`, and `(A)` becomes `(A ())`. */
function asListsOfTwo(x: SExpr): SExpr {
  const { items, tail } = split(x);
  return items.reduceRight<SExpr>((rest, item) => list([asListsOfTwo(item), rest]), tail);
}

function fromListsOfTwo(x: SExpr): SExpr {
  const cars: SExpr[] = [];
  let rest = x;
  while (!isAtom(rest) && !isAtom(rest.cdr) && rest.cdr.cdr === NIL) {
    cars.push(fromListsOfTwo(rest.car));
    rest = rest.cdr.car;
  }
  // Anything else is marked, lest a wrong answer be taken for the right one.
  return list(cars, isAtom(rest) ? rest : cons("NOT-A-LIST-OF-TWO", rest));
}

const X = tree.variable("X");
const ON_LISTS_OF_TWO = {
  CONS: tree.lambda(["X", "Y"], tree.applied("CONS", X, tree.applied("CONS", tree.variable("Y"), tree.constant(NIL)))),
  CDR: tree.lambda(["X"], tree.applied("CAR", tree.applied("CDR", X))),
};
/** In the lenient dialect, `cdr[NIL]` is NIL, and so is `car[cdr[NIL]]`. The same replacements thus serve there too. */
const withListsOfTwo = (term: Term): Term => rewritten(term, asListsOfTwo, ON_LISTS_OF_TWO);

/** Throws `Inexpressible`. The term's alist must hold all that it borrows from the library. */
export function encodeForCommand(
  whole: Term,
  convention: Convention,
  { serial, pairsAsLists = !convention.dottedPairs }: CommandEncodingOptions = {},
): CommandEncoding {
  const term = reachedPart(whole, convention.spelling.null !== undefined);
  const usages = [term.form, ...term.alist].map(usageOf);
  // Such a program may run a constant as code, and a constant is not translated.
  if (!term.dialect.funarg && usedBothWays(usages) !== undefined)
    throw new Inexpressible("a way to call a list of pure LISP as a function", term.form.span);

  const atoms = usages.flatMap(({ constants }) => constants.flatMap((value) => [...atomsOf(value)]));
  const isLiteral = (atom: string): boolean => term.dialect.extended && (isNumeral(atom) || isString(atom));
  const isSafe = (atom: string): boolean => isLiteral(atom) || (/^[A-Z]+$/.test(atom) && !SPECIAL_ATOMS.has(atom));
  const freshAtom = freshWords(atoms);
  const sentAtoms = new Map([...new Set(atoms)].map((atom) => [atom, isSafe(atom) ? atom : freshAtom(`MY${atom}`)]));
  const ownAtoms = new Map([...sentAtoms].map(([own, sent]) => [sent, own]));
  const withSafeAtoms = (value: SExpr): SExpr => mapAtoms(value, (atom) => sentAtoms.get(atom) ?? atom);
  const withAtoms = rewritten(term, withSafeAtoms);
  const { form, alist, dialect } = pairsAsLists ? withListsOfTwo(withAtoms) : withAtoms;

  const freshName = freshWords([]);
  const defined = new Set(alist.filter(({ value }) => value.kind !== "constant").map(({ name }) => name));
  const nameOf = memoised((name: tree.Name): tree.Name => {
    if (serial !== undefined && defined.has(name)) return freshName(`MY${serial}Z${name}`);
    return SAFE_NAME.test(name) ? name : freshName(`MY${name}`);
  });
  const named = {
    form: tree.renamed(form, nameOf),
    alist: alist.map(({ name, value, span }) => tree.binding(nameOf(name), tree.renamed(value, nameOf), span)),
    dialect,
  };
  const encoded = encode(named, convention, { isReserved: () => false });
  // The encoder numbers its own variables. No other symbol has a digit by now.
  const unnumbered = memoised((atom: string) => (/^(V|UNUSED)\d+$/.test(atom) ? freshName(`MY${atom}`) : atom));
  return {
    program: {
      definitions: encoded.definitions.map((definition) => mapAtoms(definition, unnumbered)),
      form: mapAtoms(codeOf(encoded.form), unnumbered),
    },
    asSent: (value) => withSafeAtoms(pairsAsLists ? asListsOfTwo(value) : value),
    decode: (value) => mapAtoms(pairsAsLists ? fromListsOfTwo(value) : value, (atom) => ownAtoms.get(atom) ?? atom),
  };
}
