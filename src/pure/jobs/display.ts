import { type Display, sideBySide } from "../../core/display.js";
import type { Host } from "../../core/host.js";
import type { Request } from "../../core/request.js";
import { layout, standingFor } from "../../core/text/layout.js";
import { dialectName } from "../syntax/dialect.js";
import { fileItemDoc, itemDoc, plainSpelling } from "../syntax/print-m.js";
import { sexprDoc } from "../syntax/print-s.js";
import type { Item, Law } from "../syntax/tree.js";
import { codeItem, type Origins } from "../translate/code.js";
import { readPure } from "./load.js";

export function displayPure(request: Request, host: Host<Display>): void {
  const { program, warnings } = readPure(request);
  const { items, dialect } = program;
  for (const warning of warnings) host.tell(warning);
  const both = (item: Item | Law): Display["items"][number] => {
    const origins: Origins = new Map();
    const coded = sexprDoc(codeItem(item, dialect, origins), origins);
    const s = item.kind === "query" ? standingFor(item.form, coded) : coded;
    return {
      kind: item.kind === "binding" ? "binding" : "form",
      ...sideBySide(itemDoc(item, plainSpelling(dialect)), s),
    };
  };
  const header = dialectName(dialect) === "strict" ? [] : [`# dialect: ${dialectName(dialect)}`];
  host.emit({
    items: items.map(both),
    source: [...header, ...items.map((item) => layout(fileItemDoc(item, dialect))), ""].join("\n"),
  });
}
