// An eval in a file, as an evaluator that can be probed: our engines run it on each probe.
import { atomsOf, NIL } from "../../core/data/sexpr.js";
import { limitsOf } from "../../core/request.js";
import { compiled } from "../engines/compiled/compiled.js";
import { denotational } from "../engines/denotational.js";
import { describeReason } from "../engines/outcome.js";
import { type Engine, runEngine } from "../engines/run.js";
import { call, constant, type Name, named } from "../syntax/tree.js";
import type { Interpreter } from "../translate/interpreter.js";
import { linker, NO_LIBRARY } from "../translate/link.js";
import type { EnvironmentShape, Reply, SentProgram } from "./convention.js";
import { bearsOut, type Probe } from "./probes.js";
import { type Evidence, type Probed, probeNow } from "./probing.js";
import { inLowerCase, replyText, template } from "./templates.js";

/** int answers a probe in a few hundred steps. Many evals loop on a name that they do not know, and this ends that. */
const PROBE_LIMITS = limitsOf({ fuel: 20_000 });

export function replyOf({ alist, dialect, entry }: Interpreter, program: SentProgram, engine: Engine): Reply {
  const form = call(named(entry), [constant(program.form), constant(program.environment ?? NIL)]);
  const { outcome } = runEngine(engine, { form, alist, dialect }, PROBE_LIMITS);
  if (outcome.kind === "value") return { value: outcome.value };
  return { failure: outcome.kind === "undefined" ? describeReason(outcome.reason) : "it did not end" };
}

export const probeFile = (interpreter: Interpreter): Probed =>
  probeNow((program) => replyOf(interpreter, program, compiled()), { hasTopLevel: false });

/** The atoms that an eval's text quotes, which include every name that it treats specially. */
export function atomsQuotedIn({ alist, entry }: Interpreter): Set<Name> {
  const { usages } = linker(alist, NO_LIBRARY)([named(entry)]);
  return new Set(usages.flatMap(({ constants }) => constants.flatMap((value) => [...atomsOf(value)])));
}

/** `shown` is the probe for a message, with its environment as it was written here: `((x . (a)))`, and not `((x a))`. */
export const probeOf = (form: string, expected: string, environment = "()"): Probe & { readonly shown: string } => ({
  form: template(form),
  expected: template(expected),
  environment: template(environment),
  shown: environment === "()" ? form : `${form} in ${environment}`,
});

/** Forms that between them use int's call, its alist and each of its spellings but LABEL. */
const INT_PROBES = [
  probeOf("'(a b)", "(a b)"),
  probeOf("x", "(a)", "((x . (a)))"),
  probeOf("((lambda (y) (cons (car y) (cdr x))) '(b))", "(b c)", "((x . (a c)))"),
  probeOf("(cond ((atom '(a)) 'a) ((eq 'a 'a) 'b))", "b"),
];

/** In words, the first form that an eval gets wrong when it is called as int is; or nothing, if it fits int's convention. */
export function misfitWithInt(interpreter: Interpreter): string | undefined {
  for (const probe of INT_PROBES) {
    const reply = replyOf(interpreter, probe, denotational);
    if (bearsOut(probe, reply)) continue;
    const expected = inLowerCase(probe.expected ?? NIL);
    return `${probe.shown} should give ${expected}, but gives ${replyText(reply)}`;
  }
  return undefined;
}

/** Environments that bind x to `(a)`: as an alist of either kind, and as the frames of some well-known books. */
const SHAPES: readonly (readonly [EnvironmentShape, string])[] = [
  ["pairs", "((x . (a)))"],
  ["lists", "((x (a)))"],
  ["other", "(((x) (a)))"],
  ["other", "(((x) ((a))))"],
  ["other", "(((x . (a))))"],
  ["other", "(((x (a))))"],
];

/**
 * The shape of an eval's environment, if it is a known one. A lookup alone is no evidence, since it may just be wrong.
 * The eval's own `lambda` must make bindings that the same lookup finds.
 */
export function probeEnvironment(
  interpreter: Interpreter,
  lambda = "lambda",
): { shape: EnvironmentShape; evidence: Evidence } | undefined {
  const replyTo = (probe: Probe): Reply => replyOf(interpreter, probe, compiled());
  for (const [shape, environment] of SHAPES) {
    const lookup = probeOf("x", "(a)", environment);
    const probes = [lookup, probeOf(`((${lambda} (y) y) '(b))`, "(b)", environment)];
    if (!probes.every((probe) => bearsOut(probe, replyTo(probe)))) continue;
    const answer = replyText(replyTo(lookup));
    return { shape, evidence: { topic: "environment", finding: shape, program: lookup.shown, answer } };
  }
  return undefined;
}
