// What the menus call the bundled examples and interpreters. Each file says so itself, in a comment.
import type { Source } from "../src/core/text/source.js";
import { fileName } from "./words.js";

/** Such as `# example 1.3, First programs: Conditionals`, which is the third example of the first group. */
const EXAMPLE_COMMENT = /^[#;] example (\d+)\.(\d+), ([^:\n]+): (.+)$/m;
const WRONG_COMMENT = /^[#;] wrong on purpose\b/m;

function listingOf({ name, text }: Source) {
  const file = fileName(name);
  const comment = EXAMPLE_COMMENT.exec(text);
  if (!comment) return { file, title: file, group: "Others", groupRank: Number.MAX_SAFE_INTEGER, rank: 0 };
  const [, groupRank, rank, group = "", title = ""] = comment;
  return { file, title, group, groupRank: Number(groupRank), rank: Number(rank) };
}

/** Each example's file name, title and group, easiest first. */
export const listExamples = (programs: readonly Source[]) =>
  programs.map(listingOf).sort((a, b) => a.groupRank - b.groupRank || a.rank - b.rank);

/** An example's text without its comment for the menu. That is the file's last line, so the others keep their numbers. */
export const exampleText = ({ text }: Source): string => `${text.replace(EXAMPLE_COMMENT, "").trimEnd()}\n`;

export const interpreterLabel = ({ name, text }: Source): string =>
  WRONG_COMMENT.test(text) ? `${fileName(name)} (wrong on purpose)` : fileName(name);
