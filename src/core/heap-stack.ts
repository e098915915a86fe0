// A trampoline, for recursion that takes no stack: each call is a generator, which yields the calls that it wants made.
import { machine, Unfinished } from "./limits.js";

export type Activation<Value> = Generator<Activation<Value>, Value, Value>;

/** About what a call takes on a real stack, so that the depth limit is much the same either way. */
const BYTES_PER_CALL = 160;

export function runOnHeap<Value>(first: Activation<Value>): Value {
  const deepest = (machine.stackMb * 2 ** 20) / BYTES_PER_CALL;
  const waiting: Activation<Value>[] = [];
  let present = first;
  let next = first.next();
  for (;;) {
    if (next.done) {
      const caller = waiting.pop();
      if (!caller) return next.value;
      present = caller;
      next = present.next(next.value);
    } else {
      if (waiting.push(present) > deepest) throw new Unfinished("depth");
      present = next.value;
      next = present.next();
    }
  }
}
