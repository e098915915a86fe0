// Reads an eval as its author wrote it: finds the dialect of its text, its entry point and its convention.
//
// An eval that fits int's convention is taken as it is, after four probes. Another convention is taken only on positive
// evidence: something must work in that way which does not work in int's. A missing or broken feature is never evidence,
// so a faulty eval is still run as int is, and fails.
import { NIL } from "../../core/data/sexpr.js";
import { declaredEntry } from "../../core/entry.js";
import { type Diagnostic, diagnostic, InputError, orRefusal, refuse } from "../../core/text/diagnostic.js";
import { type Advice, hint } from "../../core/text/hints.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";
import { dialectName } from "../syntax/dialect.js";
import { showNode, spell } from "../syntax/print-m.js";
import { constant, substituted } from "../syntax/tree.js";
import { calledBy, type OwnInterpreter, plainlyCalled, takesTwo } from "../translate/own-interpreter.js";
import { type Construct, ESSENTIALS, type FileConvention, SPELLINGS } from "./convention.js";
import { plainEntryPoint } from "./entry-point.js";
import { atomsQuotedIn, misfitWithInt, probeEnvironment, probeFile } from "./file-evaluator.js";
import { type Foreign, isInts } from "./foreign.js";
import { type EvalOptions, type Located, locateEval, namedEval } from "./locate.js";
import type { Evidence } from "./probing.js";
import { ENTRY_FORM, isEntryForm, readText } from "./readings.js";
import { parseConvention, readCall } from "./schema.js";

interface ReadEval {
  readonly interpreter: OwnInterpreter;
  /** What was guessed, or that no convention fits. */
  readonly messages: readonly Diagnostic[];
}

/** What probing shows of an eval, with nothing assumed. */
interface ProbedEval {
  readonly foreign: Foreign;
  readonly evidence: readonly Evidence[];
}

export function probeEval({ definitions, entryPoint, interpreter }: Located, options: EvalOptions): ProbedEval {
  const probed = probeFile(interpreter);
  const withAlist = calledBy(definitions, entryPoint.callWithAlist, options.borrow);
  const environment = probeEnvironment(withAlist, probed.convention.spelling.lambda);
  const atoms = atomsQuotedIn(interpreter);
  const isForm = entryPoint.name === ENTRY_FORM;
  // A form that the user gave makes the environment itself, so it is given none.
  const call = isForm && !environment ? substituted(entryPoint.call, new Map([["A", constant(NIL)]])) : entryPoint.call;
  const convention = {
    ...probed.convention,
    environment: environment?.shape ?? "other",
    call: showNode(call, interpreter.dialect),
    ...(isForm && { entryForm: options.entry }),
    gordon: !entryPoint.makesEnvironment && !isForm && ["COND", "ATOM", "EQ"].every((atom) => atoms.has(atom)),
  };
  const evidence = [...probed.evidence, ...(environment ? [environment.evidence] : [])];
  return { foreign: { convention, call, atoms }, evidence };
}

/** The constructs that can stand in for one of int's. */
const STAND_INS: Partial<Record<Construct, readonly Construct[]>> = {
  cond: ["if"],
  atom: ["atom", "pair", "list", "symbol"],
};

/** In words, each thing that works in this eval's own way and not in int's. */
function differencesFromInt({ foreign: { convention, call, atoms }, evidence }: ProbedEval): string[] {
  const { spelling, environment } = convention;
  // If the text has int's word and that does not work, then it is broken, whatever else works.
  const ownWords = ESSENTIALS.filter((each) => spelling[each] !== each && !atoms.has(each.toUpperCase())).flatMap(
    (each) => (STAND_INS[each] ?? [each]).flatMap((other) => spelling[other] ?? []).slice(0, 1),
  );
  const hasOwnShape = environment !== "pairs" && evidence.some(({ topic }) => topic === "environment");
  const shape = environment === "lists" ? "lists of two" : "frames";
  return [
    ...(plainlyCalled(call) ? [] : [`it is called as ${convention.entryForm ?? convention.call}`]),
    ...(hasOwnShape ? [`its environment holds ${shape}`] : []),
    ...(ownWords.length > 0 ? [`it has ${allOf(ownWords)}`] : []),
  ];
}

/** An eval of Gordon's language is sent all of that language, so that what it lacks or gets wrong is seen to fail. */
function completed(convention: FileConvention): FileConvention {
  const { spelling, scope, passing } = convention;
  const missing = [...convention.lacks, ...(scope === "lexical" ? [] : ["label" as const])];
  return {
    ...convention,
    scope: scope === "unknown" ? "dynamic" : scope,
    passing: passing === "unknown" ? "quoted" : passing,
    spelling: { true: "'t", ...Object.fromEntries(missing.map((each) => [each, SPELLINGS[each][0]])), ...spelling },
    lacks: [],
    dottedPairs: true,
    curried: false,
  };
}

const INT_SPELLING = Object.fromEntries([...ESSENTIALS, "label"].map((each) => [each, each]));

/** int's convention, with the truth values and the other traits that probing showed. */
const asInts = (found: FileConvention): FileConvention => ({
  ...completed(found),
  spelling: { ...found.spelling, ...INT_SPELLING, true: "'t" },
  scope: "dynamic",
  passing: "quoted",
  environment: "pairs",
  gordon: true,
});

