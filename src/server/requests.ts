// What the routes accept.
import * as z from "zod/mini";
import { LANGUAGES } from "../core/request.js";
import { refuse } from "../core/text/diagnostic.js";
import type { Wording } from "../core/text/hints.js";
import { validate } from "../corpus/schema.js";
import type { BodyOf, Posted, PostedComparison, Route } from "../experiments/page.js";

const level = z.optional(z.int().check(z.gte(0), z.lte(4)));
const submission = z.object({
  source: z.string(),
  name: z.optional(z.string().check(z.maxLength(200))),
  language: z.optional(z.enum(LANGUAGES)),
  from: z.optional(z.enum(["m", "s", "doublets"])),
  dialect: z.optional(z.string()),
  interpreter: z.optional(z.string()),
  entry: z.optional(z.string()),
  borrow: z.optional(z.boolean()),
  level,
  levels: level,
});

const count = z.int().check(z.gte(0));
const search = z.object({
  row: count,
  from: z.int(),
  backwards: z.optional(z.boolean()),
  mostDepth: z.optional(count),
  clause: z.optional(z.object({ file: z.string(), start: count, end: count })),
});
const stepping = z.extend(submission, { form: z.optional(count), to: z.optional(z.union([count, search])) });

const handedIn = z.object({
  source: z.string(),
  dialect: z.optional(z.string()),
  given: z.optional(z.array(z.string())),
});

const comparison = z.object({
  left: z.string(),
  right: z.string(),
  assume: z.optional(z.string()),
  defs: z.optional(z.string()),
});

/** How a refusal words a hint. */
export const asField: Wording = ({ control, value }) =>
  value !== undefined && control in submission.shape ? `send "${control}": ${JSON.stringify(value)}` : undefined;

const refusing = (example: string) => (fault: string) =>
  refuse(`in the request, ${fault}`, `send JSON, as application/json, such as ${example}`);

export const programIn = (body: unknown): Posted => validate(submission, body, refusing('{"source": "car[(A B)]"}'));

const comparisonIn = (body: unknown): PostedComparison =>
  validate(comparison, body, refusing('{"left": "car(cons(x, y))", "right": "x"}'));

export const BODIES: { readonly [R in Route]: (body: unknown) => BodyOf<R> } = {
  translate: programIn,
  preview: programIn,
  run: programIn,
  tower: programIn,
  prove: programIn,
  specialise: programIn,
  diagram: programIn,
  trace: programIn,
  calls: programIn,
  steps: (body) => validate(stepping, body, refusing('{"source": "car[(A B)]", "level": 1, "to": 0}')),
  profile: programIn,
  grade: (body) => validate(handedIn, body, refusing('{"source": "eval[e; a] = cadr[e]"}')),
  equiv: comparisonIn,
};
