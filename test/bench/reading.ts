// Whole commands, start-up included, on small and large inputs.
import { evalquote, measure, median, row, table, whole } from "./measure.js";

export function benchReading() {
  table("Reading, translating and printing", "command", "input", "ms", "MB");
  const typical = (run) => whole(median(Array.from({ length: 11 }, () => run().ms)));
  row(
    "node alone",
    "",
    typical(() => measure([process.execPath, "-e", "0"])),
    "",
  );
  row(
    "run",
    "`cadr[(A B)]`",
    typical(() => evalquote(["run", "-e", "cadr[(A B)]"])),
    "",
  );
  for (const size of [100_000, 1_000_000]) {
    const list = `(${Array.from({ length: size }, (_, i) => `A${i}`).join(" ")})`;
    const inputs = [
      ["run", "M", `cdr[${list}]`],
      ["translate", "M", `cdr[${list}]`],
      ["translate", "S", `(CDR '${list})`],
    ];
    for (const [command, notation, text] of inputs) {
      const { ms, mb } = evalquote([command, "-"], text);
      row(command, `${whole(size)} atoms, ${notation}-expression`, whole(ms), whole(mb));
    }
  }
}
