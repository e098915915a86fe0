// Simplifies the conditionals of a residual program, by case-of-case and by removing tests whose results are known.
// An eval that is written in Scheme asks `pair?` where the program asks `atom`, and leaves tests such as
// [[atom[x] → NIL; T → T] → a; T → b]. That one becomes [atom[x] → b; T → a].
//
// The rules are for the lenient dialect, in which every value but NIL is true and a conditional with no true test is NIL.
// Each rule keeps errors and non-termination: a form is dropped only if it would not be evaluated, or is sure to have a value.
import { equal, NIL } from "../../core/data/sexpr.js";
import type { Dialect } from "../syntax/dialect.js";
import { call, conditional, constant, type Form, mapBody, mapForm, type Name, named } from "../syntax/tree.js";
import { code } from "../translate/code.js";
import { bindAll, ifThenElse, isConstant, isTotal, isTruthValued, primitiveOf } from "./tidy.js";

/** A test that has been evaluated on the way to a form, and whether the test was true. */
interface Fact {
  readonly test: Form;
  readonly holds: boolean;
}

/** Flattening a test shows further facts to the branches, which a second round uses. */
const ROUNDS = 2;
const TRUE = constant("T");
const FALSE = constant(NIL);

const isSame = (x: Form, y: Form): boolean => x.kind === y.kind && equal(code(x), code(y));
const isTrivial = (e: Form): boolean => e.kind === "constant" || e.kind === "variable";
const argumentsOf = (primitive: Name, e: Form): readonly Form[] =>
  e.kind === "call" && primitiveOf(e) === primitive ? e.args : [];

/** A conditional as [test → yes; T → no], or `undefined` for any other form. */
function split(e: Form): { test: Form; yes: Form; no: Form } | undefined {
  const [first, ...rest] = e.kind === "conditional" ? e.clauses : [];
  if (!first) return undefined;
  const [next] = rest;
  const parts = { test: first.test, yes: first.result };
  if (!next) return { ...parts, no: FALSE };
  return { ...parts, no: isConstant(next.test, "T") ? next.result : conditional(rest) };
}

/** At how many of its ends a test may be true, or may be false. */
function waysToBe(truth: boolean, test: Form): number {
  const parts = split(test);
  if (parts) return waysToBe(truth, parts.yes) + waysToBe(truth, parts.no);
  return test.kind === "constant" && (test.value !== NIL) !== truth ? 0 : 1;
}

/** The simplest form found for [test → yes; T → no], whose parts are already simplified. */
function choice(test: Form, yes: Form, no: Form, dialect: Dialect): Form {
  // A constant test has no effect, and the other branch is never evaluated.
  if (test.kind === "constant") return test.value === NIL ? no : yes;
  // eq[p; NIL] evaluates p and is true just when p is false, so the branches can change places.
  const [negated, nil] = argumentsOf("EQ", test);
  if (negated && isConstant(nil, NIL) && isTruthValued(negated, dialect)) return choice(negated, no, yes, dialect);
  // The test's value is the conditional's value.
  if (isConstant(yes, "T") && isConstant(no, NIL) && isTruthValued(test, dialect)) return test;
  // The test cannot fail, and its value makes no difference.
  if (isTotal(test, dialect) && isSame(yes, no)) return yes;
  // [atom[x] → eq[x; y]; T → NIL] is eq[x; y] if y cannot fail. Both evaluate x first, and eq of a pair is NIL.
  const [tested] = argumentsOf("ATOM", test);
  const [x, y] = argumentsOf("EQ", yes);
  if (tested && x && y && isConstant(no, NIL) && isSame(tested, x) && isTotal(y, dialect)) return yes;
  // Case-of-case: [[p → a; T → b] → yes; T → no] is [p → [a → yes; T → no]; T → [b → yes; T → no]]. Both evaluate p,
  // then a or b, and then the same branch. The rule is used only if it copies no more than constants and variables.
  const inner = split(test);
  if (inner && (isTrivial(yes) || waysToBe(true, test) <= 1) && (isTrivial(no) || waysToBe(false, test) <= 1))
    return choice(inner.test, choice(inner.yes, yes, no, dialect), choice(inner.no, yes, no, dialect), dialect);
  return ifThenElse(test, yes, no, dialect);
}

/**
 * Whether a form is true, if the facts decide that. Residual code has no side effects and never rebinds a variable
 * inside that variable's scope, so a test that has had a value would have the same value again.
 */
function truthOf(e: Form, facts: readonly Fact[]): boolean | undefined {
  const known = (form: Form): boolean | undefined => facts.find(({ test }) => isSame(test, form))?.holds;
  const [x, y] = argumentsOf("EQ", e);
  // The test for an atom showed that x has a value, and that the value is a pair, which is eq to nothing.
  if (x && y && isTrivial(y) && known(call(named("ATOM"), [x])) === false) return false;
  return known(e);
}

function simplified(e: Form, facts: readonly Fact[], dialect: Dialect): Form {
  const inner = (part: Form): Form => simplified(part, facts, dialect);
  const parts = split(e);
  if (parts) {
    const test = inner(parts.test);
    const decided = truthOf(test, facts);
    if (decided !== undefined) return inner(decided ? parts.yes : parts.no);
    const given = (holds: boolean, branch: Form): Form => simplified(branch, [...facts, { test, holds }], dialect);
    return choice(test, given(true, parts.yes), given(false, parts.no), dialect);
  }
  const form = mapForm(e, inner, (fn) => mapBody(fn, inner));
  if (form.kind !== "call") return form;
  const { fn, args } = form;
  // A variable may have fewer uses than it had, so its binding is considered for inlining again.
  if (fn.kind === "lambda") {
    const bindings = fn.params.map((name, i) => [name, args[i] as Form] as const);
    return bindAll(bindings, fn.body, dialect);
  }
  // No value of a residual program is a closure: its inputs are data, and `Residual.formOf` refuses to write a closure.
  if (primitiveOf(form) === "FUNCTIONP" && args.every((arg) => isTotal(arg, dialect))) return FALSE;
  const truth = isTruthValued(form, dialect) ? truthOf(form, facts) : undefined;
  if (truth === undefined) return form;
  return truth ? TRUE : FALSE;
}

/** A form with the same outcome as `e` and simpler conditionals. A form in a strict dialect is left as it is. */
export function simplifyBranches(e: Form, dialect: Dialect): Form {
  if (!dialect.lenient) return e;
  let form = e;
  for (let round = 0; round < ROUNDS; round++) form = simplified(form, [], dialect);
  return form;
}
