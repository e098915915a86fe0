import { expect, test } from "vitest";
import { csvHeading, csvRows } from "../../src/core/text/csv.js";

const COLUMNS = { text: (text) => text, steps: () => 7 };

test("plain CSV has no mark, and quotes only where it must", () => {
  const table = csvHeading(COLUMNS, "csv") + csvRows(COLUMNS, ["λ", "007", "a;=1", undefined], "csv");
  expect(table).toBe('text,steps\nλ,7\n007,7\n"a;=1",7\n,7\n');
});

test("for a spreadsheet there is a byte-order mark, and numbers stay numbers", () => {
  expect(csvHeading(COLUMNS, "excel") + csvRows(COLUMNS, ["λ"], "excel")).toBe('\ufeff"text","steps"\r\n"λ",7\r\n');
});

test.each([
  ["=1+1", "'=1+1"],
  ["a;=1+1", "a;'=1+1"],
  ["a; @B", "a;' @B"],
  ['a;"=1', `a;'""=1`],
  ["a\n-1", "a\n'-1"],
  ...["007", "1E5", "(1)", "1/2", "MAR1", "TRUE", "#N/A", "9 PM"].map((text) => [text, `'${text}`]),
  ...["cons[A; B]", "(A 1)", "E1", "T", "MAY"].map((text) => [text, text]),
])("for a spreadsheet, %j is written %j", (text, cell) => {
  expect(csvRows(COLUMNS, [text], "excel")).toBe(`"${cell}",7\r\n`);
});

test("for a spreadsheet, a text is cut to what a cell holds", () => {
  expect(csvRows(COLUMNS, ["A".repeat(40_000)], "excel")).toMatch(/^"A{31999}…",7\r\n$/);
});
