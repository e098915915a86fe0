// The shapes of what is stored and imported. docs/corpus.md describes them.

import * as z from "zod/mini";
import { VERDICTS } from "../core/agreement.js";
import { hasConventionOrTower } from "../core/entry.js";
import type { Reasoning } from "../core/proof/answer.js";
import { DIALECTS, LANGUAGES } from "../core/request.js";
import type { CorpusRecord } from "../experiments/record.js";

/** The latest version of the store's files. A store with a higher one is refused. */
export const FORMAT = 3;
const format = z.literal([1, 2, 3]);
type Format = z.infer<typeof format>;

/**
 * The oldest format whose reader understands a record. A file has the least that its records need, so a store stays
 * open to an older release for as long as that release can run all that is in it.
 */
export function formatFor({
  dialect,
  interpreter,
  runs,
}: Pick<CorpusRecord, "dialect" | "interpreter" | "runs">): Format {
  if (hasConventionOrTower(interpreter)) return 3;
  const isExtended = dialect === "extended" || /^# (?:entry: |dialect: extended$)/m.test(interpreter);
  return isExtended || runs.some(({ proof }) => proof) ? 2 : 1;
}

const hash = z.string().check(z.regex(/^[0-9a-f]{32}$/));
const count = z.int().check(z.nonnegative());

const outline: z.ZodMiniType<Reasoning> = z.object({
  text: z.string(),
  change: z.exactOptional(z.tuple([count, count])),
  get parts() {
    return z.exactOptional(z.array(outline));
  },
});

const way = {
  engine: z.string(),
  level: count.check(z.lte(100)),
  steps: count,
  clock: z.exactOptional(count),
  ms: z.exactOptional(z.number()),
  proof: z.exactOptional(z.object({ outline: z.readonly(z.array(outline)), evidence: z.exactOptional(z.string()) })),
};

/** A run without its form, which the record has. */
const run = z.discriminatedUnion("outcome", [
  z.object({ ...way, outcome: z.literal("value"), value: z.string() }),
  z.object({ ...way, outcome: z.literal("undefined"), reason: z.string(), cause: z.string() }),
  z.object({
    ...way,
    outcome: z.literal("unfinished"),
    limit: z.enum(["fuel", "timeout", "depth", "memory", "clock", "size", "cells"]),
  }),
]);

const recordWith = <Text extends z.ZodMiniType>(text: Text) =>
  z.object({
    id: hash,
    language: z.enum(LANGUAGES),
    dialect: z.enum([...DIALECTS, "external", "internal", "law"]),
    fragment: z.exactOptional(z.enum(["pure", "pure+", "full"])),
    form: z.string(),
    expected: z.exactOptional(z.string()),
    verdict: z.enum(VERDICTS),
    explanation: z.exactOptional(z.string()),
    runs: z.array(run).check(z.minLength(1)),
    caveats: z.array(z.object({ allows: z.enum(["anything", "more-defined", "confusion", "steps"]), why: z.string() })),
    programs: z.array(z.string()),
    created: z.string().check(z.regex(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/)),
    bindings: text,
    library: text,
    interpreter: text,
  });

/** A line of an export holds its texts; a stored record holds their hashes. */
export const exportedRecord = recordWith(z.string());
const storedRecord = recordWith(hash);
export type StoredRecord = z.infer<typeof storedRecord>;

export const manifestFile = z.object({ format: z.int().check(z.positive()) });
export const recordsFile = z.object({ format, records: z.array(storedRecord) });
export const textsFile = z.object({ format, texts: z.record(hash, z.string()) });

/** `value` if it has the shape; otherwise `complain` is told what is wrong with it. */
export function validate<T>(schema: z.ZodMiniType<T>, value: unknown, complain: (fault: string) => never): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const path = result.error.issues[0]?.path.join(".");
  return complain(path ? `${path} is missing or has the wrong shape` : "it has the wrong shape");
}
