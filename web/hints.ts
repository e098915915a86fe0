// How the page words a hint. It has no control for a limit, so it passes over those.
import type { Wording } from "../src/core/text/hints.js";

export const onThePage: Wording = ({ control, value }) => {
  switch (control) {
    case "dialect":
      return `choose ${value} under Dialect`;
    case "language":
      return `choose ${value} Lisp under Language`;
    case "entry":
      return `add the line "# entry: ${value}" to the interpreter`;
    case "defs":
      return "put them under Definitions";
    default:
      return undefined;
  }
};
