// Reads a convention that `describe --json` printed, and that a person may have edited since.
import * as z from "zod/mini";
import { refuse } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";
import type { Dialect } from "../syntax/dialect.js";
import type { Form } from "../syntax/tree.js";
import { readProgram } from "../translate/program.js";
import {
  type Construct,
  type Convention,
  ENVIRONMENTS,
  type FileConvention,
  lacksOf,
  PASSINGS,
  SCOPES,
  SPELLINGS,
  TRAITS,
} from "./convention.js";

/** One word, perhaps quoted. A spelling can then never change the shape of the program that it is written into. */
const word = z.string().check(z.regex(/^'?[^\s()[\]{}'"`,;|\\]+$/, "it must be one word"));

const schema = z.object({
  scope: z.enum(SCOPES),
  dottedPairs: z._default(z.boolean(), true),
  spelling: z.partialRecord(z.enum([...(Object.keys(SPELLINGS) as Construct[]), "true", "else"]), word),
  truth: z._default(z.object({ true: z.string(), false: z.string() }), { true: "unknown", false: "unknown" }),
  passing: z.optional(z.enum(PASSINGS)),
  curried: z._default(z.boolean(), false),
  traits: z._default(z.partialRecord(z.enum(TRAITS), z.string()), {}),
  environment: z._default(z.enum(ENVIRONMENTS), "other"),
  call: z._default(z.string(), "eval[e; a]"),
  entryForm: z.optional(z.string()),
  gordon: z._default(z.boolean(), false),
});

/** What it lacks follows from its spellings. Fields that say nothing of the convention, such as the evidence, are passed over. */
export function parseConvention({ name, text }: Source): FileConvention {
  const advice = "a convention is what describe --json prints";
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    refuse(`${name} is not JSON: ${error instanceof Error ? error.message : error}`, advice);
  }
  const parsed = schema.safeParse(json);
  if (!parsed.success) {
    const field = parsed.error.issues[0]?.path.join(".");
    refuse(`${name} is not a convention${field ? `: its ${field} is missing or wrong` : ""}`, advice);
  }
  const { spelling, scope, passing = scope === "lexical" ? "plain" : "quoted" } = parsed.data;
  const traits = Object.fromEntries(TRAITS.map((trait) => [trait, parsed.data.traits[trait] ?? "unknown"]));
  return {
    ...parsed.data,
    spelling: { ...spelling, true: spelling.true ?? "'t" },
    lacks: lacksOf(spelling),
    passing,
    traits: traits as Convention["traits"],
  };
}

/** A convention's `call`, as a tree. `where` names the convention in a message. */
export function readCall({ call }: FileConvention, dialect: Dialect, where: string): Form {
  const source = { name: `the call in ${where}`, text: call };
  const [query] = readProgram([source], { from: "m", canonical: true, dialect }).queries;
  return query?.form ?? refuse(`${source.name} is not a form`);
}

/** A convention as one line of JSON, with its fields in a fixed order, so that equal conventions have equal texts. */
export function conventionText({ entryForm: _, ...convention }: FileConvention): string {
  const inOrder = (_key: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return JSON.stringify(convention, inOrder);
}
