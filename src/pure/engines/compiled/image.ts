// A heap image: what the start of the heap holds when a run begins. That is the program's constants, and then the arguments
// of its form. The constants' words are known before the run, so the compiler writes them into the code. The collector
// never frees any part of the image.
import { type Atom, isAtom, type Pair, type SExpr } from "../../../core/data/sexpr.js";
import { isNumeral } from "../../../core/text/cursor.js";
import { type Box, boxWord, integerOf, isSmall, SYMBOLS, type Word, ZERO } from "./words.js";

export class Image {
  constructor(
    private readonly hasIntegers: boolean,
    /** The pair that each cell was made from. The cell at address 0 is never used, so that 0 can mean no cell. */
    readonly pairs: (Pair | undefined)[] = [undefined],
    /** The car and the cdr of each cell. */
    readonly halves: Word[] = [0, 0],
    /** The name of each symbol. The first symbol is `UNBOUND`. */
    readonly names: Atom[] = [""],
    readonly boxes: Box[] = [],
    private readonly atoms = new Map<Atom, Word>(),
  ) {}

  /** An image to which one run can add its arguments. */
  copy(): Image {
    const { hasIntegers, pairs, halves, names, boxes, atoms } = this;
    return new Image(hasIntegers, [...pairs], [...halves], [...names], [...boxes], new Map(atoms));
  }

  /** Adds an S-expression. The cells of a list lie side by side, so that a walk along it reads memory in order. */
  add(x: SExpr): Word {
    if (isAtom(x)) return this.atom(x);
    const { pairs, halves } = this;
    const first = halves.length;
    let rest: SExpr = x;
    for (; !isAtom(rest); rest = rest.cdr) {
      pairs.push(rest);
      halves.push(0, halves.length + 2);
    }
    const end = halves.length;
    halves[end - 1] = this.atom(rest);
    for (let cell = first; cell < end; cell += 2) halves[cell] = this.add((pairs[cell >> 1] as Pair).car);
    return first;
  }

  addBox(box: Box): Word {
    return boxWord(box, this.boxes.push(box) - 1);
  }

  private atom(name: Atom): Word {
    let word = this.atoms.get(name);
    if (word === undefined) {
      word = this.hasIntegers && isNumeral(name) ? this.integer(name) : SYMBOLS + this.names.push(name) - 1;
      this.atoms.set(name, word);
    }
    return word;
  }

  private integer(numeral: Atom): Word {
    const n = integerOf(BigInt(numeral));
    return isSmall(n) ? ZERO + n : this.addBox(n);
  }
}
