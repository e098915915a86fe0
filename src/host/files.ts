// From bytes to text: the one place that knows about encodings and line ends.
import { closeSync, openSync, readSync } from "node:fs";
import { fail, refuse } from "../core/text/diagnostic.js";
import type { Source } from "../core/text/source.js";
import { MOST_BYTES } from "../core/text/source.js";

/** Reads a file, or standard input for `-`. */
export function readSource(path: string): Source {
  const name = path === "-" ? "<stdin>" : path;
  const source = decodeSource(name, readBytes(path, name));
  if (source.text.trim() === "") refuse(`${name} is empty`);
  return source;
}

/** Reads in pieces, since a pipe or a device has no size to check beforehand. */
function readBytes(path: string, name: string): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    const file = path === "-" ? 0 : openSync(path, "r");
    try {
      for (let piece = readPiece(file); piece.length > 0 && size <= MOST_BYTES; piece = readPiece(file)) {
        pieces.push(piece);
        size += piece.length;
      }
    } finally {
      if (path !== "-") closeSync(file);
    }
  } catch (error) {
    const advice = errorCode(error) === "ENOENT" && /[[(]/.test(path) ? ["to give a program's text, use -e TEXT"] : [];
    refuse(`${name} ${fileTrouble(error)}`, ...advice);
  }
  if (size > MOST_BYTES) refuse(`${name} is larger than the limit of ${MOST_BYTES / 2 ** 20} MB for a source`);
  return Buffer.concat(pieces);
}

const scratch = Buffer.allocUnsafe(2 ** 16);

function readPiece(file: number): Buffer {
  for (;;) {
    try {
      return Buffer.from(scratch.subarray(0, readSync(file, scratch)));
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10); // a non-blocking pipe that is empty for now
    }
  }
}

/** The code of a system error, such as `ENOENT`. */
export const errorCode = (error: unknown): string | undefined =>
  error instanceof Error && "code" in error ? String(error.code) : undefined;

/** Why a file could not be read, in words that follow its name. */
export function fileTrouble(error: unknown): string {
  const known: Record<string, string> = {
    ENOENT: "does not exist: no such file",
    EISDIR: "is a folder, not a file",
    EACCES: "cannot be read: permission denied",
  };
  return known[errorCode(error) ?? ""] ?? `cannot be read: ${error instanceof Error ? error.message : error}`;
}

export const NOT_A_FOLDER = "part of that path is a file, not a folder";

export const WRITE_CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the file system is read-only",
  EACCES: "the folder is read-only (permission denied)",
  EPERM: "the folder is read-only (permission denied)",
  ENOTDIR: NOT_A_FOLDER,
  EEXIST: NOT_A_FOLDER,
  EISDIR: "it is a folder",
  ENOENT: "its folder does not exist",
};

/** Why a file could not be written. */
export const writeTrouble = (error: unknown): string =>
  WRITE_CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));

function decodeSource(name: string, bytes: Uint8Array): Source {
  const source = decode(name, bytes);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what marks a binary file
  if (/[\0-\x08\x0e-\x19\x1c-\x1f]/.test(source.text)) refuse(`${name} is a binary file, not text`);
  if (source.assumed) refuseDamagedUtf8(name, bytes);
  return source;
}

function decode(name: string, bytes: Uint8Array): Source {
  try {
    return { name, text: new TextDecoder(unicodeEncoding(bytes), { fatal: true }).decode(bytes) };
  } catch {
    // Without `stream`, Node 20 takes a shortcut that reads Windows-1252 as Latin-1.
    return { name, text: new TextDecoder("windows-1252").decode(bytes, { stream: true }), assumed: "Windows-1252" };
  }
}

/** One bad byte must not turn every λ and → of a UTF-8 file into letters. */
function refuseDamagedUtf8(name: string, bytes: Uint8Array): void {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  if (!/^\ufeff|[λμ\u2190-\u22ff⟶]/.test(text)) return;
  const start = text.indexOf("\ufffd");
  const span = { source: { name, text }, start, end: start + 1 };
  fail(span, "this byte is not UTF-8, though the rest of the file is", "retype the character, and save it as UTF-8");
}

export const SAMPLE_BYTES = 1024;

/** UTF-16 shows by its byte-order mark or, in text that is mostly ASCII, by a zero in every other byte. */
export function unicodeEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return "utf-16le";
  if (zeros(0) > sample.length / 4) return "utf-16be";
  return "utf-8";
}
