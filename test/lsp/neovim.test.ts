import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, newFolder, ROOT } from "../support/command.js";

const hasNeovim = spawnSync("nvim", ["--version"]).status === 0;

/** Debian 12 has Neovim 0.7, which lacks two things that the documented set-up uses. */
const FOR_OLD_NEOVIM = `
if not vim.lsp.start then
  vim.g.do_filetype_lua = 1
  vim.lsp.start = function(config) vim.lsp.buf_attach_client(0, vim.lsp.start_client(config)) end
end
`;

test.skipIf(!hasNeovim && !process.env.CI)("Neovim, set up as the docs say, marks, mends, hovers and saves", () => {
  const cwd = newFolder();
  const [, setUp] = /```lua\n([^`]*)```/.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8"));
  const program = (name) => `# 😀\r\nf[x] = λ[[y]; [T → cons[(😀); ${name}[y]]]][x]\r\nf[(A B)] = WRONG\r\n`;
  writeFileSync(join(cwd, "init.lua"), FOR_OLD_NEOVIM + setUp);
  writeFileSync(join(cwd, "a.mx"), program("revrse"));
  writeFileSync(join(cwd, "b.dl"), "f(x) ← nope(x)\n");
  symlinkSync(CLI, join(cwd, "evalquote"));
  const homes = Object.fromEntries(["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, cwd]));
  const env = { ...process.env, ...homes, PATH: cwd + delimiter + process.env.PATH };
  const session = ["-c", `luafile ${join(ROOT, "test/lsp/neovim.lua")}`, "-c", "qall!"];
  const options = { cwd, env, encoding: "utf8", timeout: 100_000 } as const;
  const { stdout, stderr } = spawnSync("nvim", ["--headless", "-n", "-u", "init.lua", ...session], options);

  expect(stdout, stderr).not.toBe("");
  expect(JSON.parse(stdout)).toEqual({
    opened: ["revrse"],
    hover: expect.stringContaining("((😀) B A)"),
    saved: ["f[(A B)]"],
    destructive: ["nope"],
  });
  expect(readFileSync(join(cwd, "a.mx"), "utf8")).toBe(program("reverse"));
});
