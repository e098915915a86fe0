// The code for each primitive.
import { isAtom } from "../../../core/data/sexpr.js";
import type { PrimitiveFn } from "../../syntax/tree.js";
import type { Js, JsModule } from "./module.js";
import type { Destination, FunctionWriter } from "./writer.js";

const SAFE = Number.MAX_SAFE_INTEGER;

export function primitive(
  module: JsModule,
  out: FunctionWriter,
  { name, span }: PrimitiveFn,
  args: readonly Js[],
  to: Destination,
): void {
  const { dialect } = module;
  const [x = "", y = ""] = args;
  for (const arg of args) out.requireData(arg, name, span);
  switch (name) {
    case "CAR":
    case "CDR":
      out.emit(`if (${module.isAtom(x)}) {`);
      if (dialect.lenient) {
        out.emit(`if (${x} === ${module.nil}) {`);
        out.deliver(module.nil, to);
        out.emit("}");
      }
      out.emit(`${out.failure(span, (atom) => ({ kind: "part-of-atom", primitive: name, atom }), x)} }`);
      out.deliver(out.hold(name === "CAR" ? `${x}.car` : `${x}.cdr`), to);
      break;
    case "CONS":
      out.deliver(out.hold(`{ car: ${x}, cdr: ${y}, memo: null }`), to);
      break;
    case "ATOM":
      out.deliverTruth(module.isAtom(x), to);
      break;
    case "EQ": {
      const unsure = args.filter((arg) => !isAtom(module.known(arg)));
      for (const arg of dialect.lenient ? [] : unsure) {
        out.emit(`if (${arg}.car !== null) ${out.failure(span, (pair) => ({ kind: "eq-of-pair", pair }), arg)}`);
      }
      out.deliverTruth(
        dialect.lenient && unsure.length === 2 ? `${x} === ${y} && ${module.isAtom(x)}` : `${x} === ${y}`,
        to,
      );
      break;
    }
    case "NUMBERP":
      out.deliverTruth(`typeof ${x} !== "object"`, to);
      break;
    case "STRINGP":
      out.deliverTruth(`${x}.car === null && ${x}.cdr[0] === '"'`, to);
      break;
    case "FUNCTIONP":
      out.deliverTruth(`${x} instanceof Callable`, to);
      break;
    case "ERROR":
      out.emit(out.failure(span, (value) => ({ kind: "error", value }), x));
      break;
    default: {
      // Small integers are worked on in place. The runtime takes the rest, and whatever may be undefined.
      const areSmall = `typeof ${x} === "number" && typeof ${y} === "number"`;
      const slowly = `calculate(${module.site({ span, name, reason: () => ({ kind: "division-by-zero" }) })}, n, ${x}, ${y})`;
      if (name === "LESSP") out.deliverTruth(`(${areSmall} ? ${x} < ${y} : ${slowly})`, to);
      else if (name === "QUOTIENT" || name === "REMAINDER") {
        const exact = name === "QUOTIENT" ? `(${x} - ${x} % ${y}) / ${y}` : `${x} % ${y}`;
        out.deliver(out.hold(`${areSmall} && ${y} !== 0 ? ${exact} + 0 : ${slowly}`), to);
      } else {
        const result = module.fresh("v");
        const exact = `${x} ${{ PLUS: "+", DIFFERENCE: "-", TIMES: "*" }[name]} ${y}`;
        out.emit(
          `let ${result}; if (!(${areSmall} && (${result} = ${exact}) <= ${SAFE} && ${result} >= -${SAFE})) ${result} = ${slowly};`,
        );
        out.deliver(result, to);
      }
    }
  }
}
