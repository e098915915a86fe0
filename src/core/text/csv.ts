// Tables as CSV: plain for scripts, or in the form that a spreadsheet opens without changing or running any text.
import { clip } from "./words.js";

export type CsvFormat = "csv" | "excel";

/** Each column's heading, and how to get its cell from a row. */
export type Columns<Row> = Readonly<Record<string, (row: Row) => string | number | undefined>>;

/** A spreadsheet runs a cell that starts with one of these as a formula, unless an apostrophe comes first. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** Where `;` parts the cells, our quotes are not seen, so a formula can also start inside our cell. */
const INNER_FORMULA = /[;\t\r\n](?=[\s"]*[=+\-@＝＋－＠])/g;

/** The only letters that a number, a date or a time can hold. */
const NUMBER_WORDS = /(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*|(?<=\d)(?:[et](?=[-+\d])| ?[ap]m?$)/gi;

/** Excel spills a cell of more than 32,767 characters into the next row. */
const MOST_IN_CELL = 32_000;

/** Whether a spreadsheet would make a value of it, as it makes 7 of `007`, −1 of `(1)` and a date of `MAR1`. */
const looksLikeValue = (text: string): boolean =>
  /^(?:true$|false$|#)/i.test(text) || (/\d/.test(text) && !/\p{L}/u.test(text.replace(NUMBER_WORDS, "")));

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function plainCell(value: string | number = ""): string {
  const text = FORMULA.test(String(value)) ? `'${value}` : String(value);
  return /[",;\r\n\t]/.test(text) ? quoted(text) : text;
}

function excelCell(value: string | number = ""): string {
  if (typeof value === "number") return String(value);
  const text = clip(value, MOST_IN_CELL);
  const guard = FORMULA.test(text) || looksLikeValue(text) ? "'" : "";
  return quoted(clip(guard + text.replace(INNER_FORMULA, "$&'"), MOST_IN_CELL));
}

const line = (cells: readonly (string | number | undefined)[], format: CsvFormat): string =>
  format === "excel" ? `${cells.map(excelCell).join(",")}\r\n` : `${cells.map(plainCell).join(",")}\n`;

/** The first line. Without a byte-order mark, Excel does not read UTF-8. */
export const csvHeading = <Row>(columns: Columns<Row>, format: CsvFormat): string =>
  (format === "excel" ? "\ufeff" : "") + line(Object.keys(columns), format);

/** The lines that follow the heading, each with its line end. A long table can be written a batch at a time. */
export function csvRows<Row>(columns: Columns<Row>, rows: readonly Row[], format: CsvFormat): string {
  const cellsOf = (row: Row) => Object.values(columns).map((column) => column(row));
  return rows.map((row) => line(cellsOf(row), format)).join("");
}
