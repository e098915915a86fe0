import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evalquote, newFolder } from "../support/command.js";

const TEXT = "# dialect: lenient\npick[x] =\n  [¬x -> CAFÉ; T -> x]\npick[NIL] # expect: CAFÉ\npick[(Š · B)]\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

function runFile(content: string | Buffer, name = "p.mx") {
  const cwd = newFolder();
  writeFileSync(join(cwd, name), content);
  return evalquote(["run", name], { cwd });
}

test.each([
  ["UTF-8 with a byte-order mark", `\ufeff${TEXT}`],
  ["UTF-16, low byte first", utf16(`\ufeff${TEXT}`)],
  ["UTF-16, high byte first", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 with no mark", utf16(TEXT)],
  ["Windows-1252", Buffer.from(TEXT.replace("Š", "\x8a"), "latin1")],
  ["accents apart from their letters", TEXT.normalize("NFD")],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["tabs", TEXT.replaceAll(" ", "\t")],
  ["no-break spaces", TEXT.replaceAll(" ", "\u00a0")],
  ["no final newline, and a space in its name", TEXT.trimEnd(), "my program.txt"],
])("a file with %s is read", (_, content, name?: string) => {
  expect(runFile(content, name)).toMatchObject({ status: 0, stderr: "", lines: ["CAFÉ", "(Š . B)"] });
});

test.each([
  ["is empty", () => runFile("")],
  ["is a binary file", () => runFile(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0]))],
  ["is a folder", () => evalquote(["run", "."])],
  ["does not exist", () => evalquote(["run", "absent.mx"])],
])("one line says that the file %s", (message, run) => {
  expect(run()).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(`^[^\n]*${message}[^\n]*\n$`) });
});

test("files in either notation make one program, and -e runs only its own forms", () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "a.mx"), "g[x] = h[cdr[x]]\ng[(A B)]");
  writeFileSync(join(cwd, "b.lisp"), "(defun h (x) (car x))");
  expect(evalquote(["run", "a.mx", "b.lisp"], { cwd }).lines).toEqual(["B"]);
  expect(evalquote(["run", "a.mx", "b.lisp", "-e", "g[(C D)]"], { cwd }).lines).toEqual(["D"]);
});

test.each([
  ["one bad byte in UTF-8", [Buffer.from("[T → A]\n# caf"), Buffer.of(0xe9)], /:2:6: error: this byte is not UTF-8/],
  ["a λ in the Greek code page", [Buffer.from("(("), Buffer.of(0xeb), Buffer.from(" (x) x) 'a)")], /save it as UTF-8/],
])("the message for %s names the encoding", (_, pieces, message) => {
  expect(runFile(Buffer.concat(pieces))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
