// The frame of the page, and which view each address shows.

import { type ComponentChildren, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { restoreScrolling, useAddress } from "./address.js";
import type { Api } from "./api.js";
import { connect } from "./api.js";
import { Course } from "./learn/course.js";
import { Heading } from "./parts/heading.js";
import { Link } from "./parts/link.js";
import { Equivalence } from "./views/equivalence.js";
import { Grading } from "./views/grade.js";
import { Embedded, Playground, PlaygroundTrace } from "./views/playground.js";
import { Result, ResultTrace } from "./views/result.js";
import { Results } from "./views/results.js";

type RouteView = (query: URLSearchParams, id: string) => ComponentChildren;

const VIEWS: readonly (readonly [path: RegExp, view: RouteView])[] = [
  [/^\/(?:results\/?)?$/, (query) => <Results query={query} />],
  [/^\/results\/([^/]+)\/?$/, (_, id) => <Result id={id} />],
  [/^\/results\/([^/]+)\/trace\/?$/, (query, id) => <ResultTrace id={id} query={query} />],
  [/^\/playground\/?$/, (query) => <Playground query={query} />],
  [/^\/playground\/trace\/?$/, (query) => <PlaygroundTrace query={query} />],
  [/^\/learn(?:\/([^/]+))?\/?$/, (_, name) => <Course name={name} />],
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
        This address is unbound. Try the <Link to="/">results</Link> or the <Link to="/playground">playground</Link>.
      </p>
    </div>
  );
}

function App() {
  const address = useAddress();
  const { pathname, search } = address;
  const inPlayground = pathname.startsWith("/playground");
  const inCourse = pathname.startsWith("/learn");
  const inEquivalence = pathname.startsWith("/equiv");

  // These links lead back to the text that was last worked on.
  const playground = useRef("/playground");
  if (pathname === "/playground") playground.current = pathname + search.replace(/[?&]step$/, "");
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

  if (inPlayground && address.searchParams.has("embed"))
    return (
      <main>
        <Embedded query={address.searchParams} />
      </main>
    );

  return (
    <>
      <header class="masthead">
        <Link class="brand" to="/">
          eval<span>quote</span>
        </Link>
        <nav aria-label="Views">
          <Link to="/" aria-current={!inPlayground && !inCourse && !inEquivalence && pathname !== "/grade"}>
            Results
          </Link>
          <Link to={playground.current} aria-current={inPlayground}>
            Playground
          </Link>
          <Link to="/learn" aria-current={inCourse}>
            Learn
          </Link>
          <Link to="/grade" aria-current={pathname === "/grade"}>
            Grade
          </Link>
          <Link to={equivalence.current} aria-current={inEquivalence}>
            Equivalence
          </Link>
        </nav>
      </header>
      <main key={pathname} ref={main} tabIndex={-1}>
        {viewAt(address)}
      </main>
    </>
  );
}

export function start(host: Api): void {
  connect(host);
  restoreScrolling();
  render(<App />, document.body);
}
