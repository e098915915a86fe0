// The frame of the page, and which view each address shows.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useAddress } from "./address.js";
import { Heading } from "./parts/heading.js";
import { Equivalence } from "./views/equivalence.js";
import { Grading } from "./views/grade.js";
import { Playground, PlaygroundTrace } from "./views/playground.js";
import { Result, ResultTrace } from "./views/result.js";
import { Results } from "./views/results.js";

type View = (query: URLSearchParams, id: string) => ComponentChildren;

const VIEWS: readonly (readonly [path: RegExp, view: View])[] = [
  [/^\/(?:results\/?)?$/, (query) => <Results query={query} />],
  [/^\/results\/([^/]+)\/?$/, (_, id) => <Result id={id} />],
  [/^\/results\/([^/]+)\/trace\/?$/, (query, id) => <ResultTrace id={id} query={query} />],
  [/^\/playground\/?$/, (query) => <Playground query={query} />],
  [/^\/playground\/trace\/?$/, (query) => <PlaygroundTrace query={query} />],
  [/^\/grade\/?$/, () => <Grading />],
  [/^\/equiv\/?$/, (query) => <Equivalence query={query} />],
];

function viewAt({ pathname, searchParams }: URL): ComponentChildren {
  for (const [path, view] of VIEWS) {
    const match = path.exec(pathname);
    if (match) return view(searchParams, match[1] ?? "");
  }
  return (
    <div class="empty">
      <Heading title="Nothing here" />
      <p>
        This address is unbound. Try the <a href="/">results</a> or the <a href="/playground">playground</a>.
      </p>
    </div>
  );
}

export function App() {
  const address = useAddress();
  const { pathname, search } = address;
  const inPlayground = pathname.startsWith("/playground");
  const inEquivalence = pathname.startsWith("/equiv");

  // These links lead back to the text that was last worked on.
  const playground = useRef("/playground");
  if (pathname === "/playground") playground.current = pathname + search;
  const equivalence = useRef("/equiv");
  if (pathname === "/equiv") equivalence.current = pathname + search;

  // The link that was followed is gone, so the keyboard starts again from the top of the new view.
  const main = useRef<HTMLElement>(null);
  const place = `${pathname} ${address.searchParams.get("page")}`;
  const shown = useRef(place);
  useLayoutEffect(() => {
    // Typing a search also leaves the page of results, and must not be interrupted.
    const isTyping = document.activeElement instanceof HTMLInputElement;
    if (shown.current !== place && !isTyping) main.current?.focus({ preventScroll: true });
    shown.current = place;
  }, [place]);

  return (
    <>
      <header class="masthead">
        <a class="brand" href="/">
          eval<span>quote</span>
        </a>
        <nav aria-label="Views">
          <a href="/" aria-current={!inPlayground && !inEquivalence && pathname !== "/grade"}>
            Results
          </a>
          <a href={playground.current} aria-current={inPlayground}>
            Playground
          </a>
          <a href="/grade" aria-current={pathname === "/grade"}>
            Grade
          </a>
          <a href={equivalence.current} aria-current={inEquivalence}>
            Equivalence
          </a>
        </nav>
      </header>
      <main key={pathname} ref={main} tabIndex={-1}>
        {viewAt(address)}
      </main>
    </>
  );
}
