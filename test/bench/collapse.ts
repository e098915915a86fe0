// Level 10 collapsed, beside level 0, as whole processes.
import { evalquote, median, row, table, whole } from "./measure.js";
import { PROGRAMS } from "./programs.js";

export function benchCollapse() {
  table("The collapsed tower", "program", "level 0 steps", "ms", "level 10 collapsed steps", "ms", "times level 0's");
  for (const [name, { sizes, text }] of Object.entries(PROGRAMS)) {
    const [direct, collapsed] = [[], ["--collapse", "--level", "10"]].map((flags) => {
      const runs = [1, 2, 3].map(() => evalquote(["run", "--json", "--timeout", "60", ...flags, "-"], text(sizes[0])));
      return { ...JSON.parse(runs[0].stdout), ms: median(runs.map(({ ms }) => ms)) };
    });
    if (!collapsed.collapsed || collapsed.value !== direct.value) throw new Error(`${name} did not collapse`);
    row(
      name,
      whole(direct.steps),
      whole(direct.ms),
      whole(collapsed.steps),
      whole(collapsed.ms),
      (collapsed.ms / direct.ms).toFixed(2),
    );
  }
}
