// A record keeps its question in pieces. These functions put the question together again as a program that can be run.
import type { Display } from "../src/core/display.js";
import { hasConventionOrTower } from "../src/core/entry.js";
import { QUESTION_WRITERS } from "../src/experiments/languages.js";
import type { CorpusRecord } from "../src/experiments/record.js";
import { api, type PageProgram } from "./api.js";

/** The record's program as it is stored, without its interpreter. The form comes last. */
export function storedProgram(record: CorpusRecord): PageProgram {
  const { language } = record;
  return { language, ...QUESTION_WRITERS[language].program(record) };
}

export const displayOf = (record: CorpusRecord, signal: AbortSignal): Promise<Display> =>
  api.answer("translate", storedProgram(record), signal);

/** The record's program and interpreter, laid out to be read. As stored, each definition is one long line. */
export async function programOf(record: CorpusRecord, signal: AbortSignal): Promise<PageProgram> {
  const { language, from } = storedProgram(record);
  // A layout would lose the comments that give a convention or a mixed tower.
  if (hasConventionOrTower(record.interpreter)) {
    const { source } = await displayOf(record, signal);
    const reconciled = QUESTION_WRITERS[language].reconcile?.({ source, interpreter: record.interpreter });
    return { language, from, source, interpreter: record.interpreter, ...reconciled };
  }
  const [{ source }, interpreter] = await Promise.all([
    displayOf(record, signal),
    // A law is run by no interpreter.
    record.interpreter === "" ? undefined : api.answer("translate", { source: record.interpreter, language }, signal),
  ]);
  const reconciled = interpreter && QUESTION_WRITERS[language].reconcile?.({ source, interpreter: interpreter.source });
  return { language, from, source, interpreter: interpreter?.source, ...reconciled };
}
