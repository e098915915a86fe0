/** A function that computes its value once, when it is first wanted. */
export function lazy<T extends object | string>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

/** A function that computes its value once for each key. */
export function memoised<Arg, T>(
  compute: (arg: Arg) => T,
  keyOf: (arg: Arg) => unknown = (arg) => arg,
): (arg: Arg) => T {
  const known = new Map<unknown, T>();
  return (arg) => {
    const key = keyOf(arg);
    if (!known.has(key)) known.set(key, compute(arg));
    return known.get(key) as T;
  };
}
