import { distance } from "fastest-levenshtein";

/** A note that names the nearest of the candidates, if one is near enough to have been meant. */
export function didYouMean(name: string, candidates: readonly string[], spell: (name: string) => string): string[] {
  const tolerance = name.length < 3 ? 0 : name.length < 6 ? 1 : 2;
  const isAnagram = (other: string): boolean => name.length > 3 && [...other].sort().join() === [...name].sort().join();
  const [nearest] = candidates
    .filter((other) => other !== name && (distance(name, other) <= tolerance || isAnagram(other)))
    .sort((a, b) => distance(name, a) - distance(name, b));
  return nearest === undefined ? [] : [`did you mean ${spell(nearest)}?`];
}
