// What can be told about a source before it is parsed.
import { refuse } from "./diagnostic.js";
import type { Source, Span } from "./source.js";
import { MOST_BYTES } from "./source.js";

function evened(text: string): string {
  return (
    text
      .normalize("NFC")
      .replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
      // Text copied from a typeset page has look-alikes of the dot, of ~ and of λ, which would pass for letters.
      .replace(/[⋅∙•]/g, "·")
      .replace(/[∼˜]/g, "~")
      .replace(/𝜆|𝛌|𝝀/g, "λ")
      .replace(/[\u200b\u2060]|\cZ$/g, " ")
  );
}

/** Evens out line ends and spaces, and blanks what is meant for an editor or another reader. Places stay as they were. */
export function tidy(source: Source): Source {
  const { name, text } = source;
  if (text.length > MOST_BYTES) refuse(`${name} is larger than the limit of ${MOST_BYTES / 2 ** 20} MB for a source`);
  const blank = (part: string): string => part.replace(/[^\n]/g, " ");
  const even = evened(text).replace(/^\ufeff/, "");
  const marker = /^[^\n#;]*?#!m-expr\b/m.exec(even);
  const header = marker ? marker.index + marker[0].length : 0;
  const body = (blank(even.slice(0, header)) + even.slice(header)).replace(/^[ \t]*-\*-.*-\*-[ \t]*$/gm, blank);
  return { ...source, text: body };
}

/** What `evened` may change in length: a CRLF, a character with its accents or Hangul vowels, or any outside ASCII. */
const UNEVEN = /\r\n|.[\p{M}\u1160-\u11ff]+|\P{ASCII}/gsu;

/** For each offset in the tidied text, up to its end, the offset in `text`. A CRLF or a 𝜆 is shorter once it is tidied. */
export function offsetsBeforeTidying(text: string): number[] {
  const offsets: number[] = [];
  let next = text.startsWith("\ufeff") ? 1 : 0;
  for (const { 0: piece, index } of text.matchAll(UNEVEN)) {
    if (index < next) continue;
    while (next < index) offsets.push(next++);
    for (let left = evened(piece).length; left > 0; left--) offsets.push(index);
    next += piece.length;
  }
  while (next <= text.length) offsets.push(next++);
  return offsets;
}

/** The comments that start with `key:`, such as `# dialect: lenient`. A remark may follow the value, after punctuation. */
export function directives(source: Source, key: string): { value: string; span: Span }[] {
  const pattern = new RegExp(`[#;][^\\S\\n]*${key}[^\\S\\n]*:[^\\S\\n]*(\\w[\\w-]*(?:[ \\t,+]+\\w[\\w-]*)*)`, "dgi");
  return [...source.text.matchAll(pattern)].map(({ indices }) => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    return { value: source.text.slice(start, end), span: { source, start, end } };
  });
}

/** The first of `directives`. */
export const directive = (source: Source, key: string): { value: string; span: Span } | undefined =>
  directives(source, key)[0];
