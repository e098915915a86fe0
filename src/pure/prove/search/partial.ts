// Conjectures about functions that may have no value: that one call has a value if others do.

import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import type { Board } from "./board.js";
import { claimOf, keyOf, variablesIn } from "./claims.js";
import type { Generaliser } from "./generalise.js";
import type { Tester } from "./tester.js";
import type { Theory } from "./theory.js";

/** A value as far as its shape is known, but with a variable for each of `cuts`. */
function shaped(board: Board, value: ValueId, cuts: readonly ValueId[] = []): Expression {
  const [root, shape] = [board.facts.root(value), board.facts.shapeOf(value)];
  if (cuts.includes(root) || shape === undefined || shape === true) return root;
  return typeof shape === "string" ? shape : ["cons", shaped(board, shape[0], cuts), shaped(board, shape[1], cuts)];
}

function partsOf(board: Board, values: readonly ValueId[]): ValueId[] {
  const parts = new Set(values.map((value) => board.facts.root(value)));
  for (const part of parts) {
    const shape = board.facts.shapeOf(part);
    for (const half of typeof shape === "object" ? shape : []) parts.add(board.facts.root(half));
  }
  return [...parts];
}

/** That a call which is wanted does what some other does, whose arguments are made of the same values. */
export function counterparts(
  board: Board,
  fn: string,
  args: readonly ValueId[],
  theory: Theory,
  tester: Tester,
): Claim[] {
  const { facts } = board;
  const mine = partsOf(board, args);
  return board.calls().flatMap(([number, fact]) => {
    if (fact.fn === fn || !theory.isRecursive(fact.fn) || board.noteOf(number).depth > 3) return [];
    const [roots, theirs] = [[...args, ...fact.args].map((arg) => facts.root(arg)), partsOf(board, fact.args)];
    const cuts = mine.filter((part) => theirs.includes(part) && (roots.includes(part) || facts.isAtom(part) === false));
    const [had, wanted] = [fact.args, args].map((some) => some.map((arg) => shaped(board, arg, cuts))) as [
      Expression[],
      Expression[],
    ];
    const [given, needed] = [variablesIn(["", ...had]), variablesIn(["", ...wanted])];
    if (!needed.every((variable) => given.includes(variable)) || needed.length < given.length - 1) return [];
    const claim = claimOf([[[fact.fn, ...had], -1]], [[[fn, ...wanted], -1]]);
    return tester.passes(claim) ? [claim] : [];
  });
}

/** The stuck case itself, as a claim. */
export function subgoalOf(generaliser: Generaliser): Claim {
  const { board, waiting } = generaliser;
  const { present } = board;
  const written = (term: Expression): Expression => {
    const value = present.valueOf(term);
    if (value !== undefined) return shaped(board, value);
    return typeof term === "object" ? [term[0], ...term.slice(1).map(written)] : term;
  };
  const show = present.claim.show.map(([left, right]): Equality => [written(left), written(right)]);
  const calls = waiting
    .slice(0, 8)
    .map(({ fn, args, value }): Equality => [[fn, ...args.map((arg) => shaped(board, arg))], shaped(board, value)]);
  return claimOf([...calls, ...generaliser.typed([...show, ...calls].flat())], show);
}

/** Ways to put the same for the user. */
export function missingLemmas(generaliser: Generaliser): Claim[] {
  const [[x, y] = []] = generaliser.differences();
  if (x === undefined || y === undefined) return [subgoalOf(generaliser)];
  const [lefts, rights] = [x, y].map((value) =>
    generaliser.spellingsOf(value).map((each) => generaliser.termOf(each)),
  ) as [Expression[], Expression[]];
  return lefts.flatMap((left) =>
    rights.map((right) => {
      const conditions = generaliser
        .conditionsOn(variablesIn(["", left, right]), [])
        .filter(([term]) => ![left, right].map(keyOf).includes(keyOf(term)));
      return claimOf([...conditions, ...generaliser.typed([left, right, ...conditions.flat()])], [[left, right]]);
    }),
  );
}
