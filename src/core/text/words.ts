// How numbers and long texts are written in messages, on the terminal and on the page.

export const numeral = (n: number): string => n.toLocaleString("en");

/** "1 form", "2,000 forms" */
export const counted = (n: number, noun: string): string => `${numeral(n)} ${noun}${n === 1 ? "" : "s"}`;

/** `text`, cut with an ellipsis if it is longer than `width`. */
export const clip = (text: string, width: number): string =>
  text.length > width ? `${text.slice(0, width - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;

/** A form as a title. Only a derivation has several lines, and its first names it. */
export const headline = (form: string, width: number): string => clip(form.split("\n", 1)[0] ?? "", width);

const listed =
  (word: string) =>
  (items: readonly string[]): string =>
    items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : items.join("");

/** "a, b or c" */
export const oneOf = listed("or");

/** "a, b and c" */
export const allOf = listed("and");

export const sentence = (text: string): string =>
  text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
