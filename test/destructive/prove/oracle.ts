// Holds a proved law against small memories. A run that goes too deep counts as undefined, so a loop is seen too.
import { memoised } from "../../../src/core/lazy.js";
import { allMemories, judgeRuns, OPERATIONS, RELATIONS, type Run } from "../brute-force.js";
import { Dice } from "../pairs.js";

/** Far more than a run that ends can need on five cells. */
const MOST_CALLS = 400;

export function runOf(expr, definitions): Run {
  return (heap, variables) => {
    let calls = 0;
    function evaluate(e, scope) {
      if (e.kind === "constant") return e.value;
      if (e.kind === "variable") return scope[e.name];
      const values = [];
      for (const arg of e.kind === "if" ? [e.args[0]] : e.args) {
        values.push(evaluate(arg, scope));
        if (values.at(-1) === undefined) return undefined;
      }
      const bound = (names) => Object.fromEntries(names.map(({ name }, i) => [name, values[i]]));
      if (e.kind === "if") return evaluate(e.args[values[0] === "NIL" ? 2 : 1], scope);
      if (e.kind === "seq") return values.at(-1);
      if (e.kind === "let") return evaluate(e.body, { ...scope, ...bound(e.names) });
      if (e.kind === "operation") return OPERATIONS[e.name.toLowerCase()](heap, values[0], values[1]);
      const { params, body } = definitions.get(e.name);
      return ++calls > MOST_CALLS ? undefined : evaluate(body, bound(params));
    }
    return evaluate(expr, variables);
  };
}

/** Up to five cells. Most are in lists, since few memories picked evenly would meet a `when`. */
function randomMemory(names: string[], hasBits: boolean, dice: Dice) {
  const cells = 1 + dice.below(5);
  const any = () => (dice.below(5) === 0 ? dice.pick(["NIL", "P"]) : dice.below(cells));
  const heap = Array.from({ length: cells }, (_, i) => [
    dice.below(3) === 0 ? any() : dice.pick(["NIL", "P", "Q"]),
    dice.pick([any(), "NIL", ...(i + 1 < cells ? [i + 1, i + 1] : [])]),
    hasBits ? dice.pick([0n, 0n, 1n]) : 0n,
    hasBits ? dice.pick([0n, 0n, 0n, 1n]) : 0n,
  ]).flat();
  return { variables: Object.fromEntries(names.map((name) => [name, any()])), heap };
}

const memoriesFor = memoised(([hasBits, ...variables]: [boolean, ...string[]]) => {
  const dice = new Dice(variables.length);
  return [
    ...[0, 1, 2, 3]
      .slice(0, Math.max(2, 6 - variables.length))
      .flatMap((cells) => allMemories(variables, cells, cells === 3 ? ["NIL"] : ["NIL", "P"], [])),
    ...Array.from({ length: 1500 }, () => randomMemory(variables, hasBits, dice)),
  ];
}, String);

/** A memory in which the runs are not so related: of all the smallest, and some that are larger. */
export function refutation(variables: string[], relation, left: Run, right: Run, assume?: Run, hasBits = false) {
  const isMet = judgeRuns(left, right, assume);
  return memoriesFor([hasBits, ...variables]).find((memory) => !isMet(memory)[RELATIONS.indexOf(relation)]);
}

/** The text with one word, after `from`, changed for another of its group. */
export function mutated(text: string, groups: readonly string[], dice: Dice, from = 0): string {
  const groupOf = (word) => groups.map((group) => group.split(" ")).find((words) => words.includes(word));
  const place = dice.pick(
    [...text.matchAll(/[\w:]+|[≡≃]/g)].filter((match) => match.index >= from && groupOf(match[0])),
  );
  const other = dice.pick(groupOf(place[0]).filter((word) => word !== place[0]));
  return text.slice(0, place.index) + other + text.slice(place.index + place[0].length);
}
