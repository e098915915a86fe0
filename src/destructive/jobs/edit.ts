// The edit command. The editor itself is corpus/editor.dl; this reads its commands, and reports.
import type { Host } from "../../core/host.js";
import { Meter, Unfinished } from "../../core/limits.js";
import { type LimitOptions, limitsOf } from "../../core/request.js";
import { diagnostic, fail, InputError, refuse } from "../../core/text/diagnostic.js";
import { tidy } from "../../core/text/preamble.js";
import type { Source } from "../../core/text/source.js";
import { explainUnfinished } from "../../core/unfinished.js";
import { readOnly } from "../data/datum.js";
import { elementsOf, isCell, NIL, type Value } from "../data/memory.js";
import { brief, showUpTo } from "../data/print.js";
import { compile } from "../engines/evaluator.js";
import { Stuck, sealed } from "../engines/operations.js";
import { call, constant } from "../syntax/tree.js";
import { editorFunctions } from "../translate/library.js";
import { Channel } from "./channel.js";

const LOST =
  "the editor has lost its place: a change to shared cells also changed a list that held the current expression";

export function editStructure(request: LimitOptions & { readonly source: Source }, host: Host<never>): void {
  const whole = readOnly(tidy(request.source));
  if (!isCell(whole)) refuse(`${brief(whole)} is an atom, and only a list can be edited`);
  const limits = limitsOf(request);
  const channel = new Channel(host);

  const editor = (name: string, ...args: Value[]): Value =>
    compile(
      call(
        `EDIT:${name}`,
        args.map((arg) => constant(arg)),
      ),
      editorFunctions(),
    )([], sealed(new Meter(limits)));
  let state = editor("START", whole);

  function print(value: Value): void {
    const { text, whole } = showUpTo(value, { limit: limits.size });
    if (whole) channel.write(text);
    else host.tell(explainUnfinished("size", 0, limits, channel.span));
  }

  function obey(command: Value): void {
    const refusal = editor("REFUSAL", state, command);
    if (refusal !== NIL) reject(command, refusal);
    editor("OBEY", state, command);
  }

  function reject(command: Value, refusal: Value): never {
    const reason = (elementsOf(refusal) ?? []).map((word) => brief(word).toLowerCase()).join(" ");
    fail(channel.span, `${brief(command, 30).toLowerCase()} is refused: ${reason}`);
  }

  for (;;) {
    try {
      // The end of the input counts as ok, so that no edit is lost.
      const command = channel.read("edit") ?? "OK";
      if (command === "OK") break;
      if (command === "PRINT") print(editor("CURRENT", state));
      else obey(command);
    } catch (error) {
      if (error instanceof Unfinished) host.tell(explainUnfinished(error.limit, 0, limits, channel.span));
      else if (error instanceof InputError) error.diagnostics.forEach(host.tell);
      else if (error instanceof Stuck) {
        state = editor("START", whole);
        host.tell(diagnostic("warning", channel.span, LOST, "the current expression is now the whole"));
      } else throw error;
    }
  }
  print(editor("WHOLE", state));
}
