// The whole extension: it starts `evalquote lsp`, and VS Code's client library does the rest. The server colours
// the text. The grammar in comments.json is only there to keep the brackets in comments out of the matching.
import { window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate(context) {
  const path = workspace.getConfiguration("evalquote").get("path");
  // A script is run by VS Code's own Node, since Windows cannot start one as a command.
  const server = path.endsWith(".cjs")
    ? {
        command: process.execPath,
        args: [path, "lsp"],
        options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
      }
    : { command: path, args: ["lsp"] };
  const client = new LanguageClient("evalquote", server, { documentSelector: ["pure-lisp", "destructive-lisp"] });
  context.subscriptions.push(client);
  const advice = `${path} did not start. Set evalquote.path to the command, or to dist/lib/cli.cjs in a clone.`;
  await client.start().catch(() => window.showErrorMessage(advice));
}
