// Holds a proved law against every small memory. A run that goes too deep counts as undefined, so a loop is seen too.
import { allMemories, judgeRuns, OPERATIONS, RELATIONS, type Run } from "../brute-force.js";
import type { Dice } from "../pairs.js";

/** Far more than a run that ends can need on three cells. */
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

/** A memory in which the runs are not so related, if a small one is. */
export function refutation(variables: string[], relation, left: Run, right: Run, assume?: Run) {
  const isMet = judgeRuns(left, right, assume);
  const sizes = variables.length > 2 ? [0, 1, 2] : [0, 1, 2, 3];
  return sizes
    .flatMap((cells) => allMemories(variables, cells, cells === 3 ? ["NIL"] : ["NIL", "P"], []))
    .find((memory) => !isMet(memory)[RELATIONS.indexOf(relation)]);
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
