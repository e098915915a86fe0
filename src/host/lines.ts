// An export can be far larger than a program may be, so it is read a line at a time. readline sets no limit on one.
import { createReadStream } from "node:fs";
import { refuse } from "../core/text/diagnostic.js";
import { errorCode, fileTrouble, SAMPLE_BYTES, unicodeEncoding } from "./files.js";

const MOST_LINE = 256 * 2 ** 20;

/** The lines of a file, or of standard input for `-`. */
export async function* linesOf(path: string): AsyncGenerator<string> {
  try {
    let line = "";
    for await (const piece of decoded(path === "-" ? process.stdin : createReadStream(path))) {
      const [first, ...others] = piece.split("\n");
      line += first;
      if (line.length > MOST_LINE) refuse(`${path} has a line longer than the limit of ${MOST_LINE / 2 ** 20} MB`);
      for (const next of others) {
        yield line;
        line = next;
      }
    }
    yield line;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    refuse(`${path} ${fileTrouble(error)}`);
  }
}

/** The first bytes are held back until there are enough to show the encoding. */
async function* decoded(pieces: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let start = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const piece of pieces) {
    if (decoder) {
      yield decoder.decode(piece, { stream: true });
      continue;
    }
    start = Buffer.concat([start, piece]);
    if (start.length < SAMPLE_BYTES) continue;
    decoder = new TextDecoder(unicodeEncoding(start));
    yield decoder.decode(start, { stream: true });
  }
  yield decoder ? decoder.decode() : new TextDecoder(unicodeEncoding(start)).decode(start);
}
