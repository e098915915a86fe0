// How numbers are written in messages, on the terminal and on the page.

export const numeral = (n: number): string => n.toLocaleString("en");

/** "1 form", "2,000 forms" */
export const counted = (n: number, noun: string): string => `${numeral(n)} ${noun}${n === 1 ? "" : "s"}`;
