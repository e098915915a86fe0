// How a message shows an exchange with a command. Of a long text it keeps the first lines and the last.
import { clip } from "../core/text/words.js";

const LINES_SHOWN = 12;
const LONGEST_LINE = 160;

/** The notes of a message that say what was sent, and what came back. */
export function exchangeNotes(sent: string, printed: string): string[] {
  const labelled = (label: string, text: string): string[] => {
    const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== "");
    const shown =
      lines.length > LINES_SHOWN ? [...lines.slice(0, LINES_SHOWN / 2), "…", ...lines.slice(-LINES_SHOWN / 2)] : lines;
    return shown.map((line) => `${label}: ${clip(line, LONGEST_LINE)}`);
  };
  return [...labelled("sent", sent), ...(printed === "" ? ["nothing came back"] : labelled("came back", printed))];
}
