// The URL says what is shown, so every view can be linked to, reloaded and gone back to.
import { useLayoutEffect, useState } from "preact/hooks";

type Parameters = Readonly<Record<string, string | number | undefined>>;

const CHANGE = "addresschange";

let isInFragment = false;

/** A site is one file wherever it lies, so its addresses follow the `#`. */
export function keepInFragment(): void {
  isInFragment = true;
}

/** What the browser calls an address such as `/results?page=2`. */
export const hrefOf = (address: string): string => (isInFragment ? `#${address}` : address);

/** The address that is shown. A shared program follows the `#` under either host, and opens in the playground. */
function present(): URL {
  const { hash, pathname, search } = location;
  const at = (address: string): URL => new URL(`http://page${address}`);
  if (/^#(?:\w+=[^&]*&)*source=/.test(hash))
    return at(`/playground?${hash.slice(1).replaceAll("+", "%2B").replaceAll("#", "%23")}`);
  if (!isInFragment) return at(pathname + search);
  return at(hash.startsWith("#/") ? hash.slice(1) : "/playground");
}

/** The link that opens the playground with these settings. */
export function linkTo(settings: Readonly<Record<string, string>>): string {
  // A bracket at the end of a link is often cut off when it is pasted.
  const escaped = (text: string): string =>
    new URLSearchParams({ text }).toString().slice("text=".length).replaceAll("+", "%20");
  const fields = Object.entries(settings).map(([name, text]) => `${name}=${escaped(text)}`);
  return new URL(`${isInFragment ? "" : "/"}#${fields.join("&")}`, location.href).href;
}

/** `replace` is for small moves, such as a step of a trace, that Back should not have to undo one by one. */
export function go(address: string, how: "push" | "replace" = "push"): void {
  const url = new URL(hrefOf(address), location.href);
  if (how === "replace" || url.href === location.href) history.replaceState(null, "", url);
  else {
    history.replaceState(scrollY, "");
    history.pushState(null, "", url);
  }
  dispatchEvent(new Event(CHANGE));
}

/** The present address with some parameters changed. One that is empty or undefined is dropped. */
export function amended(changes: Parameters): string {
  const url = present();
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
  const [address, setAddress] = useState(present);
  useLayoutEffect(() => {
    const stop = new AbortController();
    for (const type of [CHANGE, "popstate"]) addEventListener(type, () => setAddress(present()), stop);
    return () => stop.abort();
  }, []);
  return address;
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
