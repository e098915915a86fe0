// Holds a residual program, applied to constants, against the real level 1 on the same constants.
import { limitsOf } from "../../../src/core/request.js";
import { readPure } from "../../../src/pure/jobs/load.js";
import { subjectsIn } from "../../../src/pure/jobs/subject.js";
import { specialise } from "../../../src/pure/specialise/specialise.js";
import { showBindings, showNode } from "../../../src/pure/syntax/print-m.js";

export function read(text: string, interpreter?: string) {
  const request = {
    files: [{ name: "test", text }],
    expressions: [],
    interpreter: interpreter === undefined ? undefined : { name: "interpreter", text: interpreter },
  };
  const { program, setting } = readPure(request, true);
  return { term: subjectsIn(setting)(program.queries[0]).termAt(0), interpreter: setting.interpreter() };
}

export function residualText(text: string, source: string | undefined, options): string {
  const { term, interpreter } = read(text, source);
  const residual = specialise(term, interpreter, 1, limitsOf({}), options);
  if (typeof residual === "string") return residual;
  return showBindings(residual.alist, residual.dialect) + showNode(residual.form, residual.dialect);
}
