// Alists and interpreters, kept by their hashes so that each is stored once however many records share it.
import { hashOf } from "../experiments/record.js";
import { readFile, updateFile, versionOf } from "./durable-file.js";
import type { OnWait } from "./lock.js";
import { textsFile } from "./schema.js";
import { Damage, damaged } from "./trouble.js";

type ByHash = Readonly<Record<string, string>>;

function refuseChanged(path: string, texts: ByHash): void {
  const changed = Object.entries(texts).find(([hash, text]) => hashOf(text) !== hash);
  if (changed) damaged(path, `the text ${changed[0]} has been changed`);
}

const readTexts = async (path: string): Promise<ByHash> => (await readFile(path, textsFile))?.texts ?? {};

export const verifyTexts = async (path: string): Promise<void> => refuseChanged(path, await readTexts(path));

/** Saving always goes to the disk, since texts that were saved earlier may have been removed while a server runs. */
export const saveTexts = (path: string, texts: readonly string[], onWait?: OnWait): Promise<void> =>
  updateFile(
    path,
    textsFile,
    () => ({ format: 1 as const, texts: {} }),
    (file) => {
      refuseChanged(path, file.texts);
      const missing = texts.filter((text) => !(hashOf(text) in file.texts));
      for (const text of missing) file.texts[hashOf(text)] = text;
      return missing.length > 0;
    },
    onWait,
  );

/** The texts read so far. Each version of a file is read once, even if it is damaged and every record needs it. */
export class TextReader {
  private readonly texts = new Map<string, string>();
  private readonly readings = new Map<string, { readonly version: string; readonly changed: Promise<string[]> }>();

  known(hash: string): string | undefined {
    return this.texts.get(hash);
  }

  async read(path: string, hash: string): Promise<string> {
    const version = versionOf(path);
    let reading = this.readings.get(path);
    if (reading?.version !== version) {
      reading = { version, changed: this.learn(path) };
      this.readings.set(path, reading);
    }
    const changed = await reading.changed.catch((error: unknown) => {
      // Damage lasts as long as the version does. Other trouble, such as too many open files, may pass.
      if (!(error instanceof Damage)) this.readings.delete(path);
      throw error;
    });
    const isChanged = changed.includes(hash);
    return this.known(hash) ?? damaged(path, isChanged ? `the text ${hash} has been changed` : "it lacks a text");
  }

  /** Takes in the sound texts of a file, and gives the hashes of the others. */
  private async learn(path: string): Promise<string[]> {
    const changed: string[] = [];
    for (const [hash, text] of Object.entries(await readTexts(path))) {
      if (hashOf(text) !== hash) changed.push(hash);
      else if (!this.texts.has(hash)) this.texts.set(hash, text);
    }
    return changed;
  }
}
