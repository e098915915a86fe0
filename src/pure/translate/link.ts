// Completes a program's alist from the library.
import { atomsOf } from "../../core/data/sexpr.js";
import type { Binding, Fn, Form, Name } from "../syntax/tree.js";
import { namesIn, type Usage, usageOf, usedBothWays } from "./usage.js";

export interface Library {
  /** In the order in which they go on an alist. */
  names(): Name[];
  get(name: Name): Binding | undefined;
}

export const NO_LIBRARY: Library = { names: () => [], get: () => undefined };

export interface Linked {
  /** The program's own entries, then `borrowed`. */
  readonly alist: readonly Binding[];
  /** The library's entries that are reached, in the library's order. */
  readonly borrowed: readonly Binding[];
  /** The usage of the roots and of every entry that they reach. */
  readonly usages: readonly Usage[];
  /** The names of the entries that they reach. */
  readonly reached: ReadonlySet<Name>;
}

/** Makes the linker of one program. Forms that borrow the same entries get the same alist, so engines can cache by it. */
export function linker(own: readonly Binding[], library: Library): (roots: readonly (Form | Fn)[]) => Linked {
  const entries = new Map(own.map((entry) => [entry.name, entry]));
  const alists = new Map<string, Pick<Linked, "alist" | "borrowed">>();

  return (roots) => {
    const usages = roots.map(usageOf);
    const reached = new Set<Name>();
    const reach = (name: Name): void => {
      const entry = reached.has(name) ? undefined : (entries.get(name) ?? library.get(name));
      if (!entry) return;
      reached.add(name);
      usages.push(usageOf(entry));
    };
    // `reach` adds to `usages`, so each of these loops runs until nothing new is found.
    const reachFree = (): void => {
      for (const { freeFunctions, freeVariables } of usages) {
        for (const name of freeFunctions) reach(name);
        for (const name of freeVariables) if (entries.has(name)) reach(name);
      }
    };
    reachFree();
    // A free variable that some λ binds is that λ's, even if the library has a function of its name.
    const parameters = namesIn(usages, "parameters");
    for (const name of namesIn(usages, "freeVariables")) if (!parameters.has(name)) reach(name);
    reachFree();
    if (usedBothWays(usages) !== undefined) {
      // A program that is not nice may run its constants.
      for (const { constants, freeFunctions, freeVariables } of usages) {
        for (const name of [...freeFunctions, ...freeVariables]) reach(name);
        for (const value of constants) for (const atom of atomsOf(value)) reach(atom);
      }
    }

    const names = [...reached].filter((name) => !entries.has(name)).sort();
    let shared = alists.get(names.join(" "));
    if (!shared) {
      const borrowed =
        names.length > 0 ? library.names().flatMap((name) => (names.includes(name) && library.get(name)) || []) : [];
      shared = { alist: [...own, ...borrowed], borrowed };
      alists.set(names.join(" "), shared);
    }
    return { ...shared, usages, reached };
  };
}
