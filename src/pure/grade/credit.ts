// Partial credit: which features a submission was seen to get right. Credit needs positive evidence, since a fault in a
// basic feature, such as QUOTE, hides the faults of the features that need it.
import { type Feature, featureOf, type Tag } from "./features.js";

/** A fixed program that the submission was asked to run. */
export interface Trial {
  readonly tags: ReadonlySet<Tag>;
  readonly isRight: boolean;
}

/**
 * The features that work. Programs that use a faulty feature are set aside. A feature works if some of its programs are
 * left, and all of those were right. `rename` gives the name under which a feature is reported.
 */
export function workingFeatures(
  trials: readonly Trial[],
  faulty: readonly Feature[],
  rename: (feature: Feature) => string = String,
): string[] {
  const telling = trials.filter(({ tags }) => !faulty.some((feature) => tags.has(feature)));
  const nameOf = ({ tags }: Trial): string => rename(featureOf(tags));
  const doubtful = new Set([...faulty.map(rename), ...telling.filter(({ isRight }) => !isRight).map(nameOf)]);
  return [...new Set(telling.map(nameOf))].filter((name) => !doubtful.has(name));
}
