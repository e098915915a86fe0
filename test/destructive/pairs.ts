// Seeded pairs of terms that are equivalent, or nearly so. Two random terms seldom are, so one is made from the other.
import { isVariable, type Pair, type Term, type Value } from "./brute-force.js";

export class Dice {
  constructor(private state: number) {}

  /** From 0 to n - 1, by a multiply-and-shift hash of a counter. */
  below(n: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const once = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return ((twice ^ (twice >>> 16)) >>> 0) % n;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}

/** A pair keeps to one theme, so that a few atoms are enough to tell its terms apart. P and Q are in no term. */
export interface Theme {
  readonly variables: string[];
  readonly operations: string[];
  readonly constants: Term[];
  readonly atoms: Value[];
}

const words = (text: string): string[] => text.split(" ");
const theme = (variables: string, operations: string, constants: Term[], atoms: Value[]): Theme => ({
  variables: words(variables),
  operations: words(`car cdr cons rplaca rplacd eq if seq let ${operations}`),
  constants,
  atoms,
});

export const THEMES = [
  theme("x y", "car cdr atom atom:eq and or not quote", ["A", "NIL"], ["NIL", "P", "A", "Q"]),
  theme("x y", "car cdr cons rplaca rplacd seq", ["A", "NIL"], ["P", "Q", "NIL", "A"]),
  theme("x y z", "car cdr rplaca rplacd seq atom", ["NIL"], ["P", "NIL"]),
  theme("x y", "int add1 add1 sub1 sub1 eq atom:eq if", [0n, 1n], [0n, 1n, "NIL", -1n, 2n]),
  theme("x y", "m m setm setm", [0n, 1n], [0n, 1n, "P"]),
  theme("x", "m f setm setf add1", [0n, 1n], [0n, 1n, "P"]),
];

const UNARY = words("car cdr atom int add1 sub1 m f not");
const DATA = ["(A)", "((A) A)", "(#1=(A) . #1#)", "#1=(A . #1#)", "#1=(A A . #1#)", "#1=(#1# . #1#)"];
const TWINS = [
  ["car", "cdr"],
  ["rplaca", "rplacd"],
  ["add1", "sub1"],
  ["eq", "atom:eq"],
  ["atom", "int"],
  ["and", "or"],
];

export function textOf(term: Term): string {
  if (typeof term !== "object") return String(term);
  const [head, ...args] = term;
  const [a, b, c] = args.map(textOf);
  return head === "quote"
    ? `'${a}`
    : head === "let"
      ? `let{${a} <- ${b}} ${c}`
      : `${head}(${args.map(textOf).join(", ")})`;
}

export function pairFrom(dice: Dice, { variables, operations, constants }: Theme): Pair {
  let names = 0;
  /** Evaluates `value` once, under a name that is used nowhere else. */
  const bind = (value: Term, body: (name: Term) => Term): Term => {
    const name = `t${names++}`;
    return ["let", name, value, body(name)];
  };
  const leaf = (scope = variables): Term => dice.pick(dice.below(4) ? scope : constants);
  const path = (most = 2): Term =>
    most === 0 || dice.below(2) ? dice.pick(variables) : [dice.pick(["car", "cdr"]), path(most - 1)];

  function random(depth: number, scope = variables): Term {
    if (depth <= 0) return leaf(scope);
    const head = dice.pick(operations);
    const part = (inner = scope): Term => random(depth - 1 - dice.below(2), inner);
    // The wrong kind of argument would leave the term undefined everywhere.
    const partLike = (heads: RegExp): Term => {
      const term = part();
      return typeof term === "object" && heads.test(term[0]) ? term : dice.pick(scope);
    };
    const integer = (): Term => partLike(/^(c.r|add1|sub1|m|f|if)$/);
    if (head === "quote") return [head, dice.pick(DATA)];
    if (head === "if") return [head, dice.below(2) ? ["eq", part(), part()] : part(), part(), part()];
    if (head === "let") {
      const name = dice.pick(["x", "u"]);
      return [head, name, part(), part([...scope, name, name])];
    }
    if (head === "add1" || head === "sub1") return [head, integer()];
    const first = /^(c.r|rplac.|set.|m|f)$/.test(head) ? partLike(/^(c.r|cons|rplac.|set.|let|quote)$/) : part();
    if (head.startsWith("set")) return [head, first, dice.below(2) ? dice.pick(constants) : integer()];
    return UNARY.includes(head) ? [head, first] : [head, first, part()];
  }

  /** A strongly isomorphic term, by one of the laws of 3.2 and 3.4. */
  function lawful(term: Term): Term {
    const ways: (() => Term)[] = [
      () =>
        dice.pick<Term>([
          ["car", ["cons", term, leaf()]],
          ["cdr", ["cons", leaf(), term]],
        ]),
      () => bind(term, (t) => ["if", ["eq", t, leaf()], t, t]),
      () => bind(term, (t) => ["if", ["atom", t], t, ["rplaca", t, ["car", t]]]),
    ];
    if (typeof term !== "object") return dice.pick(ways)();
    const [head, a, b, c] = term;
    const both = (body: (s: Term, t: Term) => Term) => () => bind(a, (s) => bind(b, (t) => body(s, t)));
    if (head === "if") ways.push(() => ["if", ["not", a], c, b]);
    if (head === "and") ways.push(() => ["if", a, b, "NIL"]);
    if (head === "seq") ways.push(() => bind(a, () => b));
    if (head === "eq") ways.push(both((s, t) => ["eq", t, s]));
    if (head === "eq")
      ways.push(
        both((s, t) => ["if", ["and", ["int", s], ["int", t]], ["eq", ["add1", s], ["add1", t]], ["eq", s, t]]),
      );
    if (head === "atom:eq") ways.push(both((s, t) => ["and", ["atom", t], ["eq", s, t]]));
    if (head === "cons") ways.push(both((s, t) => ["rplaca", ["cons", t, t], s]));
    if (head === "add1" || head === "sub1") ways.push(() => ["sub1", [head, ["add1", a]]]);
    if (/^(rplac|set)/.test(head)) ways.push(both((s, t) => ["seq", [head, s, 1n], ["seq", [head, s, t], s]]));
    return dice.pick(ways.slice(dice.below(2) && ways.length > 3 ? 3 : 0))();
  }

  function mutated(term: Term): Term {
    if (typeof term !== "object" || term[0] === "quote") return isVariable(term) && dice.below(2) ? path() : leaf();
    const [head, ...args] = term;
    if (head === "let") return ["seq", args[1], term];
    const twin = TWINS.find((twins) => twins.includes(head))?.find((other) => other !== head) ?? head;
    return dice.pick<Term>([[twin, ...args], [head, ...args.toReversed()], dice.pick(args)]);
  }

  function somewhere(term: Term, change: (part: Term) => Term): Term {
    if (typeof term !== "object" || term[0] === "quote" || dice.below(4) === 0) return change(term);
    const first = term[0] === "let" ? 2 : 1;
    const place = first + dice.below(term.length - first);
    return term.with(place, somewhere(term[place], change)) as unknown as Term;
  }

  /** Two terms that differ only in sharing, in an effect, or when two cells are one. */
  function nearLaw(): [Term, Term] {
    const write = (): Term => [
      dice.pick(operations.filter((name) => /^(rplac|set)/.test(name))),
      path(),
      random(dice.below(2)),
    ];
    const [p, q, e, v, w] = [path(), path(), random(dice.below(3)), write(), write()];
    const fresh: Term = ["cons", leaf(), leaf()];
    return dice.pick<[Term, Term]>([
      [["cons", fresh, fresh], bind(fresh, (t) => ["cons", t, t])],
      [p, ["if", ["atom", p], p, ["cons", ["car", p], ["cdr", p]]]],
      [bind(p, (t) => ["rplacd", ["rplaca", t, fresh[1]], fresh[2]]), ["seq", ["car", p], fresh]],
      [
        ["seq", v, ["seq", w, e]],
        ["seq", w, ["seq", v, e]],
      ],
      [
        ["seq", v, e],
        ["seq", ["car", v[1]], e],
      ],
      [
        ["seq", v, ["atom", e]],
        ["seq", ["seq", v, w], ["seq", ["car", w[1]], ["atom", e]]],
      ],
      [
        ["seq", ["rplaca", p, fresh], ["atom", e]],
        ["seq", ["rplaca", p, q], ["atom", e]],
      ],
      [bind(p, (t) => ["seq", v, ["cons", t, e]]), ["seq", v, ["cons", p, e]]],
      [
        ["seq", ["rplaca", p, ["cons", fresh, fresh]], e],
        ["seq", ["rplaca", p, bind(fresh, (t) => ["cons", t, t])], e],
      ],
      [
        ["if", ["eq", p, q], ["cdr", p], e],
        ["if", ["eq", p, q], ["cdr", q], e],
      ],
      [
        ["cons", p, q],
        ["cons", p, ["if", ["atom", q], q, ["cons", ["car", q], ["cdr", q]]]],
      ],
    ]);
  }

  const start = random(2 + dice.below(3));
  let [left, right] = dice.below(2) ? [start, start] : nearLaw();
  if (dice.below(3) === 0) {
    const [before, around] = [random(2), dice.pick(["seq", "cons"])];
    [left, right] = [left, right].map((term): Term => [around, before, term]);
  }
  for (let n = 1 + dice.below(3); n > 0; n--) right = somewhere(right, lawful);
  if (dice.below(3) === 0) right = somewhere(right, mutated);

  // Cells that must be there and must differ make the smallest counterexample larger.
  const [p, other] = [path(), path()];
  const q: Term = textOf(p) === textOf(other) ? ["car", p] : other;
  const apart: Term = ["and", ["seq", ["car", p], ["seq", ["car", q], "T"]], ["not", ["eq", p, q]]];
  const deeper: Term = ["cdr", textOf(p).length > textOf(q).length ? p : q];
  const three: Term = ["and", apart, ["not", ["or", ["atom", deeper], ["or", ["eq", deeper, p], ["eq", deeper, q]]]]];
  const [assumption] = dice.pick<Term[]>([[], [], [], [apart], [three], [["eq", p, q]], [random(2)]]);
  return { left, right, assumption };
}
