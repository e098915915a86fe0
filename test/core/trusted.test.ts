// Holds each kernel's page of the manual against what the kernel really imports.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const read = (path) => readFileSync(path, "utf8");

test.each(["pure", "destructive"])("the manual lists just what the %s kernel imports", (language) => {
  const folder = `src/${language}/prove/kernel/`;
  const imported = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) =>
      [...read(folder + name).matchAll(/from "(\.[^"]+)\.js"/g)].map(
        ([, path]) => `${posix.join(folder, posix.dirname(name), path)}.ts`,
      ),
    )
    .filter((path) => !path.startsWith(folder));
  const [, section] = /^## What is trusted\n([\s\S]*?)(?=^## |(?![\s\S]))/m.exec(read(`docs/kernel-${language}.md`));
  const listed = [...section.matchAll(/`(src\/[^`]+)`/g)].map(([, path]) => path).filter((path) => path !== folder);
  expect(imported.filter((path) => !listed.some((entry) => path.startsWith(entry)))).toEqual([]);
  expect(listed.filter((entry) => !imported.some((path) => path.startsWith(entry)))).toEqual([]);
});
