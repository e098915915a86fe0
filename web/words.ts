// How names are written on the page.

export const fileName = (path: string): string => path.replace(/^.*[\\/]/, "");

/** One file may have been checked by several paths. */
export const fileNames = (paths: readonly string[]): string[] => [...new Set(paths.map(fileName))];

export const sentence = (text: string): string =>
  text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
