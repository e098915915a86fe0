// From a request, or a stored question, to the forms of destructive Lisp that it asks about.

import type { Terminal } from "../../core/host.js";
import type { Loaded } from "../../core/language.js";
import { LawSubject } from "../../core/laws.js";
import { lazy } from "../../core/lazy.js";
import type { Request } from "../../core/request.js";
import type { Question, Subject } from "../../core/subject.js";
import { diagnostic, Reporter, refuse } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import { NOWHERE } from "../../core/text/source.js";
import { libraryFor, standardInterpreter } from "../translate/library.js";
import {
  type ExternalProgram,
  type InternalProgram,
  readForms,
  readInterpreter,
  readItems,
  readProgram,
} from "../translate/program.js";
import { fragmentOf, usageOf } from "../translate/usage.js";
import { Channel } from "./channel.js";
import { externalSubjects, type ProgramSetup } from "./external.js";
import { internalSubjects } from "./internal.js";

export function setupOf({ interpreter, entry, dialect, from }: Request, terminal?: Terminal): ProgramSetup {
  if (dialect !== undefined) refuse("destructive Lisp has no dialects", "leave the dialect out");
  if (from === "doublets")
    refuse(
      "doublets are pure LISP",
      hint("to read the external language", "from", "m"),
      hint("to read the internal one", "from", "s"),
    );
  const own = interpreter && readInterpreter({ ...interpreter, isBundled: false }, entry);
  return { interpreter: () => own ?? standardInterpreter(), channel: terminal && new Channel(terminal) };
}

export function readDestructive({ files, expressions, from }: Request): ExternalProgram | InternalProgram {
  const notation = from && (from === "s" ? "internal" : "external");
  return expressions.length > 0 ? readProgram(expressions, files, notation) : readProgram(files, [], notation);
}

export function loadDestructive(request: Request, terminal?: Terminal): Loaded {
  const setup = setupOf(request, terminal);
  const program = readDestructive(request);
  const { warnings } = program.reporter;
  if (program.notation === "internal") {
    const forms = [...program.context, ...program.forms].map(({ make }) => make());
    return {
      warnings,
      subjects: internalSubjects(program, request.library === false ? [] : libraryFor(forms), setup),
    };
  }
  const subjects = externalSubjects(program, setup);
  const laws = subjects.filter((subject) => subject instanceof LawSubject);
  const bodies = Array.from(program.definitions.values(), ({ body }) => body);
  if (subjects.length > 0 || bodies.length === 0 || terminal) return { warnings, subjects, laws };
  // With no form to carry it, a check would say nothing of the fragment.
  const message = `the definitions lie in the ${fragmentOf(usageOf(bodies, program.definitions))} language`;
  return { warnings: [...warnings, diagnostic("note", NOWHERE, message)], subjects };
}

export function recallDestructive(question: Question): Subject {
  const source = (name: "form" | "bindings" | "library" | "interpreter") => ({
    name: `<${name}>`,
    text: question[name],
  });
  const setup = { interpreter: lazy(() => readInterpreter(source("interpreter"))) };
  let subjects: Subject[];
  if (question.dialect === "internal") {
    const reporter = new Reporter();
    const read = (name: "form" | "bindings" | "library") => readForms(source(name), reporter);
    const program = { notation: "internal", context: read("bindings"), forms: read("form"), reporter } as const;
    const library = read("library").map(({ make }) => make());
    reporter.finish();
    subjects = internalSubjects(program, library, setup);
  } else subjects = externalSubjects(readItems([source("form")], [source("bindings")]), setup);
  const [subject, other] = subjects;
  if (!subject || other) throw new Error("the stored form is not one form");
  return Object.assign(subject, { expected: question.expected });
}
