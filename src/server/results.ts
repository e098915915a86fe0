// The routes that read the store.

import { Router } from "express";
import * as z from "zod/mini";
import { VERDICTS } from "../core/agreement.js";
import { refuse } from "../core/text/diagnostic.js";
import { oneOf } from "../core/text/words.js";
import { Catalogue, recordIn } from "../corpus/catalogue.js";
import { validate } from "../corpus/schema.js";
import type { Store } from "../corpus/store.js";
import { withoutTexts } from "../experiments/record.js";
import { PAGE_SIZE, rangeOf } from "../experiments/shelf.js";

const listing = z.object({
  verdict: z.optional(z.enum(["", ...VERDICTS])),
  q: z.optional(z.string()),
  program: z.optional(z.string()),
  page: z.optional(z.string().check(z.regex(/^(?:[1-9]\d{0,8})?$/))),
});

/** A refusal names the parameter that is wrong, and speaks of no other. */
function listingIn(query: Readonly<Record<string, unknown>>): z.infer<typeof listing> {
  const repeated = Object.keys(listing.shape).find((name) => Array.isArray(query[name]));
  if (repeated) refuse(`${repeated} is given more than once, and takes one value`);
  return validate(listing, query, (fault) =>
    refuse(fault.startsWith("page") ? "page must be a whole number from 1" : `verdict must be ${oneOf(VERDICTS)}`),
  );
}

export function resultRoutes(store: Store, closed?: AbortSignal): Router {
  const catalogue = new Catalogue(store, closed);
  // Reading a large store takes seconds, so it starts now. Any trouble is met again by the first request.
  catalogue.select({}).catch(() => {});
  return Router()
    .get("/results", async (request, response) => {
      const { verdict, q, program, page: asked } = listingIn(request.query);
      const { entries, problems } = await catalogue.select({ text: q, program });
      const counts = { agree: 0, explained: 0, inconclusive: 0, disagree: 0 };
      for (const entry of entries) counts[entry.verdict]++;
      const chosen = verdict ? entries.filter((entry) => entry.verdict === verdict) : entries;
      const page = Number(asked || 1);
      const items = chosen
        .slice(...rangeOf(page, chosen.length))
        .reverse()
        .map(recordIn)
        .map(withoutTexts);
      response.json({
        total: chosen.length,
        items,
        page,
        pages: Math.ceil(chosen.length / PAGE_SIZE),
        counts,
        problems,
      });
    })
    .get("/results/:id", async (request, response) => {
      const record = await store.find(request.params.id);
      if (record) response.json(record);
      else response.status(404).json({ error: "no record has this id" });
    });
}
