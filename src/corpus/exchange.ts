// Records on their way out of a store, as CSV, and on their way in, as JSON Lines.
import { answerOf } from "../core/outcome.js";
import type { Columns } from "../core/text/csv.js";
import { type Diagnostic, InputError } from "../core/text/diagnostic.js";
import { clip } from "../core/text/words.js";
import { type CorpusRecord, idOf } from "../experiments/record.js";
import { exportedRecord, validate } from "./schema.js";
import { unpack } from "./store.js";

export const RECORD_COLUMNS: Columns<CorpusRecord> = {
  id: ({ id }) => id,
  verdict: ({ verdict }) => verdict,
  form: ({ form }) => form,
  expected: ({ expected }) => expected,
  answer: ({ runs: [referee] }) => referee && answerOf(referee),
  steps: ({ runs: [referee] }) => referee?.steps,
  language: ({ language }) => language,
  dialect: ({ dialect }) => dialect,
  programs: ({ programs }) => programs.join("; "),
  runs: ({ runs }) =>
    runs.map((run) => `${run.engine} at level ${run.level}: ${run.outcome} in ${run.steps} steps`).join("; "),
  explanation: ({ explanation }) => explanation,
};

const BATCH = 10_000;

/** The valid records of an export, in batches. Each line that is not one goes to `reject`. */
export async function* readExport(
  file: string,
  lines: AsyncIterable<string>,
  reject: (problem: Diagnostic) => void,
): AsyncGenerator<CorpusRecord[]> {
  let batch: CorpusRecord[] = [];
  let line = 0;
  // An export repeats a program's texts on every line. One copy of each is enough.
  const texts = new Map<string, string>();
  const shared = (text: string): string => texts.get(text) ?? (texts.set(text, text) && text);
  for await (const text of lines) {
    line++;
    if (text.trim() === "") continue;
    try {
      const record = parseRecord(text.trim());
      batch.push({ ...record, bindings: shared(record.bindings), interpreter: shared(record.interpreter) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const excerpt = clip(text, 100).replace(/\p{Cc}/gu, "\ufffd");
      const place = { file, line, column: 1, length: text.length, excerpt, marker: "^" };
      for (const problem of error.diagnostics) reject({ ...problem, place });
    }
    if (batch.length < BATCH) continue;
    yield batch;
    batch = [];
    texts.clear();
  }
  yield batch;
}

function parseRecord(text: string): CorpusRecord {
  const invalid = (fault: string): never => {
    const notes = ["import reads the JSON Lines that `corpus export` writes"];
    throw new InputError([{ severity: "error", message: `this line is not a record: ${fault}`, notes }]);
  };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    invalid("it is not whole JSON");
  }
  const fields = validate(exportedRecord, json, invalid);
  const record = unpack(fields, fields);
  return idOf(record) === record.id ? record : invalid("its question does not match its id");
}
