// The edit command. The editor itself is corpus/editor.dl; this reads its commands, and reports.
import { readOnly } from "../../destructive/datum.js";
import { compile } from "../../destructive/evaluator.js";
import { editorFunctions } from "../../destructive/library.js";
import { elementsOf, isCell, NIL, type Value } from "../../destructive/memory.js";
import { Stuck, sealed } from "../../destructive/operations.js";
import { brief, showUpTo } from "../../destructive/print.js";
import { call, constant } from "../../destructive/tree.js";
import { Meter, Unfinished } from "../../engines/limits.js";
import { diagnostic, fail, InputError, refuse } from "../../syntax/diagnostic.js";
import { tidy } from "../../syntax/preamble.js";
import type { Source } from "../../syntax/source.js";
import type { Host } from "../host.js";
import { type LimitOptions, limitsOf } from "../request.js";
import { explainUnfinished } from "../unfinished.js";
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
