// Holds a proved law against small memories. A run that goes too deep counts as undefined, so a loop is seen too.
import { memoised } from "../../../src/core/lazy.js";
import { usageOfComparison, usesBits } from "../../../src/destructive/translate/usage.js";
import { allMemories, judgeRuns, OPERATIONS, RELATIONS, type Run } from "../brute-force.js";
import { Dice } from "../pairs.js";

/** Far more than a run that ends can need on five cells. */
const [MOST_CALLS, MOST_DEPTH] = [1000, 50];

export function runOf(expr, definitions): Run {
  let [calls, heap] = [0, []];
  /** `names` are those of the places in `scope`. */
  function evaluate(e, names, scope, depth) {
    if (e.kind === "constant") return e.value;
    if (e.kind === "variable") return scope[names.lastIndexOf(e.name)];
    const values = [];
    for (let i = 0; i < (e.kind === "if" ? 1 : e.args.length); i++) {
      values.push(evaluate(e.args[i], names, scope, depth));
      if (values[i] === undefined) return undefined;
    }
    if (e.kind === "if") return evaluate(e.args[values[0] === "NIL" ? 2 : 1], names, scope, depth);
    if (e.kind === "seq") return values.at(-1);
    if (e.kind === "let")
      return evaluate(e.body, [...names, ...e.names.map(({ name }) => name)], [...scope, ...values], depth);
    if (e.kind === "operation") return operationOf(e.name)(heap, values[0], values[1]);
    if (++calls > MOST_CALLS || depth > MOST_DEPTH) return undefined;
    return evaluate(definitions.get(e.name).body, paramsOf(e.name), values, depth + 1);
  }
  const operationOf = memoised((name: string) => OPERATIONS[name.toLowerCase()]);
  const paramsOf = memoised((name) => definitions.get(name).params.map((param) => param.name));
  return (given, variables) => {
    [calls, heap] = [0, given];
    return evaluate(expr, Object.keys(variables), Object.values(variables), 0);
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

export function refutationOf({ variables, left, right, assumption, definitions }, relation) {
  const [l, r, assume] = [left, right, assumption].map((e) => e && runOf(e, definitions));
  const hasBits = usesBits(usageOfComparison({ left, right, assumption }, definitions));
  return refutation([...variables], relation, l, r, assume, hasBits);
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
