// The compiled engine: the denotational semantics turned into JavaScript functions. docs/performance.md says how.

import type { CallStack } from "../../../core/calls.js";
import type { SExpr } from "../../../core/data/sexpr.js";
import { lazy } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import { isStackOverflow, machine } from "../../../core/limits.js";
import { dialectName } from "../../syntax/dialect.js";
import type { Binding, Fn, Form, FunctionName } from "../../syntax/tree.js";
import type { Term } from "../../translate/program.js";
import type { Engine, Run } from "../run.js";
import { generate } from "./generate.js";
import { Heap } from "./heap.js";
import { Memos } from "./memos.js";
import { JsModule } from "./module.js";
import { Runtime } from "./runtime.js";
import type { Word } from "./words.js";

type Executable = (args: readonly SExpr[], meter: Meter) => SExpr;

/** A heap, and the code that was compiled for it. All the runs of a thread use one, and each empties it first. */
interface Workspace {
  readonly heap: Heap;
  readonly memos: Memos;
  /** A call of a name on constants, as every lifted form is, needs compiling only once for its alist. */
  readonly executables: WeakMap<readonly Binding[], Map<string, Executable>>;
}

const MOST_EXECUTABLES = 64;
/** A heap that a run has filled past this many words is not used again, so that its memory goes back to the system. */
const MOST_WORDS_KEPT = 2 ** 24;

let spare: Workspace | undefined;
let serial = 0;

function compile(
  { heap, memos }: Workspace,
  root: Form | Fn,
  arity: number,
  { alist, dialect }: Term,
  remembers: boolean,
  watcher?: CallStack<unknown>,
): Executable {
  const executable = (isOnHeap: boolean): Executable => {
    const runtime = new Runtime(heap, memos, dialect.extended, watcher);
    const module = new JsModule(root, alist, dialect, runtime, isOnHeap);
    // V8 specialises a function to its constants only while its text has been compiled just once. Hence the number.
    const source = `${module.source(arity, (compiled) => generate(module, compiled, remembers))}\n// ${serial++}`;
    const main = new Function("R", source)(runtime) as (...args: Word[]) => Word;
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

/** Without `remembers`, no result of a lookup is cached. */
export const compiled =
  (remembers = true): Engine =>
  (term, run) => {
    const { megabytes } = run.limits;
    const workspace = spare?.heap.suits(megabytes)
      ? spare
      : { heap: new Heap(megabytes), memos: new Memos(), executables: new WeakMap() };
    spare = undefined;
    try {
      return runIn(workspace, term, run, remembers);
    } finally {
      if (workspace.heap.end <= MOST_WORDS_KEPT) spare = workspace;
    }
  };

/** A call with more arguments than this is compiled whole, since each argument would be a JavaScript parameter. */
const MOST_ARGUMENTS = 16;

/** The parts of a form that calls a function of the alist on constants. Where such a form stands cannot matter. */
function callOnConstants({ form, alist }: Term): { fn: FunctionName; args: SExpr[] } | undefined {
  if (form.kind !== "call" || form.fn.kind !== "name" || form.args.length > MOST_ARGUMENTS) return undefined;
  const { fn } = form;
  const args = form.args.flatMap((arg) => (arg.kind === "constant" ? [arg.value] : []));
  const isDefined = alist.some(({ name, value }) => name === fn.name && value.kind !== "constant");
  return isDefined && args.length === form.args.length ? { fn, args } : undefined;
}

function runIn(workspace: Workspace, term: Term, run: Run, remembers: boolean): SExpr {
  if (run.watcher) return compile(workspace, term.form, 0, term, false, run.watcher)([], run);
  const call = callOnConstants(term);
  if (!call) return compile(workspace, term.form, 0, term, remembers)([], run);
  const known = workspace.executables.get(term.alist) ?? new Map<string, Executable>();
  if (known.size >= MOST_EXECUTABLES) known.clear();
  const key = [call.fn.name, call.args.length, dialectName(term.dialect), remembers].join(" ");
  const executable = known.get(key) ?? compile(workspace, call.fn, call.args.length, term, remembers);
  workspace.executables.set(term.alist, known.set(key, executable));
  return executable(call.args, run);
}
