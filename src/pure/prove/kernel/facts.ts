// What is known in one case of a proof, kept by congruence closure over a union-find structure: which values are equal,
// which differ, and which calls have which values. From x = y, f(x) = u and f(y) = v it concludes u = v.
//
// Invariant: every value here stands for a finite S-expression, never for ⊥. So to record a call is to say that it
// ends.

/** The number of a symbolic value: an S-expression of which only some things are known. */
export type ValueId = number;

/** What a value is known to be: a named atom, a pair of two values, some atom (`true`), or anything (`undefined`). */
export type ValueShape = string | readonly [ValueId, ValueId] | true | undefined;

/** A call of a function, or of cons, has this value. */
export interface Fact {
  readonly fn: string;
  readonly args: readonly ValueId[];
  readonly value: ValueId;
}

/** The facts of one case. A question such as `isAtom` or `areSame` gives `undefined` if they do not decide it. */
export class Facts {
  /** A fact's number is its index here. */
  all: Fact[] = [];
  /** Whether the facts contradict each other, so that the case cannot arise. Once true, it stays true. */
  isAbsurd = false;
  /** Rises whenever anything is learnt, so that the search can tell whether a step made progress. */
  changes = 0;
  /** The union-find forest. A root is its own parent, and stands for all the values that are known to equal it. */
  private parents: ValueId[] = [];
  /** Up to date only for roots, as is `uses`. */
  private shapes: ValueShape[] = [];
  /** For each value, the facts that have it as an argument. */
  private uses: (readonly number[])[] = [];
  /** The signature table: from a function and the roots of its arguments to the number of a fact. */
  private table = new Map<string, number>();
  private atoms = new Map<string, ValueId>();
  /** Pairs of values that are known to differ. */
  private apart: readonly (readonly [ValueId, ValueId])[] = [];

  /**
   * An independent copy. Invariant: `apart` and the lists in `uses` are replaced, never changed, so they may be shared.
   */
  copy(): Facts {
    const { all, parents, shapes, uses, table, atoms } = this;
    const parts = { all: [...all], parents: [...parents], shapes: [...shapes], uses: [...uses] };
    return Object.assign(new Facts(), this, parts, { table: new Map(table), atoms: new Map(atoms) });
  }

  /** A new value, of which nothing is known but its shape. */
  fresh(shape?: ValueShape): ValueId {
    this.shapes.push(shape);
    this.uses.push([]);
    return this.parents.push(this.parents.length) - 1;
  }

  /** The oldest of the values that are known to equal this one. */
  root(value: ValueId): ValueId {
    let root = value;
    while (this.parents[root] !== root) root = this.parents[root] as ValueId;
    return root;
  }

  shapeOf(value: ValueId): ValueShape {
    return this.shapes[this.root(value)];
  }

  /** Invariant: each name has one value. `areSame` relies on this when it takes two named roots to differ. */
  atom(name: string): ValueId {
    if (!this.atoms.has(name)) this.atoms.set(name, this.fresh(name));
    return this.atoms.get(name) as ValueId;
  }

  private keyOf(fn: string, args: readonly ValueId[]): string {
    let key = `${fn}\n`;
    for (const arg of args) key += ` ${this.root(arg)}`;
    return key;
  }

  /** The number of the fact about this call, if there is one. */
  find(fn: string, args: readonly ValueId[]): number | undefined {
    return this.table.get(this.keyOf(fn, args));
  }

  /**
   * The number of the fact about this call, which is added if it is new. The caller must know that the call has a
   * value.
   */
  add(fn: string, args: readonly ValueId[]): number {
    const known = this.find(fn, args);
    if (known !== undefined) return known;
    const number = this.all.length;
    const shape = fn === "cons" ? (args as [ValueId, ValueId]) : undefined;
    this.all.push({ fn, args, value: this.fresh(shape) });
    this.table.set(this.keyOf(fn, args), number);
    for (const arg of args) this.uses[this.root(arg)] = [...(this.uses[this.root(arg)] ?? []), number];
    this.changes++;
    return number;
  }

