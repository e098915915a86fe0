// Reads an eval as its author wrote it: finds the dialect of its text, its entry point and its convention.
//
// An eval that fits int's convention is taken as it is, after four probes. Another convention is taken only on positive
// evidence: something must work in that way which does not work in int's. A missing or broken feature is never evidence,
// so a faulty eval is still run as int is, and fails.
import { declaredEntry, refuseEntry } from "../../core/entry.js";
import type { Request } from "../../core/request.js";
import { atomNamed } from "../../core/text/cursor.js";
import { type Diagnostic, diagnostic, fail, InputError, orRefusal, refuse } from "../../core/text/diagnostic.js";
import { type Advice, hint } from "../../core/text/hints.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";
import { denotational } from "../engines/denotational.js";
import { type Dialect, dialectName } from "../syntax/dialect.js";
import { showNode, spell } from "../syntax/print-m.js";
import type { Binding, Form } from "../syntax/tree.js";
import type { InterpreterDefinitions } from "../translate/interpreter.js";
import { calledBy, likelyEntry, type OwnInterpreter, takesTwo } from "../translate/own-interpreter.js";
import { readProgram } from "../translate/program.js";
import { type Construct, ESSENTIALS, type FileConvention, SPELLINGS } from "./convention.js";
import { type EntryPoint, findEntryPoint, plainEntryPoint } from "./entry-point.js";
import { atomsQuotedIn, misfitWithInt, probeEnvironment, probeFile } from "./file-evaluator.js";
import { isInts } from "./foreign.js";
import type { Evidence } from "./probe.js";
import { ENTRY_FORM, isEntryForm, readingsOf, readText } from "./readings.js";
import { parseConvention } from "./schema.js";

export interface EvalOptions extends Pick<Request, "entry" | "borrow" | "convention"> {
  /** The dialect of the program that it is to run. An eval that fits int's convention in that dialect is read in it. */
  readonly programDialect?: Dialect;
  /** Overrides what the text says or shows. */
  readonly dialect?: Dialect;
}

export interface ReadEval {
  readonly interpreter: OwnInterpreter;
  /** What was guessed, or that no convention fits. */
  readonly messages: readonly Diagnostic[];
}

/** An eval with its dialect and its entry point settled. */
export interface Located {
  readonly definitions: InterpreterDefinitions;
  readonly entryPoint: EntryPoint;
  readonly interpreter: OwnInterpreter;
}

/** The definition that the user or the file names as its eval, or else the one called `eval`, if there is one. */
function namedEval(source: Source, { alist }: InterpreterDefinitions, entry: string | undefined): Binding | undefined {
  const defined = (name: string | undefined): Binding | undefined => alist.find((each) => each.name === name);
  if (entry === undefined) return defined(declaredEntry(source)) ?? defined("EVAL");
  return defined(isEntryForm(entry) ? ENTRY_FORM : atomNamed(entry));
}

/** The eval in one reading of its text. `score` says how much of an eval it showed itself to be. */
function locateIn(source: Source, definitions: InterpreterDefinitions, { entry, borrow }: EvalOptions) {
  const interpreterFor = (call: Form): OwnInterpreter => calledBy(definitions, call, borrow);
  const named = namedEval(source, definitions, entry);
  const likely = likelyEntry(definitions.own);
  if (!named && entry !== undefined) refuseEntry(source, spell(atomNamed(entry)), likely?.toLowerCase(), ADVICE);
  // A function called eval that is not one, such as a driver loop, gives way to a function that is.
  const isOpen = entry === undefined && !(named && takesTwo(named));
  const found =
    (named && findEntryPoint(definitions, named, interpreterFor)) ??
    (isOpen ? findEntryPoint(definitions, undefined, interpreterFor) : undefined);
  const fallback = named ?? definitions.own.find(({ name }) => name === likely);
  // To take a quotation, as `cadr` does, is no evidence of another way to be called.
  if (found && (found.score > 1 || !fallback || !takesTwo(fallback)))
    return { ...found, definitions, interpreter: interpreterFor(found.entryPoint.call) };
  if (!fallback) refuseEntry(source, "eval", undefined, ADVICE);
  if (!takesTwo(fallback))
    fail(
      fallback.span,
      `an interpreter's eval takes a form and an alist: ${spell(fallback.name)}[e; a]`,
      NO_OTHER_CALL,
    );
  const entryPoint = plainEntryPoint(fallback.name);
  return { entryPoint, score: found?.score ?? 0, definitions, interpreter: interpreterFor(entryPoint.call) };
}

const ADVICE = "an interpreter defines eval[e; a]; to replace only some of int, add the comment # extends: int";
const NO_OTHER_CALL = "no other usual way of calling it gave A for (QUOTE A)";

/** Finds the dialect and the entry point. Of the readings that the text allows, the narrowest of the best is taken. */
export function locateEval(source: Source, options: EvalOptions): Located {
  const located = readingsOf(source, options).map((each) => orRefusal(() => locateIn(source, each, options)));
  const [best] = located
    .flatMap((each) => (each instanceof InputError ? [] : [each]))
    .sort((a, b) => b.score - a.score);
  if (!best) throw located[0];
  return best;
}

export interface Description extends FileConvention {
  readonly evidence: readonly Evidence[];
}

