// Each law of corpus/laws/textbook.mx by itself, with no other for a lemma, and 5 s.
import { packageFile } from "../../src/host/package.js";
import { CLI, measure, median, row, table, whole } from "./measure.js";

export function benchProofs() {
  const [definitions, ...sets] = packageFile("corpus/laws/textbook.mx").text.split(/^# (?=Everyday|Hard)/m);
  table("Proofs", "set", "laws", "proved", "median ms");
  for (const set of sets) {
    const laws = set.split("\n").filter((line) => line.includes("≡"));
    const runs = laws.map((law) => measure([process.execPath, CLI, "prove", "--timeout", "5", "-"], definitions + law));
    row(
      set.split(" ")[0],
      laws.length,
      runs.filter(({ status }) => status === 0).length,
      whole(median(runs.map(({ ms }) => ms))),
    );
  }
}
