// Holds a residual program, applied to constants, against the real level 1 on the same constants.
import type fc from "fast-check";
import { showUpTo } from "../../../src/core/data/print.js";
import { limitsOf } from "../../../src/core/request.js";
import { denotational } from "../../../src/pure/engines/denotational.js";
import { runEngine } from "../../../src/pure/engines/run.js";
import { readPure } from "../../../src/pure/jobs/load.js";
import { subjectsIn } from "../../../src/pure/jobs/subject.js";
import type { TestProgram } from "../../../src/pure/random-testing/generate.js";
import { specialise } from "../../../src/pure/specialise/specialise.js";
import { showBindings, showNode } from "../../../src/pure/syntax/print-m.js";
import {
  type Binding,
  binding,
  type Form,
  mapBody,
  mapForm,
  type Name,
  renamed,
  variable,
} from "../../../src/pure/syntax/tree.js";
import { type Interpreter, lift } from "../../../src/pure/translate/interpreter.js";
import type { Term } from "../../../src/pure/translate/program.js";
import { usageOf } from "../../../src/pure/translate/usage.js";

export function read(text: string, interpreter?: string) {
  const request = {
    files: [{ name: "test", text }],
    expressions: [],
    interpreter: interpreter === undefined ? undefined : { name: "interpreter", text: interpreter },
  };
  const { program, context } = readPure(request, true);
  return { term: subjectsIn(context)(program.queries[0]).termAt(0), interpreter: context.interpreter() };
}

export function residualText(text: string, source: string | undefined, options): string {
  const { term, interpreter } = read(text, source);
  const residual = specialise(term, interpreter, 1, limitsOf({}), options);
  if (typeof residual === "string") return residual;
  return showBindings(residual.alist, residual.dialect) + showNode(residual.form, residual.dialect);
}

/** Names that the lenient dialect, the interpreters or the specialiser have a use for. */
const AWKWARD = "T F NIL A E X FN EVAL ASSOC V V2 G G2 X2 0 1 TOWER THE-FORM QUOTE".split(" ");
const ENOUGH = { ...limitsOf({}), fuel: 20_000 };

/** The program with some of its names exchanged for awkward ones. */
function awkward({ bindings, form }: TestProgram, random: fc.Random): TestProgram {
  const names = new Map<Name, Name>();
  const rename = (name: Name): Name => {
    if (!names.has(name)) names.set(name, random.nextBoolean() ? name : AWKWARD[random.nextInt(0, AWKWARD.length - 1)]);
    return names.get(name);
  };
  const all = bindings.map(({ name, value }) => binding(rename(name), renamed(value, rename)));
  const firsts = all.filter((entry) => all.find(({ name }) => name === entry.name) === entry);
  return { bindings: firsts, form: renamed(form, rename) };
}

/** The form with inputs in place of some constants, and the bindings that give the constants back. */
function opened(form: Form, random: fc.Random): { open: Form; given: Binding[] } {
  const { variables, functions } = usageOf(form);
  const free = AWKWARD.filter((name) => !variables.has(name) && !functions.has(name));
  const given: Binding[] = [];
  const inForm = (e: Form): Form => {
    if (e.kind !== "constant" || free.length === 0 || random.nextInt(0, 3) === 0)
      return mapForm(e, inForm, (fn) => mapBody(fn, inForm));
    const [name] = free.splice(random.nextInt(0, free.length - 1), 1);
    given.push(binding(name, e));
    return variable(name);
  };
  return { open: inForm(form), given };
}

function outcomeOf(term: Term, limits): string {
  const { outcome } = runEngine(denotational, term, limits);
  return outcome.kind === "value" ? showUpTo(outcome.value, 100_000).text : outcome.kind;
}

/**
 * The outcomes of the real level 1 and of the residual program, on one program. There are none if the real run is
 * unfinished or the specialiser gives up.
 */
export function bothWays(program: TestProgram, interpreter: Interpreter, quoted: boolean, random: fc.Random) {
  const { dialect } = interpreter;
  const { bindings, form } = random.nextBoolean() ? awkward(program, random) : program;
  const { open, given } = opened(form, random);
  const asRun = quoted ? { form, alist: bindings } : { form: open, alist: [...given, ...bindings] };
  const real = outcomeOf(lift({ ...asRun, dialect }, interpreter), ENOUGH);
  if (real === "unfinished") return undefined;
  const inputs = given.map(({ name }) => name);
  const residual = specialise({ form: open, alist: bindings, dialect }, interpreter, 1, ENOUGH, { inputs, quoted });
  if (typeof residual === "string") return undefined;
  const collapsed = outcomeOf({ ...residual, alist: [...given, ...residual.alist] }, ENOUGH);
  return { real, collapsed, text: showBindings([...given, ...bindings], dialect) + showNode(open, dialect) };
}
