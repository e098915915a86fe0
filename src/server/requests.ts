// What the routes accept, and the requests that they make of a worker.
import * as z from "zod/mini";
import { LANGUAGES, type Request } from "../core/request.js";
import { refuse } from "../core/text/diagnostic.js";
import type { Wording } from "../core/text/hints.js";
import { validate } from "../corpus/schema.js";
import type { EquivRequest } from "../destructive/language.js";

const LIMITS = { memory: 512, size: 1_000_000 };

const level = z.optional(z.int().check(z.gte(0), z.lte(4)));
const submission = z.object({
  source: z.string(),
  /** What the store will call the program. */
  name: z.optional(z.string().check(z.maxLength(200))),
  language: z.optional(z.enum(LANGUAGES)),
  from: z.optional(z.enum(["m", "s", "doublets"])),
  dialect: z.optional(z.string()),
  /** The text of an interpreter, in place of the language's own. */
  interpreter: z.optional(z.string()),
  entry: z.optional(z.string()),
  borrow: z.optional(z.boolean()),
  level,
  levels: level,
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

export function requestIn(body: unknown) {
  const { source, name, interpreter, ...rest } = validate(submission, body, refusing('{"source": "car[(A B)]"}'));
  if (source.trim() === "") refuse("the source is empty");
  const request: Request = {
    ...LIMITS,
    files: [{ name: name || "playground", text: source }],
    expressions: [],
    interpreter: interpreter === undefined ? undefined : { name: "interpreter", text: interpreter },
  };
  return { ...rest, ...request };
}

/** Each text goes by the name of its field, so that a diagnostic says which is wrong. */
export function comparisonIn(body: unknown): EquivRequest {
  const example = '{"left": "car(cons(x, y))", "right": "x"}';
  const { left, right, assume = "", defs = "" } = validate(comparison, body, refusing(example));
  return {
    ...LIMITS,
    left: { name: "left", text: left },
    right: { name: "right", text: right },
    assume: assume.trim() === "" ? undefined : { name: "assume", text: assume },
    defs: [{ name: "defs", text: defs }],
    diagrams: true,
  };
}
