// A record is one question and all that is known about it.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Caveat, Judgement, Verdict } from "../core/agreement.js";
import type { RunReport } from "../core/outcome.js";
import type { Question } from "../core/subject.js";

export interface CorpusRecord extends Question, Judgement {
  readonly id: string;
  /** The names of the programs that asked this question. */
  readonly programs: readonly string[];
  /** When it was first asked. */
  readonly created: string;
  readonly caveats: readonly Caveat[];
  readonly runs: readonly RunReport[];
}

/** Bounds the memory that remembered hashes take. */
const MOST_REMEMBERED = 64;
const recent = new Map<string, string>();

/** The first 128 bits of SHA-256. The forms of a program share its texts, so the last few hashes are remembered. */
export function hashOf(text: string): string {
  let hash = recent.get(text);
  if (hash === undefined) {
    hash = bytesToHex(sha256(utf8ToBytes(text)).subarray(0, 16));
    if (recent.size >= MOST_REMEMBERED) recent.clear();
    recent.set(text, hash);
  }
  return hash;
}

export function idOf({ language, dialect, form, expected, bindings, library, interpreter }: Question): string {
  const texts = [hashOf(bindings + library), hashOf(interpreter)];
  return hashOf(JSON.stringify([language, dialect, form, expected ?? null, ...texts]));
}

/** What `check` shows of a record: all but its texts and its history. */
export function summaryOf(record: CorpusRecord) {
  const { id, form, expected, language, dialect, fragment, verdict, runs, explanation } = record;
  return { id, form, expected, language, dialect, fragment, verdict, runs, explanation };
}

/** A record as lists show it: without the texts that it shares with others. */
export const withoutTexts = ({ bindings: _, library: __, interpreter: ___, ...rest }: CorpusRecord) => rest;

/** Which records to list. */
export interface Filter {
  readonly verdict?: Verdict | undefined;
  /** Part of a program's name. */
  readonly program?: string | undefined;
  /** Part of the id, the form, a value, the explanation or a program's name, in any case. */
  readonly text?: string | undefined;
}
