import { type Command, Option } from "commander";
import { DEFAULT_CASES, DEFAULT_CELLS, type LimitOptions } from "../../core/request.js";
import { inWords } from "../../core/text/hints.js";
import { answerLines, type Equivalence, RELATIONS, type Relation } from "../../destructive/language.js";
import { readSource } from "../../host/files.js";
import { perform } from "../../host/workers.js";
import { asFlag } from "../hints.js";
import { acting, numberFor, repeated, timeoutFor, UNUSED, withJson, withLimits } from "../options.js";
import { paint, print, printJson, type Status, terminal } from "../output.js";

interface EquivFlags extends LimitOptions {
  readonly relation?: Relation;
  readonly defs?: readonly string[];
  readonly assume?: string;
  readonly cells?: number;
  readonly json?: boolean;
}

export function addEquiv(program: Command): void {
  const command = program
    .command("equiv")
    .summary("decide whether two destructive expressions are equivalent")
    .description(
      "Decide whether two expressions of destructive Lisp are equivalent in every memory. " +
        "With recursion, search small memories for a counterexample. Exits 1 unless every answer is `holds`.",
    )
    .argument("<left>", "an expression, such as 'car(cons(x, y))'")
    .argument("<right>", "another")
    .addOption(new Option("--relation <name>", "answer for this one only").choices(Object.keys(RELATIONS)))
    .option("--defs <file>", "definitions that they may call (repeatable)", repeated)
    .option("--assume <expr>", "consider only the memories in which this is true")
    .option(
      "--cells <n>",
      `with recursion, the largest memory to search (default: ${DEFAULT_CELLS})`,
      numberFor("cells"),
    );
  withLimits(withJson(command), {
    fuel: `the most cases for a relation, in place of steps (default: ${DEFAULT_CASES})`,
    timeout: timeoutFor("all the relations"),
    size: UNUSED,
  }).action(acting(equiv));
}

const COLOURS = { holds: "green", fails: "red", unknown: "yellow" } as const;

async function equiv(left: string, right: string, { defs = [], assume, ...flags }: EquivFlags): Promise<Status> {
  const request = {
    ...flags,
    left: { name: "<left>", text: left },
    right: { name: "<right>", text: right },
    assume: assume === undefined ? undefined : { name: "<--assume>", text: assume },
    defs: defs.map(readSource),
  };
  let status: Status = 0;
  let above = "";
  /** Details that repeat those of the relation above are left out. */
  const linesOf = (result: Equivalence): string[] => {
    const [summary, ...advice] = answerLines(result);
    const details = inWords(advice, asFlag);
    const isRepeat = above === summary + details.join();
    above = summary + details.join();
    const answer = summary.replace(result.answer, paint(COLOURS[result.answer], result.answer));
    return [
      `${RELATIONS[result.relation]} ${result.relation.padEnd(10)}  ${answer}`,
      ...(isRepeat ? [] : details.map((line) => `    ${line}`)),
    ];
  };
  for await (const results of perform("equiv", request, terminal)) {
    await (flags.json ? printJson(results) : print(results.flatMap(linesOf)));
    if (results.some(({ answer }) => answer !== "holds")) status = 1;
  }
  return status;
}
