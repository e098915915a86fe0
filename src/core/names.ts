// The one source of fresh names.

/**
 * Makes a function that gives its hint, or the hint with a number after it. It never gives one name twice, nor a name
 * that is `taken` or that `isReserved`.
 */
export function freshNames(
  taken: Iterable<string>,
  isReserved: (name: string) => boolean = () => false,
): (hint: string) => string {
  const used = new Set(taken);
  return (hint) => {
    const separator = /\d$/.test(hint) ? "-" : "";
    let name = hint;
    for (let n = 2; used.has(name) || isReserved(name); n++) name = `${hint}${separator}${n}`;
    used.add(name);
    return name;
  };
}
