// Environments as the semantics has them: finite maps, extended without being changed.
import type { Name } from "../syntax/tree.js";

/** What a λ, label or μ has bound, with one link for each name. */
type Link<T> = { readonly name: Name; readonly value: T; readonly rest: Link<T> } | null;

/** Unlike an alist it drops a binding that is shadowed, so a lookup does not get slower as a recursion gets deeper. */
export class Environment<T> {
  constructor(
    private readonly outermost: ReadonlyMap<Name, T>,
    private readonly links: Link<T> = null,
  ) {}

  /** ρ(z) */
  get(name: Name): T | undefined {
    for (let link = this.links; link; link = link.rest) if (link.name === name) return link.value;
    return this.outermost.get(name);
  }

  /** ρ[v/z] */
  with(name: Name, value: T): Environment<T> {
    return new Environment(this.outermost, { name, value, rest: without(name, this.links) });
  }

  /** ρ[v₁/z₁]…[vₙ/zₙ], where the first of a repeated name wins. */
  withAll(names: readonly Name[], values: readonly T[]): Environment<T> {
    return values.reduceRight<Environment<T>>((extended, value, i) => extended.with(names[i] ?? "", value), this);
  }
}

function without<T>(name: Name, link: Link<T>): Link<T> {
  if (!link || link.name === name) return link?.rest ?? null;
  const rest = without(name, link.rest);
  return rest === link.rest ? link : { name: link.name, value: link.value, rest };
}
