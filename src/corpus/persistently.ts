// Windows refuses to rename, remove or open a file for as long as a reader or a virus scanner has it.
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "../host/files.js";

const TRIES = 10;
const PAUSE_MS = 100;

/** Whether a refusal is of that kind. Unless it is of a rename, EACCES comes from permissions, which will not pass. */
export function mayPass(error: unknown): boolean {
  const code = errorCode(error);
  return code === "EPERM" || code === "EBUSY" || (code === "EACCES" && isOfRename(error));
}

export const isOfRename = (error: unknown): boolean =>
  error instanceof Error && "syscall" in error && error.syscall === "rename";

/** Does something to a file, and tries again for about a second if the refusal may pass. */
export async function persistently<T>(work: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (tries === TRIES || !mayPass(error)) throw error;
      await sleep(PAUSE_MS);
    }
  }
}
