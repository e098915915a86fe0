// The code for each primitive. words.ts says what the comparisons of words mean.
import { isAtom } from "../../../core/data/sexpr.js";
import { isNumeral } from "../../../core/text/cursor.js";
import type { PrimitiveFn } from "../../syntax/tree.js";
import type { Js, JsModule } from "./module.js";
import { isSmall, LARGE, SMALL_BOUND, SYMBOLS, ZERO } from "./words.js";
import type { Destination, FunctionWriter } from "./writer.js";

const OPERATORS = { PLUS: "+", DIFFERENCE: "-", TIMES: "*", QUOTIENT: "/", REMAINDER: "%" };

export function primitive(
  module: JsModule,
  out: FunctionWriter,
  { name, span }: PrimitiveFn,
  args: readonly Js[],
  to: Destination,
): void {
  const { dialect } = module;
  const [x = "", y = ""] = args;
  const areSmall = `${x} < ${LARGE} && ${y} < ${LARGE}`;
  const site = (): number => module.site({ span, name, reason: () => ({ kind: "division-by-zero" }) });
  for (const arg of args) out.requireData(arg, name, span);
  switch (name) {
    case "CAR":
    case "CDR":
      out.emit(`if (${x} < 0) {`);
      if (dialect.lenient) {
        out.emit(`if (${x} === ${module.nil}) {`);
        out.deliver(module.nil, to);
        out.emit("}");
      }
      out.emit(`${out.failure(span, (atom) => ({ kind: "part-of-atom", primitive: name, atom }), x)} }`);
      out.deliver(out.hold(name === "CAR" ? `cars[${x}]` : `cdrs[${x}]`), to);
      break;
    case "CONS":
      out.deliver(out.cons(x, y), to);
      break;
    case "ATOM":
      out.deliverTruth(module.isAtom(x), to);
      break;
    case "EQ":
      for (const arg of args) {
        if (dialect.lenient || isAtom(module.known(arg))) continue;
        out.emit(`if (${arg} >= 0) ${out.failure(span, (pair) => ({ kind: "eq-of-pair", pair }), arg)}`);
      }
      out.deliverTruth(areSameAtom(module, x, y), to);
      break;
    case "NUMBERP":
      out.deliverTruth(`${x} < ${SYMBOLS}`, to);
      break;
    case "STRINGP":
      out.deliverTruth(`isString(${x})`, to);
      break;
    case "FUNCTIONP":
      out.deliverTruth(module.isFunction(x), to);
      break;
    case "ERROR":
      out.emit(out.failure(span, (value) => ({ kind: "error", value }), x));
      break;
    case "LESSP":
      out.deliverTruth(`(${areSmall} ? ${x} < ${y} : isLess(${site()}, n, ${x}, ${y}))`, to);
      break;
    default: {
      // Small integers are worked on in place. The runtime takes the rest, and whatever may be undefined: the quotient or
      // remainder of a division by zero is no number, and so is not within the bounds.
      const result = module.fresh("v");
      const exact = `(${x} - ${ZERO}) ${OPERATORS[name]} (${y} - ${ZERO})`;
      const staysSmall = `${areSmall} && (${result} = ${exact}) < ${SMALL_BOUND} && ${result} > -${SMALL_BOUND}`;
      const slowly = `calculate(${out.top}, ${site()}, n, ${x}, ${y})`;
      out.emit(`let ${result};`);
      out.deliver(out.hold(`${staysSmall} ? (${result} | 0) + ${ZERO} : ${slowly}`), to);
    }
  }
}

/** Equal atoms have the same word, except that one large integer may be in two boxes. */
function areSameAtom(module: JsModule, x: Js, y: Js): Js {
  const { dialect } = module;
  const constant = [x, y].map((arg) => module.known(arg)).find(isAtom);
  const isSameWord =
    dialect.lenient && constant === undefined ? `${x} === ${y} && ${module.isAtom(x)}` : `${x} === ${y}`;
  const mayBeLarge =
    dialect.extended && (constant === undefined || (isNumeral(constant) && !isSmall(Number(constant))));
  if (!mayBeLarge) return isSameWord;
  return `(${isSameWord} || (${x} < ${SYMBOLS} && ${x} >= ${LARGE} && integerIn(${x}) === integerIn(${y})))`;
}
