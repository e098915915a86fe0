// What the browser remembers of each lesson: the learner's text, and whether it was ever right.

export interface Progress {
  readonly text?: string;
  readonly isDone?: boolean;
}

/** All pages on a disk share one storage, and so do the sites of one host. The path tells their courses apart. */
const keyOf = (name: string): string =>
  `evalquote lesson ${location.pathname.replace(/(?:learn(?:\/[^/]*)?\/?|index\.html)$/, "")} ${name}`;

export function progressOf(name: string): Progress {
  try {
    const { text, isDone } = JSON.parse(localStorage.getItem(keyOf(name)) ?? "{}");
    return { ...(typeof text === "string" && { text }), isDone: isDone === true };
  } catch {
    return {};
  }
}

export function record(name: string, change: Progress): void {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify({ ...progressOf(name), ...change }));
  } catch {
    // The storage is full or forbidden. The lesson still works, and is not remembered.
  }
}
