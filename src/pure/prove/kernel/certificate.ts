// A certificate is outside input. The rules take its types on trust, so nothing reaches them except through this file:
// `parseCertificate` checks its shape, and `checkScopes` that its terms mean something.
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
  /** Further functions, for stating lemmas. Any recursion defines one, and so says nothing new of the program's. */
  readonly definitions: readonly (readonly [name: string, Equation])[];
  readonly groups: readonly (readonly Proved[])[];
  /** One for each direction of the law. */
  readonly proofs: readonly Proof[];
}

/** Far more than any search needs. Checking an induction takes time that grows with the cube of this number. */
const MOST_VARIABLES = 500;

const schema = lazy((): z.ZodMiniType<Certificate> => {
  const index = z.int().check(z.gte(0));
  const count = index.check(z.lte(MOST_VARIABLES));
  const term: z.ZodMiniType<Expression> = z.lazy(() => z.union([index, z.string(), application]));
  const application = z.tuple([z.string()], term);
  const equalities = z.array(z.tuple([term, term]));
  const step = z.union([
    z.tuple([z.enum(["unfold", "compute"]), application]),
    z.tuple([z.literal("use"), index], term),
  ]);
  const question = z.union([z.tuple([term]), z.tuple([term, term])]);
  const proof: z.ZodMiniType<Proof> = z.lazy(() =>
    z.strictObject({
      steps: z.array(step),
      cases: z.exactOptional(z.strictObject({ of: question, yes: proof, no: proof })),
    }),
  );
  const claim = z.strictObject({ variables: count, given: equalities, show: equalities });
  return z.strictObject({
    definitions: z.array(z.tuple([z.string(), z.strictObject({ arity: count, body: term })])),
    groups: z.array(z.array(z.strictObject({ claim, proof }))),
    proofs: z.array(proof),
  });
});

export function parseCertificate(json: unknown): Certificate {
  const parsed = schema().safeParse(json);
  if (parsed.success) return parsed.data;
  const path = parsed.error.issues[0]?.path.slice(0, 8).join(".");
  return reject(path ? `it is damaged at ${path}` : "it is damaged");
}

/** Every variable of a term must be bound, and every function must exist and be given its own number of arguments. */
export function checkScopes(term: Expression, boundVariables: number, equations: Equations): void {
  if (typeof term === "number") demand(term < boundVariables, "a variable is not bound");
  if (typeof term !== "object") return;
  const op = term[0];
  const args = argsOf(term);
  const arity = Object.hasOwn(BUILT_IN, op) ? BUILT_IN[op] : equations.functions.get(op)?.arity;
  demand(arity === args.length, `the program has no function ${op} of ${args.length} arguments`);
  for (const [i, arg] of args.entries()) {
    const isBodyOfLet = op === "let" && i === 1;
    checkScopes(arg, isBodyOfLet ? boundVariables + 1 : boundVariables, equations);
  }
}
