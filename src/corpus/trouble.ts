// What can go wrong with the store itself, in words that name the file and say what to do.
import { type Diagnostic, diagnostic, InputError } from "../core/text/diagnostic.js";
import { type Advice, hint } from "../core/text/hints.js";
import { NOWHERE } from "../core/text/source.js";
import { errorCode, fileTrouble, NOT_A_FOLDER, WRITE_CAUSES } from "../host/files.js";
import { isOfRename, mayPass } from "./persistently.js";

/** The store is at fault, not the request. The command line shows it as any other refusal; the server answers 500. */
export class StoreError extends InputError {}

/** A file whose contents are wrong, as opposed to one that is out of reach or from a newer version. */
export class Damage extends StoreError {}

const error = (message: string, ...advice: Advice[]): Diagnostic[] => [
  diagnostic("error", NOWHERE, message, ...advice),
];

export function damaged(path: string, fault: string): never {
  const advice = "it is left as it is; restore it, or move it away to start it afresh";
  throw new Damage(error(`${path} is damaged: ${fault}`, advice));
}

export function tooNew(path: string, format: number, ours: number): never {
  throw new StoreError(
    error(`${path} has format ${format}, from a newer version of evalquote; this one reads format ${ours}`),
  );
}

export function unreadable(path: string, cause: unknown): never {
  const why = errorCode(cause) === "ENOTDIR" ? `cannot be read: ${NOT_A_FOLDER}` : fileTrouble(cause);
  throw new StoreError(error(`${path} ${why}`));
}

/** The store tries to make its folder first. */
const CAUSES: typeof WRITE_CAUSES = { ...WRITE_CAUSES, ENOENT: "its folder does not exist, and cannot be made" };

export function unwritable(path: string, cause: unknown): never {
  // A file is one string, and JSON.stringify throws a RangeError at about 512 MB.
  const code = errorCode(cause) ?? (cause instanceof RangeError ? "EFBIG" : undefined);
  if (code === undefined) throw cause;
  const isHeld = isOfRename(cause) && mayPass(cause);
  cannotWrite(path, isHeld ? "another program has it open, or it is protected" : (CAUSES[code] ?? code));
}

export function stillLocked(path: string, lock: string): never {
  cannotWrite(path, `another process has held the lock ${lock} for a minute`);
}

function cannotWrite(path: string, why: string): never {
  const advice = ["what was stored before is unchanged", hint("to store elsewhere", "corpus")];
  throw new StoreError(error(`cannot write ${path}: ${why}`, ...advice));
}

export function waitingFor(lock: string, isFromFuture: boolean): Diagnostic {
  const why = isFromFuture ? "is dated in the future" : "another writer holds";
  return diagnostic("note", NOWHERE, `waiting for the lock ${lock}, which ${why}`);
}

/** Runs `work`, and adds its refusal, if any, to `problems`. One damaged file must not hide the others. */
export async function tolerating(problems: Diagnostic[], work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.diagnostics.filter(({ message }) => !problems.some((known) => known.message === message)));
  }
}
