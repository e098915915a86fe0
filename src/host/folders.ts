// Which files of a folder are programs.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { refuse } from "../core/text/diagnostic.js";
import { errorCode } from "./files.js";

/** What is hidden, and what package managers, archivers and desktops leave behind. */
export const LITTER =
  /^\.|^(?:node_modules|__MACOSX|\$RECYCLE\.BIN|(?:eh)?thumbs\.db|desktop\.ini|Icon\r)$|:Zone\.Identifier$/i;
const BACKUP = /~$|^~\$|^#.*#$|\.(?:bak|backup|old|orig|rej|save(?:\.\d+)?|sw[op]|tmp)$/i;
const NOTES_AND_DATA = /\.(?:md|jsonl?|csv)$/i;

/** The programs in a folder at any depth, sorted. Any other path, or `-`, stands for itself. */
export function programsUnder(path: string): string[] {
  if (path === "-" || kindOf(path) !== "folder") return [path];
  const root = join(realpathSync(path), sep);
  const files: string[] = [];
  const seen = new Set<string>();
  // Links wait until last, so that a folder with two names goes by its own.
  const links: string[] = [];

  function walk(folder: string): void {
    const real = join(realpathSync(folder), sep);
    const leadsBack = seen.has(real) || (folder !== path && root.startsWith(real));
    if (leadsBack) return;
    seen.add(real);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (LITTER.test(entry.name)) continue;
      const inner = join(folder, entry.name);
      const kind = kindOf(inner);
      if (kind === "folder") entry.isSymbolicLink() ? links.push(inner) : enter(inner);
      else if (kind === "file" && !BACKUP.test(entry.name) && !NOTES_AND_DATA.test(entry.name)) files.push(inner);
    }
  }

  /** A folder that cannot be listed is given as a file, so that its reader says why and the others are still read. */
  function enter(folder: string): void {
    try {
      walk(folder);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      files.push(folder);
    }
  }

  enter(path);
  for (const link of links) enter(link);
  return files.length > 0 ? files.sort() : refuse(`${path} is a folder with no programs in it`);
}

/** `other` is a pipe, a device or a loop of links. What is out of reach counts as a file, which its reader reports. */
function kindOf(path: string): "folder" | "file" | "other" {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return "folder";
    return stats.isFile() ? "file" : "other";
  } catch (error) {
    return errorCode(error) === "ELOOP" ? "other" : "file";
  }
}
