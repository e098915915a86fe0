// How numbers and names are written on the page.

export { counted, numeral } from "../src/syntax/words.js";

export const fileName = (path: string): string => path.replace(/^.*[\\/]/, "");

/** One file may have been checked by several paths. */
export const fileNames = (paths: readonly string[]): string[] => [...new Set(paths.map(fileName))];

export const clip = (text: string, most: number): string =>
  text.length <= most ? text : `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…`;

export const sentence = (text: string): string =>
  text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