  /** The standard number of a fact: the one number shared by all facts whose calls are known to be the same. */
  standard(fact: number): number {
    const { fn, args } = this.all[fact] as Fact;
    return this.find(fn, args) as number;
  }

  valueOf(fact: number): ValueId {
    return (this.all[fact] as Fact).value;
  }

  isAtom(value: ValueId): boolean | undefined {
    const shape = this.shapeOf(value);
    return shape === undefined ? undefined : typeof shape !== "object";
  }

  areSame(x: ValueId, y: ValueId): boolean | undefined {
    const u = this.root(x);
    const v = this.root(y);
    if (u === v) return true;
    const uIsAtom = this.isAtom(u);
    const vIsAtom = this.isAtom(v);
    if (uIsAtom !== undefined && vIsAtom !== undefined && uIsAtom !== vIsAtom) return false;
    if (typeof this.shapes[u] === "string" && typeof this.shapes[v] === "string") return false;
    const isThis = (a: ValueId, b: ValueId): boolean => this.root(a) === u && this.root(b) === v;
    return this.apart.some(([a, b]) => isThis(a, b) || isThis(b, a)) ? false : undefined;
  }

  /** Adds that a value is an atom, or that it is a pair of two new values. */
  assumeAtom(value: ValueId, isAtom: boolean): void {
    if (this.isAtom(value) === isAtom) return;
    const witness = isAtom ? this.fresh(true) : this.valueOf(this.add("cons", [this.fresh(), this.fresh()]));
    this.merge(value, witness);
  }

  /** Adds that two values are equal, or that they differ. */
  assumeSame(x: ValueId, y: ValueId, areSame: boolean): void {
    const known = this.areSame(x, y);
    if (known !== undefined) this.isAbsurd ||= known !== areSame;
    else if (areSame) this.merge(x, y);
    else {
      this.apart = [...this.apart, [x, y]];
      this.changes++;
    }
  }

  /**
   * Unites two values, with the consequences: equal pairs have equal halves, and equal arguments give equal results.
   */
  private merge(x: ValueId, y: ValueId): void {
    const pending: [ValueId, ValueId][] = [[x, y]];
    for (let next = pending.pop(); next && !this.isAbsurd; next = pending.pop()) {
      const one = this.root(next[0]);
      const other = this.root(next[1]);
      if (one === other) continue;
      const kept = Math.min(one, other);
      const lost = Math.max(one, other);
      // The loop runs only while `isAbsurd` is false, so this assignment never forgets a contradiction.
      this.isAbsurd = this.areSame(kept, lost) === false;
      const keptShape = this.shapes[kept];
      const lostShape = this.shapes[lost];
      if (typeof keptShape === "object" && typeof lostShape === "object")
        pending.push([keptShape[0], lostShape[0]], [keptShape[1], lostShape[1]]);
      this.parents[lost] = kept;
      if (keptShape === undefined || keptShape === true) this.shapes[kept] = lostShape ?? keptShape;
      this.changes++;
      for (const number of this.uses[lost] ?? []) {
        const { fn, args, value } = this.all[number] as Fact;
        const congruent = this.find(fn, args);
        if (congruent === undefined) this.table.set(this.keyOf(fn, args), number);
        else pending.push([value, this.valueOf(congruent)]);
      }
      this.uses[kept] = [...(this.uses[kept] ?? []), ...(this.uses[lost] ?? [])];
      this.isAbsurd ||= this.containsItself(kept);
    }
  }

  /** The occurs check. No finite value is a part of itself, and `sizeOf` in descent.ts relies on that. */
  private containsItself(whole: ValueId): boolean {
    const parts = new Set([whole]);
    for (const part of parts) {
      const shape = this.shapes[part];
      for (const half of typeof shape === "object" ? shape : []) {
        if (this.root(half) === whole) return true;
        parts.add(this.root(half));
      }
    }
    return false;
  }
}
