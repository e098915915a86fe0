// Validates a certificate, which is outside input. The rules take its types on trust, so nothing reaches them except
// through this file: `parseCertificate` checks its structure, and `checkScopes` its variables and function names.
import * as z from "zod/mini";
import { lazy } from "../../../core/lazy.js";
import { demand, reject } from "../../../core/proof/rejection.js";
import {
  argsOf,
  BUILT_IN,
  type Equation,
  type Equations,
  type Expression,
  type Proof,
  type Proved,
} from "./expressions.js";

/** Lemmas are numbered in order. Those of one group are proved together, and may use each other and the earlier ones. */
export interface Certificate {
  /**
   * Further functions, for stating lemmas. They need not terminate: any recursive equation defines a partial function,
   * so adding one asserts nothing about the program's functions.
   */
  readonly definitions: readonly (readonly [name: string, Equation])[];
  readonly groups: readonly (readonly Proved[])[];
  /** A proof for each direction of the law. */
  readonly proofs: readonly Proof[];
}

/** Far more than any search needs. Checking an induction takes time that grows with the cube of this number. */
const MOST_VARIABLES = 500;

const schema = lazy((): z.ZodMiniType<Certificate> => {
  const index = z.int().check(z.gte(0));
  const count = index.check(z.lte(MOST_VARIABLES));
  const expression: z.ZodMiniType<Expression> = z.lazy(() => z.union([index, z.string(), application]));
  const application = z.tuple([z.string()], expression);
  const equalities = z.array(z.tuple([expression, expression]));
  const step = z.union([
    z.tuple([z.enum(["unfold", "compute"]), application]),
    z.tuple([z.literal("use"), index], expression),
  ]);
  const split = z.union([z.tuple([expression]), z.tuple([expression, expression])]);
  const proof: z.ZodMiniType<Proof> = z.lazy(() =>
    z.strictObject({
      steps: z.array(step),
      cases: z.exactOptional(z.strictObject({ of: split, yes: proof, no: proof })),
    }),
  );
  const claim = z.strictObject({ variables: count, given: equalities, show: equalities });
  return z.strictObject({
    definitions: z.array(z.tuple([z.string(), z.strictObject({ arity: count, body: expression })])),
    groups: z.array(z.array(z.strictObject({ claim, proof }))),
    proofs: z.array(proof),
  });
});

/** How many keys of the path to a damaged part a rejection shows. */
const LONGEST_PATH_SHOWN = 8;

/** Returns the JSON as a certificate, or throws a `Rejection` that says where it is malformed. */
export function parseCertificate(json: unknown): Certificate {
  const parsed = schema().safeParse(json);
  if (parsed.success) return parsed.data;
  const path = parsed.error.issues[0]?.path.slice(0, LONGEST_PATH_SHOWN).join(".");
  return reject(path ? `it is damaged at ${path}` : "it is damaged");
}

/**
 * Rejects an expression unless each variable is bound, and each function exists and has the right number of arguments.
 */
export function checkScopes(expression: Expression, boundVariables: number, equations: Equations): void {
  if (typeof expression === "number") demand(expression < boundVariables, "a variable is not bound");
  if (typeof expression !== "object") return;
  const op = expression[0];
  const args = argsOf(expression);
  const arity = Object.hasOwn(BUILT_IN, op) ? BUILT_IN[op] : equations.functions.get(op)?.arity;
  demand(arity === args.length, `the program has no function ${op} of ${args.length} arguments`);
  for (const [i, arg] of args.entries()) {
    const isBodyOfLet = op === "let" && i === 1;
    checkScopes(arg, isBodyOfLet ? boundVariables + 1 : boundVariables, equations);
  }
}