/** The interpreter with a convention of its own. */
function inOwnConvention(interpreter: OwnInterpreter, foreign: Foreign): OwnInterpreter {
  const { convention } = foreign;
  return { ...interpreter, foreign: convention.gordon ? { ...foreign, convention: completed(convention) } : foreign };
}

/** The interpreter in int's convention. If its dialect is not the program's, programs must be encoded for it all the same. */
function inIntsConvention(interpreter: OwnInterpreter, foreign: Foreign, options: EvalOptions): OwnInterpreter {
  const expected = options.dialect ?? options.programDialect;
  if (expected && dialectName(expected) === dialectName(interpreter.dialect)) return interpreter;
  return {
    ...interpreter,
    foreign: isInts(foreign) ? foreign : { ...foreign, convention: asInts(foreign.convention) },
  };
}

const said = (source: Source, severity: "note" | "warning", message: string, ...notes: Advice[]): Diagnostic => ({
  ...diagnostic(severity, NOWHERE, `${source.name} ${message}`, ...notes),
  once: true,
});

/** A note, if the entry point was guessed. */
function notesOnEntry(source: Source, { entry }: OwnInterpreter, options: EvalOptions): Diagnostic[] {
  if (options.entry !== undefined || entry === "EVAL" || declaredEntry(source)) return [];
  return [said(source, "note", `has no function called eval, so ${spell(entry)} is taken for that`)];
}

/** The eval in the program's dialect, called as `eval[e; a]` is, if it can be read so. Nothing is run. */
function readPlainly(source: Source, options: EvalOptions): Omit<Located, "entryPoint"> | undefined {
  const { programDialect, dialect, entry, borrow } = options;
  if ((programDialect ?? dialect) === undefined || isEntryForm(entry)) return undefined;
  const definitions = orRefusal(() => readText(source, options, programDialect));
  if (definitions instanceof InputError) return undefined;
  const named = namedEval(source, definitions, entry);
  if (!named || !takesTwo(named)) return undefined;
  return { definitions, interpreter: calledBy(definitions, plainEntryPoint(named.name).call, borrow) };
}

/** The eval as a convention file says that it is. Nothing is probed but its dialect. */
function readWithConvention(source: Source, given: Source, options: EvalOptions): ReadEval {
  const convention = parseConvention(given);
  const { definitions } = locateEval(source, { ...options, entry: options.entry ?? convention.entryForm });
  const call = readCall(convention, definitions.dialect, given.name);
  const interpreter = calledBy(definitions, call, options.borrow);
  const foreign = { convention, call, atoms: atomsQuotedIn(interpreter) };
  return { interpreter: inOwnConvention(interpreter, foreign), messages: [] };
}

/** The eval in int's convention, whether or not it fits that. */
function readAsInt(source: Source, options: EvalOptions): ReadEval {
  const plain = readPlainly(source, options);
  if (plain) return { interpreter: plain.interpreter, messages: [] };
  const located = locateEval(source, options);
  const { interpreter, entryPoint } = located;
  if (!plainlyCalled(entryPoint.call))
    refuse(`${source.name} is not called as eval[e; a] is, so it cannot be run in int's convention`);
  if (options.dialect) return { interpreter, messages: [] };
  return {
    interpreter: inIntsConvention(interpreter, probeEval(located, options).foreign, options),
    messages: notesOnEntry(source, interpreter, options),
  };
}

/** The eval in int's convention, unless probing gives evidence of another. */
function readByProbing(source: Source, options: EvalOptions): ReadEval {
  const plain = readPlainly(source, options);
  const plainMisfit = plain && misfitWithInt(plain.interpreter);
  if (plain && plainMisfit === undefined) return { interpreter: plain.interpreter, messages: [] };

  const located = locateEval(source, options, plain?.definitions);
  const { interpreter } = located;
  const probed = probeEval(located, options);
  const differences = differencesFromInt(probed);
  if (differences.length > 0) {
    const own = inOwnConvention(interpreter, probed.foreign);
    const advice = own.foreign?.convention.lacks.includes("car")
      ? [hint("if its primitives are in an environment, to build one", "entry", "FORM")]
      : [];
    const note = said(source, "note", `has a convention of its own: ${differences.join("; ")}`, ...advice);
    return { interpreter: own, messages: [note] };
  }

  const messages = notesOnEntry(source, interpreter, options);
  const misfit = located.definitions === plain?.definitions ? plainMisfit : misfitWithInt(interpreter);
  if (misfit !== undefined) {
    messages.push(said(source, "warning", "fits no convention that is known, so it is run in int's", misfit));
    // Another dialect does not make it work, so it stays in the program's, unless it lacks more functions there.
    if (plain && plain.interpreter.missing.length <= interpreter.missing.length)
      return { interpreter: plain.interpreter, messages };
  }
  return { interpreter: inIntsConvention(interpreter, probed.foreign, options), messages };
}

export function readEval(source: Source, options: EvalOptions): ReadEval {
  const { convention } = options;
  if (convention === undefined) return readByProbing(source, options);
  return convention === "int" ? readAsInt(source, options) : readWithConvention(source, convention, options);
}