/** What probing shows of an eval, with nothing assumed. */
export function describeEval({ definitions, entryPoint, interpreter }: Located, options: EvalOptions): Description {
  const { convention, evidence } = probeFile(interpreter);
  const withAlist = calledBy(definitions, entryPoint.callWithAlist, options.borrow);
  const environment = probeEnvironment(withAlist, convention.spelling.lambda);
  const atoms = atomsQuotedIn(interpreter);
  const makesEnvironment =
    showNode(entryPoint.call, interpreter.dialect) !== showNode(entryPoint.callWithAlist, interpreter.dialect);
  const isForm = entryPoint.name === ENTRY_FORM;
  const call = showNode(entryPoint.call, interpreter.dialect);
  return {
    ...convention,
    environment: environment?.shape ?? "other",
    // A form that the user gave makes the environment itself, so it is given none.
    call: isForm && !environment ? call.replace("; a]", "; NIL]") : call,
    ...(isForm && { entryForm: options.entry }),
    gordon: !makesEnvironment && !isForm && ["COND", "ATOM", "EQ"].every((atom) => atoms.has(atom)),
    evidence: [...evidence, ...(environment ? [environment.evidence] : [])],
  };
}

/** The constructs that can stand in for one of int's. */
const STAND_INS: Partial<Record<Construct, readonly Construct[]>> = {
  cond: ["if"],
  atom: ["atom", "pair", "list", "symbol"],
};

/** In words, each thing that works in this eval's own way and not in int's. */
function differencesFromInt(description: Description, { interpreter }: Located): string[] {
  const { spelling, environment, evidence, call } = description;
  const atoms = atomsQuotedIn(interpreter);
  // If the text has int's word and that does not work, then it is broken, whatever else works.
  const ownWords = ESSENTIALS.filter((each) => spelling[each] !== each && !atoms.has(each.toUpperCase())).flatMap(
    (each) => (STAND_INS[each] ?? [each]).flatMap((other) => spelling[other] ?? []).slice(0, 1),
  );
  const hasOwnShape = environment !== "pairs" && evidence.some(({ topic }) => topic === "environment");
  const shape = environment === "lists" ? "lists of two" : "frames";
  return [
    ...(/^[^[]+\[e; a\]$/.test(call) ? [] : [`it is called as ${description.entryForm ?? call}`]),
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

function withConvention(interpreter: OwnInterpreter, convention: FileConvention): OwnInterpreter {
  const { evidence: _, ...data } = convention as Description;
  return { ...interpreter, foreign: { convention: data, atoms: atomsQuotedIn(interpreter) } };
}

/** The eval as a convention file says that it is. Nothing is probed but its dialect. */
function readWithConvention(source: Source, given: Source, options: EvalOptions): OwnInterpreter {
  const convention = parseConvention(given);
  const { definitions } = locateEval(source, { ...options, entry: options.entry ?? convention.entryForm });
  const text = { name: `the call in ${given.name}`, text: convention.call };
  const [query] = readProgram([text], { from: "m", canonical: true, dialect: definitions.dialect }).queries;
  if (!query) refuse(`${text.name} is not a form`);
  const interpreter = calledBy(definitions, query.form, options.borrow);
  return withConvention(interpreter, convention.gordon ? completed(convention) : convention);
}

/** The eval in the program's dialect and int's convention, if it can be read so. */
function readAsInt(source: Source, options: EvalOptions): OwnInterpreter | undefined {
  const { programDialect, dialect, entry, borrow } = options;
  if ((programDialect ?? dialect) === undefined || isEntryForm(entry)) return undefined;
  const definitions = orRefusal(() => readText(source, options, programDialect));
  if (definitions instanceof InputError) return undefined;
  const named = namedEval(source, definitions, entry);
  return named && takesTwo(named) ? calledBy(definitions, plainEntryPoint(named.name).call, borrow) : undefined;
}

export function readEval(source: Source, options: EvalOptions): ReadEval {
  const { convention: given, programDialect } = options;
  if (given !== undefined && given !== "int")
    return { interpreter: readWithConvention(source, given, options), messages: [] };
  const asInt = readAsInt(source, options);
  if (asInt && (given === "int" || misfitWithInt(asInt, denotational) === undefined))
    return { interpreter: asInt, messages: [] };

  const located = locateEval(source, options);
  const { interpreter } = located;
  if (given === "int" && interpreter.entry !== located.entryPoint.name)
    refuse(`${source.name} is not called as eval[e; a] is, so it cannot be run in int's convention`);
  if (given === "int" && options.dialect) return { interpreter, messages: [] };
  const description = describeEval(located, options);
  const differences = given === "int" ? [] : differencesFromInt(description, located);
  const said = (severity: "note" | "warning", message: string, ...notes: Advice[]): Diagnostic => ({
    ...diagnostic(severity, NOWHERE, `${source.name} ${message}`, ...notes),
    once: true,
  });
  if (differences.length > 0) {
    const convention = description.gordon ? completed(description) : description;
    const advice = convention.lacks.includes("car")
      ? [hint("if its primitives are in an environment, to build one", "entry", "FORM")]
      : [];
    const note = said("note", `has a convention of its own: ${differences.join("; ")}`, ...advice);
    return { interpreter: withConvention(interpreter, convention), messages: [note] };
  }

  const misfit = misfitWithInt(interpreter, denotational);
  const isReadAlike =
    asInt !== undefined && (misfit !== undefined || dialectName(asInt.dialect) === dialectName(interpreter.dialect));
  const messages = [
    ...(options.entry === undefined && interpreter.entry !== "EVAL" && !declaredEntry(source)
      ? [said("note", `has no function called eval, so ${spell(interpreter.entry)} is taken for that`)]
      : []),
    ...(misfit === undefined || given === "int"
      ? []
      : [said("warning", "fits no convention that is known, so it is run in int's", misfit)]),
  ];
  if (isReadAlike && asInt.missing.length <= interpreter.missing.length) return { interpreter: asInt, messages };
  const expected = options.dialect ?? programDialect;
  if (expected && dialectName(expected) === dialectName(interpreter.dialect)) return { interpreter, messages };
  const convention = isInts(description) ? description : asInts(description);
  return { interpreter: withConvention(interpreter, convention), messages };
}
