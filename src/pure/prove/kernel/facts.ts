// What is known in one case of a proof: some values, which of them are equal, and which calls have which of them.
// Every value here is a finite S-expression, so nothing that is ⊥ ever gets in.

/** A value, by its number. */
export type ValueId = number;

/** An atom by name, a pair by its halves, or `true` for some atom. */
export type ValueShape = string | readonly [ValueId, ValueId] | true | undefined;

/** A call of a function, or of cons, has this value. */
export interface Fact {
  readonly fn: string;
  readonly args: readonly ValueId[];
  readonly value: ValueId;
}

export class Facts {
  all: Fact[] = [];
  /** Whether they contradict each other, so that the case cannot arise. */
  isAbsurd = false;
  /** How often anything has been learnt. */
  changes = 0;
  private parents: ValueId[] = [];
  private shapes: ValueShape[] = [];
  /** For each value, the facts that have it as an argument. */
  private uses: (readonly number[])[] = [];
  private table = new Map<string, number>();
  private atoms = new Map<string, ValueId>();
  private apart: readonly (readonly [ValueId, ValueId])[] = [];

  copy(): Facts {
    const { all, parents, shapes, uses, table, atoms } = this;
    const parts = { all: [...all], parents: [...parents], shapes: [...shapes], uses: [...uses] };
    return Object.assign(new Facts(), this, parts, { table: new Map(table), atoms: new Map(atoms) });
  }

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

  /** The same, for a call that has a value. */
  add(fn: string, args: readonly ValueId[]): number {
    const known = this.find(fn, args);
    if (known !== undefined) return known;
    const number =
      this.all.push({ fn, args, value: this.fresh(fn === "cons" ? (args as [ValueId, ValueId]) : undefined) }) - 1;
    this.table.set(this.keyOf(fn, args), number);
    for (const arg of args) this.uses[this.root(arg)] = [...(this.uses[this.root(arg)] ?? []), number];
    this.changes++;
    return number;
  }

  /** Facts whose calls have turned out to be the same have one number that stands for them. */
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
    const [u, v] = [this.root(x), this.root(y)];
    if (u === v) return true;
    const [p, q] = [this.isAtom(u), this.isAtom(v)];
    if (p !== undefined && q !== undefined && p !== q) return false;
    if (typeof this.shapes[u] === "string" && typeof this.shapes[v] === "string") return false;
    const isThis = (a: ValueId, b: ValueId): boolean => this.root(a) === u && this.root(b) === v;
    return this.apart.some(([a, b]) => isThis(a, b) || isThis(b, a)) ? false : undefined;
  }

  assumeAtom(value: ValueId, isAtom: boolean): void {
    if (this.isAtom(value) !== isAtom)
      this.merge(value, isAtom ? this.fresh(true) : this.valueOf(this.add("cons", [this.fresh(), this.fresh()])));
  }

  assumeSame(x: ValueId, y: ValueId, areSame: boolean): void {
    const known = this.areSame(x, y);
    if (known !== undefined) this.isAbsurd ||= known !== areSame;
    else if (areSame) this.merge(x, y);
    else {
      this.apart = [...this.apart, [x, y]];
      this.changes++;
    }
  }

  /** Equal pairs have equal halves, and a function gives one value for equal arguments. */
  private merge(x: ValueId, y: ValueId): void {
    const pending: [ValueId, ValueId][] = [[x, y]];
    for (let next = pending.pop(); next && !this.isAbsurd; next = pending.pop()) {
      const [one, other] = [this.root(next[0]), this.root(next[1])];
      if (one === other) continue;
      const [kept, lost] = one < other ? [one, other] : [other, one];
      this.isAbsurd = this.areSame(kept, lost) === false;
      const [mine, theirs] = [this.shapes[kept], this.shapes[lost]];
      if (typeof mine === "object" && typeof theirs === "object")
        pending.push([mine[0], theirs[0]], [mine[1], theirs[1]]);
      this.parents[lost] = kept;
      if (mine === undefined || mine === true) this.shapes[kept] = theirs ?? mine;
      this.changes++;
      for (const number of this.uses[lost] ?? []) {
        const { fn, args, value } = this.all[number] as Fact;
        const twin = this.find(fn, args);
        if (twin === undefined) this.table.set(this.keyOf(fn, args), number);
        else pending.push([value, this.valueOf(twin)]);
      }
      this.uses[kept] = [...(this.uses[kept] ?? []), ...(this.uses[lost] ?? [])];
      this.isAbsurd ||= this.isInside(kept);
    }
  }

  /** No finite value is a part of itself. */
  private isInside(whole: ValueId): boolean {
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
