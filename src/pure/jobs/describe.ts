// The describe command, for an eval in a file: which Lisp it implements, with the probe that shows each finding.
import type { Host } from "../../core/host.js";
import { type DialectName, type LimitOptions, languageOf, limitsOf, type Request } from "../../core/request.js";
import { refuse } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";
import type { FileConvention } from "../conventions/convention.js";
import { locateEval } from "../conventions/locate.js";
import { type Grounds, groundsOf } from "../conventions/probing.js";
import { probeEval } from "../conventions/read-eval.js";
import { dialectName, parseDialect } from "../syntax/dialect.js";

export interface DescribeRequest extends LimitOptions, Pick<Request, "entry" | "borrow" | "dialect"> {
  readonly file: Source;
}

export interface FileDescription extends FileConvention, Grounds {
  readonly file: string;
  /** The dialect that it is written in. */
  readonly dialect: DialectName;
  /** The definition that was taken for its eval. */
  readonly entry: string;
}

export function describeFile(request: DescribeRequest, host: Host<FileDescription>): void {
  const { file, entry, borrow, dialect } = request;
  if (languageOf({ files: [file] }) !== "pure") refuse(`${file.name} is destructive Lisp, which cannot be described`);
  host.supervisor?.allow({ seconds: limitsOf(request).seconds });
  const options = { entry, borrow, ...(dialect !== undefined && { dialect: parseDialect(dialect) }) };
  const located = locateEval(file, options);
  const { foreign, evidence } = probeEval(located, options);
  const { convention } = foreign;
  host.emit({
    file: file.name,
    dialect: dialectName(located.interpreter.dialect),
    entry: convention.entryForm ?? located.entryPoint.name.toLowerCase(),
    ...convention,
    ...groundsOf(evidence),
  });
}
