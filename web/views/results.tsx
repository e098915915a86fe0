// The store: counts by verdict, filters, search and paging.

import type { Verdict } from "../../src/core/agreement.js";
import { counted, numeral } from "../../src/core/text/words.js";
import { amended, go } from "../address.js";
import { api, type Listing } from "../api.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { Heading } from "../parts/heading.js";
import { Link } from "../parts/link.js";
import { RecordList } from "../parts/record-list.js";
import { Badge, VERDICTS } from "../parts/verdict.js";
import { Awaited, Busy, Trouble } from "../parts/waiting.js";
import { FIRST_STEPS } from "../playground/draft.js";
import { useAnswer, useTask } from "../task.js";

function Counts({ counts, chosen }: { counts: Listing["counts"]; chosen: string | null }) {
  return (
    <nav class="counts" aria-label="Verdicts">
      {(Object.keys(VERDICTS) as Verdict[]).map((verdict) => (
        <Link
          key={verdict}
          class={`card count ${verdict}`}
          to={amended({ verdict: verdict === chosen ? undefined : verdict, page: undefined })}
          aria-current={verdict === chosen}
        >
          <b>{numeral(counts[verdict])}</b> <Badge verdict={verdict} />{" "}
          <small>
            {VERDICTS[verdict].meaning} {VERDICTS[verdict].forLaws}
          </small>
        </Link>
      ))}
    </nav>
  );
}

function Filter({ name, label, hint, query }: { name: string; label: string; hint: string; query: URLSearchParams }) {
  // The first letter makes an entry in the history, and the rest amend it.
  const search = (text: string): void =>
    go(amended({ [name]: text, page: undefined }), query.has(name) ? "replace" : "push");
  return (
    <label class="field">
      {label}
      <input
        type="search"
        placeholder={hint}
        spellcheck={false}
        maxLength={500}
        value={query.get(name) ?? ""}
        onInput={(event) => search(event.currentTarget.value)}
      />
    </label>
  );
}

function Pages({ page, pages }: Listing) {
  if (pages <= 1 || page > pages) return null;
  return (
    <nav class="pages" aria-label="Pages">
      <span>{page > 1 && <Link to={amended({ page: page === 2 ? undefined : page - 1 })}>← Newer</Link>}</span>
      <span class="quiet">
        Page {numeral(page)} of {numeral(pages)}
      </span>
      <span>{page < pages && <Link to={amended({ page: page + 1 })}>Older →</Link>}</span>
    </nav>
  );
}

function EmptyStore({ onFilled }: { onFilled: () => void }) {
  const filling = useTask<void>();
  const fill = (): void => filling.start(async (signal) => api.checkExamples?.(signal).then(onFilled));
  return (
    <div class="card empty">
      <p class="emblem" aria-hidden="true">
        ( )
      </p>
      <h2>Nothing has been checked yet</h2>
      <p>
        A check runs a form by every engine, then under eval written in itself, and stores whether the answers agree.
      </p>
      {filling.error && <Trouble error={filling.error} onRetry={fill} />}
      {filling.isBusy ? (
        <Busy>Checking the bundled programs…</Busy>
      ) : (
        <p class="actions">
          {api.checkExamples && (
            <button type="button" class="primary" onClick={fill}>
              Check the bundled programs
            </button>
          )}
          <Link class="button" to="/playground">
            Write your own
          </Link>
        </p>
      )}
    </div>
  );
}

export function Results({ query }: { query: URLSearchParams }) {
  const isFiltered = ["verdict", "q", "program", "page"].some((name) => query.get(name));
  const asked = String(query);
  const task = useAnswer(async (signal) => ({ ...(await api.results(asked, signal)), isFiltered }), [asked]);
  return (
    <>
      <div class="title">
        <Heading title="Results" />
        <Link class="button primary" to={FIRST_STEPS}>
          Watch eval run
        </Link>
      </div>
      <p class="quiet lead">
        Each result is an expression that was run in several ways to see whether the answers agree, or a law that was
        put to the test. If LISP is new to you, <Link to="/learn">start with the course</Link>.
      </p>
      <Awaited task={task} doing="Reading the store">
        {(listing) => (
          <>
            <Diagnostics items={listing.problems} />
            {listing.total === 0 && !listing.isFiltered ? (
              <EmptyStore onFilled={task.retry} />
            ) : (
              <>
                <Counts counts={listing.counts} chosen={query.get("verdict")} />
                <search class="toolbar filters">
                  <Filter name="q" label="Search" hint="form or value" query={query} />
                  <Filter name="program" label="Program" hint="file name" query={query} />
                  <p class="quiet">
                    <span role="status">{counted(listing.total, "result")}</span>{" "}
                    {isFiltered && (
                      <Link class="show-all" to="/">
                        Show all
                      </Link>
                    )}
                  </p>
                </search>
                {listing.items.length > 0 ? (
                  <RecordList items={listing.items} />
                ) : (
                  <p class="card empty">
                    {listing.total > 0 ? "The results end before this page." : "No result matches."}
                  </p>
                )}
                <Pages {...listing} />
              </>
            )}
          </>
        )}
      </Awaited>
    </>
  );
}
