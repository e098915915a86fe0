// The compiled engine: the denotational semantics turned into JavaScript functions. docs/performance.md says how.

import type { CallStack } from "../../../core/calls.js";
import type { SExpr } from "../../../core/data/sexpr.js";
import { lazy } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import { isStackOverflow, machine } from "../../../core/limits.js";
import { dialectName } from "../../syntax/dialect.js";
import type { Binding, Fn, Form } from "../../syntax/tree.js";
import type { Term } from "../../translate/program.js";
import type { Engine } from "../run.js";
import { generate } from "./generate.js";
import { JsModule } from "./module.js";
import { type Operand, Runtime } from "./runtime.js";

type Executable = (args: readonly SExpr[], meter: Meter) => SExpr;

let serial = 0;

function compile(
  root: Form | Fn,
  arity: number,
  { alist, dialect }: Term,
  remembers: boolean,
  watcher?: CallStack<unknown>,
): Executable {
  const executable = (isOnHeap: boolean): Executable => {
    const runtime = new Runtime(dialect.extended, watcher);
    const module = new JsModule(root, alist, dialect, runtime, isOnHeap);
    // V8 specialises a function to its constants only while its text has been compiled just once. Hence the number.
    const source = `${module.source(arity, (compiled) => generate(module, compiled, remembers))}\n// ${serial++}`;
    const main = new Function("R", source)(runtime) as (...args: Operand[]) => Operand;
    return (args, meter) => runtime.execute(main, args, meter);
  };
  // A watcher cannot start again.
  if (!machine.isSealed || watcher) return executable(machine.isSealed);
  const onStack = executable(false);
  const onHeap = lazy(() => executable(true));
  return (args, meter) => {
    try {
      return onStack(args, meter);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      return onHeap()(args, meter);
    }
  };
}

/** A call of a name on constants, as every lifted form is, needs compiling only once for its alist. */
const executables = new WeakMap<readonly Binding[], Map<string, Executable>>();
const MOST_EXECUTABLES = 64;

/** Without `remembers`, no result of a lookup is cached. */
export const compiled =
  (remembers = true): Engine =>
  (term, run) => {
    const { form, alist, dialect } = term;
    if (run.watcher) return compile(form, 0, term, false, run.watcher)([], run);
    const args = form.kind === "call" ? form.args.flatMap((arg) => (arg.kind === "constant" ? [arg.value] : [])) : [];
    // The form's own place must not matter, and it would if its function's name were what is wrong.
    const isCallee = ({ name, value }: Binding): boolean =>
      form.kind === "call" && form.fn.kind === "name" && name === form.fn.name && value.kind !== "constant";
    if (
      form.kind !== "call" ||
      form.fn.kind !== "name" ||
      !alist.some(isCallee) ||
      args.length < form.args.length ||
      args.length > 16
    ) {
      return compile(form, 0, term, remembers)([], run);
    }
    const known = executables.get(alist) ?? new Map<string, Executable>();
    if (known.size >= MOST_EXECUTABLES) known.clear();
    const key = [form.fn.name, args.length, dialectName(dialect), remembers].join(" ");
    const executable = known.get(key) ?? compile(form.fn, args.length, term, remembers);
    executables.set(alist, known.set(key, executable));
    return executable(args, run);
  };
