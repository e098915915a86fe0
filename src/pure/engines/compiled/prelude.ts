// The JavaScript that every generated module starts with. `R` is the module's `Runtime`.

/**
 * The typed arrays that generated code reads and writes. Each function first copies those that it uses into constants of
 * its own. Only then does V8 write an array's address and length into the machine code of a loop.
 */
export const ARRAYS = ["cars", "cdrs", "roots", "memos", "allowance", "ledger"] as const;

export const sharedArray = (name: (typeof ARRAYS)[number]): string => `$${name}`;

/**
 * V8 throws away optimised code that reaches a call which has never run. So the rare calls of `poll` and `refill` are each
 * made from one shared function, where they soon have run.
 */
export const PRELUDE = `
const { heap, allowance: $allowance, ledger: $ledger, poll, fail, deepest, tooDeep, runOnHeap, kept } = R;
const { constants, nodes, watcher, sexprOf, Callable, closeOver, calculate, isLess, integerIn, isString } = R;
const { cells: $cars, cdrs: $cdrs, roots: $roots, free, boxes } = heap;
const { table: $memos, plan, settle } = R.memos;
const check = () => { if ($allowance[0] < 0) poll(); };
const cons = (top, car, cdr) => {
  let cell = free[0];
  if (cell === free[1]) cell = heap.refill(top, car, cdr) | 0;
  free[0] = (cell + 2) | 0;
  $cars[cell] = car;
  $cdrs[cell] = cdr;
  return cell;
};`;
