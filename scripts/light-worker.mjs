// An esbuild plugin that keeps a site's first load small. In the light worker, each function of a large and rarely needed
// module is a stub, which tells the page to ask the whole worker instead (see web/hosts/browser.ts).
import { readFileSync } from "node:fs";

const LEFT_OUT = [
  "pure/prove/(session|referee|steps|kernel/level-one)",
  "pure/export/export",
  "destructive/prove/(lemmas|kernel/certificate|kernel/derivation)",
];

// The message is sent first, so the page learns of it even if a caller catches the error.
const STUB = `function leftOut() {
  postMessage({ kind: "left-out" });
  throw new Error("only the whole worker can do this");
}`;

export const lightWorker = {
  name: "light-worker",
  setup(build) {
    const filter = new RegExp(`src/(${LEFT_OUT.join("|")})\\.ts$`.replaceAll("/", "[\\\\/]"));
    build.onLoad({ filter }, ({ path }) => {
      // A constant gets no stub, so that importing one from such a module fails the build.
      const exported = readFileSync(path, "utf8").matchAll(/^export (?:function\*?|class) (\w+)/gm);
      const names = [...exported].map(([, name]) => `leftOut as ${name}`);
      return { contents: `${STUB}\nexport { ${names.join(", ")} };` };
    });
  },
};
