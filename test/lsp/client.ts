// An editor's side of the protocol, talking to the built command. Positions are worked out here, and not by the server's library.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterAll, expect } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { CLI, newFolder } from "../support/command.js";

const linesOf = (text) => text.split(/(?<=\n)/);
const offsetOf = (text, { line, character }) => linesOf(text).slice(0, line).join("").length + character;

export async function startServer(args = [], capabilities = {}) {
  const cwd = newFolder();
  const child = spawn(process.execPath, [CLI, "lsp", ...args], { cwd, stdio: ["pipe", "pipe", "inherit"] });
  afterAll(() => void child.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const published = [];
  connection.onNotification("textDocument/publishDiagnostics", (each) => void published.push(each));
  connection.listen();
  const answer = await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  const { tokenTypes } = answer.capabilities.semanticTokensProvider.legend;
  let opened = 0;

  function open(name, first, languageId = "") {
    const uri = `file:///${++opened}/${name}`;
    let text = first;
    let version = 1;
    connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId, version, text } });
    const ask = (method, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...more });
    const textIn = ({ start, end }) => text.slice(offsetOf(text, start), offsetOf(text, end));
    /** The position of the ‸ in a part of the text, or else of that part's start. */
    const at = (part) => {
      const before = text.slice(0, text.indexOf(part.replace("‸", "")) + Math.max(0, part.indexOf("‸"))).split("\n");
      return { line: before.length - 1, character: before.at(-1).length };
    };
    const history = () => published.filter((each) => each.uri === uri);
    const latest = () => history().findLast((each) => each.version === version)?.diagnostics;
    const change = (changes, changed) => {
      text = changed;
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: ++version },
        contentChanges: changes,
      });
    };
    return {
      uri,
      ask,
      at,
      textIn,
      history,
      text: () => text,
      retype: (changed) => change([{ text: changed }], changed),
      save: () => connection.sendNotification("textDocument/didSave", { textDocument: { uri } }),
      close: () => connection.sendNotification("textDocument/didClose", { textDocument: { uri } }),
      /** The marks on this version, once there are `least` of them, each with the text that it covers. */
      async marks(least = 0) {
        await expect
          .poll(() => latest()?.length ?? -1, { timeout: 60_000, interval: 10 })
          .toBeGreaterThanOrEqual(least);
        return latest().map((mark) => ({ ...mark, marked: textIn(mark.range) }));
      },
      /** Applies the first quick fix on a part's line. */
      async fix(part) {
        const range = { start: at(part), end: at(part) };
        const [action] = await ask("codeAction", { range, context: { diagnostics: [] } });
        const [{ range: old, newText }] = action.edit.changes[uri];
        const changed = text.slice(0, offsetOf(text, old.start)) + newText + text.slice(offsetOf(text, old.end));
        change([{ range: old, text: newText }], changed);
      },
      /** Each token as `type text`. */
      async tokens() {
        const { data } = await ask("semanticTokens/full");
        const tokens = [];
        for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
          line += data[i];
          character = (data[i] === 0 ? character : 0) + data[i + 1];
          tokens.push(`${tokenTypes[data[i + 3]]} ${linesOf(text)[line].slice(character, character + data[i + 2])}`);
        }
        return tokens;
      },
      outline: async () => (await ask("documentSymbol")).map(({ name }) => name),
      completions: async (part) => (await ask("completion", { position: at(part) })).map(({ label }) => label),
      definition: (part) => ask("definition", { position: at(part) }),
      hover: async (part) => (await ask("hover", { position: at(part) }))?.contents.value,
    };
  }

  async function stop() {
    await connection.sendRequest("shutdown");
    connection.sendNotification("exit");
    return (await once(child, "exit"))[0];
  }

  return { open, stop, cwd };
}
