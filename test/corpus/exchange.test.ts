import { expect, test } from "vitest";
import { csvHeading, csvRows } from "../../src/core/text/csv.js";
import { RECORD_COLUMNS, readExport } from "../../src/corpus/exchange.js";
import { records } from "../support/experiments.js";

const [record] = records("car[(A B)]");
const CSV_HEADER = csvHeading(RECORD_COLUMNS, "csv");
const csvRow = (row) => csvRows(RECORD_COLUMNS, [row], "csv").slice(0, -1);

/** The cells of a row, as a spreadsheet reads them. */
const cellsOf = (row) =>
  Array.from(
    `${row},`.matchAll(/(?:"((?:[^"]|"")*)"|([^",]*)),/gy),
    ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
  );

test.each(["=1+1", "+A", "-A", "@SUM(A1)", "  =1", "\t=1", "\r=1", "＝1", '=A("b",c)'])(
  "the text %j cannot act as a formula in any CSV cell",
  (text) => {
    const runs = [{ ...record.runs[0], value: text }];
    const cells = cellsOf(csvRow({ ...record, form: text, expected: text, explanation: text, programs: [text], runs }));
    expect(cells).toHaveLength(CSV_HEADER.split(",").length);
    expect(cells.filter((cell) => cell === `'${text}`)).toHaveLength(5);
  },
);

test("commas, quotes and line ends stay within their cell", () => {
  const form = 'a,=b;"c"\n=d';
  expect(cellsOf(csvRow({ ...record, form })).slice(0, 4)).toEqual([record.id, "agree", form, ""]);
});

async function read(lines) {
  const [accepted, rejected] = [[], []];
  for await (const batch of readExport("in.jsonl", lines, (problem) => rejected.push(problem))) accepted.push(...batch);
  return { accepted, rejected };
}

test.each([
  ["half a line", JSON.stringify(record).slice(0, 50), "not whole JSON"],
  ["null", "null", "wrong shape"],
  ["a record without runs", JSON.stringify({ ...record, runs: [] }), "runs is missing"],
  ["an id that is a path", JSON.stringify({ ...record, id: "../../x" }), "id is missing"],
  ["a changed form", JSON.stringify({ ...record, form: "cdr[(A B)]" }), "does not match its id"],
  ["a changed interpreter", JSON.stringify({ ...record, interpreter: "" }), "does not match its id"],
])("%s is rejected with its line number, and the lines around it are read", async (_, line, why) => {
  const { accepted, rejected } = await read([`\ufeff${JSON.stringify(record)}\r`, "", line, JSON.stringify(record)]);
  expect(accepted).toEqual([record, record]);
  expect(rejected).toMatchObject([{ message: expect.stringContaining(why), place: { file: "in.jsonl", line: 3 } }]);
});
