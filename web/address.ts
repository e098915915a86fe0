// The URL says what is shown, so every view can be linked to, reloaded and gone back to.
import { useLayoutEffect, useState } from "preact/hooks";

type Parameters = Readonly<Record<string, string | number | undefined>>;

const CHANGE = "addresschange";

/** `replace` is for small moves, such as a step of a trace, that Back should not have to undo one by one. */
export function go(href: string, how: "push" | "replace" = "push"): void {
  const url = new URL(href, location.href);
  if (how === "replace" || url.href === location.href) history.replaceState(null, "", url);
  else {
    history.replaceState(scrollY, "");
    history.pushState(null, "", url);
  }
  dispatchEvent(new Event(CHANGE));
}

/** The present address with some parameters changed. One that is empty or undefined is dropped. */
export function amended(changes: Parameters): string {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined || value === "") url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  return url.pathname + url.search;
}

/** A whole number from the address, held within bounds, since anyone can type anything there. */
export function numberIn(query: URLSearchParams, name: string, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.trunc(Number(query.get(name))) || least));
}

export function useAddress(): URL {
  const [href, setHref] = useState(location.href);
  useLayoutEffect(() => {
    const stop = new AbortController();
    for (const type of [CHANGE, "popstate"]) addEventListener(type, () => setHref(location.href), stop);
    return () => stop.abort();
  }, []);
  return new URL(href);
}

/** Lets ordinary links change the view without a reload. A click that asks for a new tab is left to the browser. */
export function followLinks(): void {
  addEventListener("click", (event) => {
    const href = event.target instanceof Element ? event.target.closest("a")?.getAttribute("href") : undefined;
    if (!href?.startsWith("/") || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(href);
    scrollTo(0, 0);
  });
}

/** Back returns to the same place in a list. The browser's own attempt comes before the list has arrived. */
export function restoreScrolling(): void {
  let wanted: number | undefined;
  new ResizeObserver(() => {
    if (wanted === undefined || document.documentElement.scrollHeight < wanted + innerHeight) return;
    scrollTo(0, wanted);
    wanted = undefined;
  }).observe(document.body);
  addEventListener("popstate", ({ state }) => {
    wanted = typeof state === "number" ? state : undefined;
  });
  for (const type of [CHANGE, "wheel", "keydown", "pointerdown"])
    addEventListener(type, () => {
      wanted = undefined;
    });
}
