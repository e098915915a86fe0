import { writeFileSync } from "node:fs";
import type { Command } from "commander";
import type { Reasoning, Settled } from "../../core/proof/answer.js";
import { refuse } from "../../core/text/diagnostic.js";
import { counted } from "../../core/text/words.js";
import { certificatesOf, type ProveRequest } from "../../experiments/prove.js";
import { readSource, writeTrouble } from "../../host/files.js";
import { answerLaws } from "../../host/overtaking.js";
import { type ProgramFlags, requestFrom } from "../inputs.js";
import { acting, timeoutFor, UNUSED, withLimits, withProgram } from "../options.js";
import { paint, print, printHarmless, printJson, type Status, terminal } from "../output.js";

type ProveFlags = ProgramFlags & { readonly certificate?: string; readonly replay?: string; readonly brief?: boolean };

export function addProve(program: Command): void {
  const command = program
    .command("prove")
    .summary("prove each law, or refute it")
    .description(
      "Give each law a proof, a counterexample, or the lemma that is missing. With --interpreter, prove that " +
        "level 1 is level 0, for the forms of -e or else for each function. Exits 1 unless all hold.",
    )
    .argument("[files...]", "read as one program; - is standard input")
    .option("--certificate <file>", "write what the kernel replayed")
    .option("--replay <file>", "check such a file against the program, with no search")
    .option("--brief", "leave out the proofs");
  withLimits(withProgram(command), {
    fuel: "in destructive Lisp, the most cases in which to look for a counterexample",
    timeout: timeoutFor("a law"),
    size: UNUSED,
  }).action(acting(proveFiles));
}

const COLOURS = { holds: "green", fails: "red", unknown: "yellow" } as const;

const linesOf = ({ text, parts = [], change: [start, end] = [0, 0] }: Reasoning): string[] => [
  start < end ? `${text}  # changed` : text,
  ...parts.flatMap(linesOf).map((line) => `  ${line}`),
];

const suggesting = (law: string): Reasoning[] => [
  { text: "This near law is proved, and can take its place:", parts: law.split("\n").map((text) => ({ text })) },
];

/** Prints each answer as it comes. */
export async function prove(
  request: ProveRequest,
  { json, brief }: Pick<ProveFlags, "json" | "brief">,
  listener = terminal,
): Promise<Settled[]> {
  const answers: Settled[] = [];
  for await (const batch of answerLaws(request, listener)) {
    answers.push(...batch);
    for (const { evidence: _, ...settled } of batch) {
      const { answer, law, outline, suggestion } = settled;
      let shown = outline;
      if (brief) shown = answer === "holds" ? [] : outline.filter(({ parts }) => !parts?.[0]?.change);
      if (suggestion !== undefined) shown = [...shown, ...suggesting(suggestion)];
      if (json) await printJson([settled]);
      else {
        await print(`${paint(COLOURS[answer], answer.padEnd(7))}  ${law}`);
        await printHarmless(shown.flatMap(linesOf).map((line) => `    ${line}`));
      }
    }
  }
  return answers;
}

async function proveFiles(files: string[], { certificate, replay, brief, ...flags }: ProveFlags): Promise<Status> {
  const request = { ...requestFrom(files, flags), replay: replay === undefined ? undefined : readSource(replay) };
  if (certificate !== undefined && files.includes(certificate))
    refuse(`${certificate} is the program, and would be lost`);
  const answers = await prove(request, { json: flags.json ?? false, brief: brief ?? false });
  const count = (wanted: string): number => answers.filter(({ answer }) => answer === wanted).length;
  if (!flags.json && answers.length > 1)
    await print(
      `${counted(answers.length, "law")}: ${count("holds")} hold, ${count("fails")} fail, ${count("unknown")} unknown`,
    );
  try {
    if (certificate !== undefined) writeFileSync(certificate, certificatesOf(answers));
  } catch (error) {
    refuse(`cannot write ${certificate}: ${writeTrouble(error)}`);
  }
  return count("holds") === answers.length ? 0 : 1;
}
