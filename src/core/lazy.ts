/** A function that computes its value once, when it is first wanted. */
export function lazy<T extends object | string>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
