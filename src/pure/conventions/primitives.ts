// Encodes calls of pure LISP's primitives. Where the program's dialect defines more than the evaluator's Lisp does, as
// the lenient `car[NIL]` does, the call is guarded by a test.
import { isAtom, NIL } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import type { Form, Primitive } from "../syntax/tree.js";
import type { Construct } from "./convention.js";
import type { LispWriter, Piece, Test } from "./writer.js";

/** The kinds of value that a program can make, apart from symbols and pairs. */
export interface ValueKinds {
  readonly numbers: boolean;
  readonly strings: boolean;
  readonly functions: boolean;
}

/** A call of a primitive, with its arguments both as they were written and as they are encoded. */
export interface PrimitiveCall {
  readonly name: Primitive;
  readonly forms: readonly Form[];
  readonly args: readonly Piece[];
}

const PREDICATES: readonly Primitive[] = ["ATOM", "EQ", "LESSP", "NUMBERP", "STRINGP", "FUNCTIONP"];
export const isPredicate = (name: Primitive): boolean => PREDICATES.includes(name);

const KIND_TESTED = { NUMBERP: "numbers", STRINGP: "strings", FUNCTIONP: "functions" } as const;

function builtInFor({ name, args }: PrimitiveCall, writer: LispWriter): Piece {
  const construct = name.toLowerCase() as Construct;
  const isArithmetic = ["PLUS", "DIFFERENCE", "TIMES", "QUOTIENT", "REMAINDER", "LESSP"].includes(name);
  if (isArithmetic && !writer.has("plus")) writer.lacks("arithmetic");
  if (name in KIND_TESTED && !writer.has(construct))
    writer.lacks(`a test for ${KIND_TESTED[name as keyof typeof KIND_TESTED]}`);
  return writer.builtIn(construct, ...args);
}

/** A call of a predicate, as a test. */
export function primitiveTest(call: PrimitiveCall, dialect: Dialect, kinds: ValueKinds, writer: LispWriter): Test {
  const { name, forms, args } = call;
  const [x = NIL, y = NIL] = args;
  if (name === "ATOM" && args.length === 1) {
    const onlySymbols = !writer.has("atom") && !writer.has("pair") && !writer.has("list") && writer.has("symbol");
    if (onlySymbols && (kinds.numbers || kinds.strings)) writer.lacks("a test for an atom that is not a symbol");
    // To other Lisps a function is an atom, but in the extended dialect it is not.
    if (!kinds.functions || !writer.has("functionp")) return writer.isAtom(x);
    const isData = (x: Piece): Test => ({ piece: writer.builtIn("functionp", x), isNegated: true });
    return { piece: writer.sharing([x], (x) => writer.both(isData(x), writer.isAtom(x))) };
  }
  if (name === "EQ" && args.length === 2) {
    const atomAt = forms.findIndex((form) => form.kind === "constant" && isAtom(form.value));
    const [atom, other] = atomAt === 0 ? [x, y] : [y, x];
    const atomForm = forms[atomAt];
    if (atomForm?.kind === "constant" && atomForm.value === NIL && writer.has("null")) return writer.isNull(other);
    if (dialect.lenient) return atomForm ? writer.isThisAtom(other, atom) : writer.areOneAtom(x, y);
  }
  // A program that can make no value of some kind needs no test for one. The argument must still be evaluated.
  if (name in KIND_TESTED && !kinds[KIND_TESTED[name as keyof typeof KIND_TESTED]])
    return { piece: writer.sharing(args, () => writer.alwaysFalse.piece) };
  return { piece: builtInFor(call, writer) };
}

/** A call of any other primitive. */
export function primitiveValue(call: PrimitiveCall, dialect: Dialect, writer: LispWriter): Piece {
  const { name, args } = call;
  // Whether or not the evaluator has a function of this name, the call has no value.
  if (name === "ERROR") return writer.list("ERROR", ...args);
  const isSelector = name === "CAR" || name === "CDR";
  if (!isSelector || !dialect.lenient || writer.convention.traits.carOfEmptyList === "()")
    return builtInFor(call, writer);
  const guarded = (x: Piece): Piece =>
    writer.conditional([[writer.isNull(x), writer.quoted(NIL)]], builtInFor({ ...call, args: [x] }, writer));
  return writer.sharing(args, guarded);
}
