// Suggests the name that was meant, by Levenshtein distance.
import { distance } from "fastest-levenshtein";

/** A short name is near to many others, so a name is allowed one edit for every three letters, and two at most. */
const LETTERS_PER_EDIT = 3;
const MOST_EDITS = 2;

/** A note that names the nearest of the candidates, if one is near enough to have been meant. */
export function didYouMean(name: string, candidates: readonly string[], spell: (name: string) => string): string[] {
  const tolerance = Math.min(MOST_EDITS, Math.floor(name.length / LETTERS_PER_EDIT));
  const isAnagram = (other: string): boolean => name.length > 3 && [...other].sort().join() === [...name].sort().join();
  const [nearest] = candidates
    .filter((other) => other !== name && (distance(name, other) <= tolerance || isAnagram(other)))
    .sort((a, b) => distance(name, a) - distance(name, b));
  return nearest === undefined ? [] : [`did you mean ${spell(nearest)}?`];
}

/** The name that `didYouMean` put forward in a message, if it did. */
export const nameMeantIn = (message: string): string | undefined => /did you mean (\S+)\?/.exec(message)?.[1];
