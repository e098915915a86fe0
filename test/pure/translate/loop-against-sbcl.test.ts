// Differential testing of `loop`: seeded random loops must give the values that SBCL gives.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { answers } from "../../support/experiments.js";

const hasSbcl = spawnSync("sbcl", ["--version"]).status === 0;
const LOOPS = 200;

const oneOf = fc.constantFrom;
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));
const maybe = (...parts) => fc.oneof(fc.constant(""), joined(...parts));

// The variables a, b and c are also bound outside the loop, so a clause that sees the wrong binding gives a wrong value.
const variable = oneOf("a", "b", "c");
const small = fc.integer({ min: 0, max: 5 });
const number = fc.oneof(small, joined("(n", variable, ")"), joined("(+ (n", variable, ") (n", variable, "))"));
const list = oneOf("'()", "'(4)", "'(3 1 2)", "'(2 7 1 8 2)", "(list a b c)");
const condition = fc.oneof(
  joined("(evenp", number, ")"),
  joined("(<", number, number, ")"),
  joined("(big", number, ")"),
);
const step = maybe("by", oneOf(1, 2, 3));

const driver = (name) =>
  fc.oneof(
    joined(name, oneOf("in", "on", ":in"), list, maybe("by #'cddr")),
    joined(name, "=", number, maybe("then", number)),
    joined(name, "from", number, maybe(oneOf("to", "below", "upto", "downto", "above"), number), step),
    joined(name, oneOf("to", "below"), number, step),
    joined(`(nil ${name})`, oneOf("in '((1 2) (3) (5 6 7))", "on '(1 2 3)", "= (list a b)")),
  );
const variableClause = (name) => fc.oneof(joined(oneOf("for", ":for"), driver(name)), joined(`with ${name} =`, number));
const variables = fc.oneof(
  joined(variableClause("a"), maybe(variableClause("b")), maybe(variableClause("c"))),
  joined("for", driver("a"), "and", driver("b"), maybe(variableClause("c"))),
  joined("with a =", number, "and b =", number, variableClause("c")),
  joined(variableClause("a"), oneOf("while", "until"), condition, variableClause("b")),
);

const bodyOf = (accumulation) => {
  const action = fc.oneof({ weight: 5, arbitrary: accumulation }, joined("return", number), fc.constant("do (incf k)"));
  const conditional = joined(
    oneOf("if", "when", "unless"),
    condition,
    action,
    maybe("and", action),
    maybe("else", action),
  );
  const nested = joined("when", condition, conditional, maybe("end"), maybe("and", action));
  const clause = fc.oneof(action, conditional, nested, joined(oneOf("while", "until"), condition));
  return joined(clause, maybe(clause), accumulation);
};
const finalValues = (more = "") => `finally (return (list a b c k ${more}))`;
const body = fc.oneof(
  bodyOf(fc.oneof(joined("collect", variable), joined("append (list", variable, number, ")"))),
  joined(bodyOf(fc.oneof(joined("sum", number), joined("count", condition))), maybe(finalValues())),
  bodyOf(joined(oneOf("maximize", "minimize"), number)),
  joined(bodyOf(joined("collect", variable, "into r")), finalValues("r")),
  joined(oneOf("always", "never", "thereis"), condition, maybe(finalValues())),
  joined("when (big", number, ")", oneOf("collect", "sum", "return"), "it"),
);
const repeat = joined("repeat", small);
const loop = fc
  .oneof(joined(repeat, variables, body), joined(variables, repeat, body), joined(variables, body, repeat))
  .map((clauses) => `(let ((a 1) (b 2) (c 3) (k 0)) (loop ${clauses}))`);

const DEFINITIONS = "(defun n (x) (if (numberp x) x (length x))) (defun big (x) (if (> x 2) x nil))";

test.skipIf(!hasSbcl)("generated loops give the values that SBCL gives (needs sbcl)", () => {
  const loops = fc.sample(loop, { seed: 1960, numRuns: LOOPS });
  const script = `(setq *print-pretty* nil sb-ext:*evaluator-mode* :interpret) ${DEFINITIONS}
    ${loops.map((text) => `(format t "~a~%" ${text})`).join("\n")}`;
  const sbcl = spawnSync("sbcl", ["--script"], { input: script, encoding: "utf8", timeout: 60_000 });
  const theirs = sbcl.stdout.trim().split("\n");
  expect(theirs, sbcl.stderr).toHaveLength(LOOPS);
  const ours = answers(`${DEFINITIONS}\n${loops.join("\n")}`, { dialect: "extended" });
  const compared = loops.map((text, i) => ({ text, ours: ours[i], theirs: theirs[i] }));
  expect(compared.filter(({ ours, theirs }) => ours !== theirs)).toEqual([]);
});
