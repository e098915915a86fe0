// The language server: which message of the editor's starts which work. This thread only keeps the texts and counts their
// lines. Workers read and run them (draft.ts), so no text can keep the server from answering.
import {
  CodeActionKind,
  createConnection,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Draft } from "./draft.js";
import * as protocol from "./protocol.js";

/** Marks wait for a pause in the typing, since a half-typed name is no mistake yet. */
const PAUSE_MS = 200;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  semanticTokensProvider: { legend: { tokenTypes: protocol.TOKEN_TYPES, tokenModifiers: [] }, full: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: {},
  definitionProvider: true,
  documentSymbolProvider: true,
  hoverProvider: true,
};

/** Serves one editor. The protocol's library ends the process when the editor says so, or goes away. */
export function serveEditor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const drafts = new Map<string, Draft>();
  let showsMarkdown = false;

  async function publishMarks(draft: Draft): Promise<void> {
    const marks = await draft.marks();
    if (draft.signal.aborted) return;
    const { document } = draft;
    const diagnostics = marks.map((mark) => protocol.diagnosticOf(document, mark));
    await connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
  }

  /** Answers a request from what `find` gives, unless the text has changed in the meantime. */
  async function answer<Found, Answer>(
    { uri }: TextDocumentIdentifier,
    find: (draft: Draft) => Promise<Found>,
    convert: (document: TextDocument, found: Found) => Answer,
  ): Promise<Answer | null> {
    const draft = drafts.get(uri);
    if (!draft) return null;
    const found = await find(draft);
    if (draft.signal.aborted) throw new ResponseError(LSPErrorCodes.ContentModified, "the text has changed");
    return convert(draft.document, found);
  }

  const analysis = (draft: Draft) => draft.analysis();

  connection.onInitialize(({ capabilities }) => {
    showsMarkdown = capabilities.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
    return { capabilities: CAPABILITIES, serverInfo: { name: "evalquote" } };
  });

  documents.onDidChangeContent(({ document }) => {
    const earlier = drafts.get(document.uri);
    earlier?.drop();
    const draft = new Draft(document);
    drafts.set(document.uri, draft);
    const timer = setTimeout(() => publishMarks(draft), earlier ? PAUSE_MS : 0);
    draft.signal.addEventListener("abort", () => clearTimeout(timer));
  });
  documents.onDidSave(({ document }) => {
    const draft = drafts.get(document.uri);
    void draft?.test(() => publishMarks(draft));
  });
  documents.onDidClose(({ document: { uri } }) => {
    drafts.get(uri)?.drop();
    drafts.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });

  connection.languages.semanticTokens.on(
    async ({ textDocument }) => (await answer(textDocument, analysis, protocol.semanticTokens)) ?? { data: [] },
  );
  connection.onDocumentSymbol(({ textDocument }) => answer(textDocument, analysis, protocol.outline));
  connection.onDefinition(({ textDocument, position }) =>
    answer(textDocument, analysis, (document, found) =>
      protocol.definitionAt(document, found, document.offsetAt(position)),
    ),
  );
  connection.onCompletion(({ textDocument, position }) =>
    answer(textDocument, analysis, (document, found) =>
      protocol.completionsAt(document, found, document.offsetAt(position)),
    ),
  );
  connection.onCodeAction(({ textDocument, range }) =>
    answer(
      textDocument,
      (draft) => draft.marks(),
      (document, marks) => protocol.quickFixes(document, marks, range),
    ),
  );
  connection.onHover(({ textDocument, position }, token) => {
    const cancelling = new AbortController();
    token.onCancellationRequested(() => cancelling.abort());
    return answer(
      textDocument,
      (draft) => draft.hover(draft.document.offsetAt(position), cancelling.signal),
      (_, paragraphs) =>
        paragraphs.length > 0 ? { contents: protocol.hoverContents(paragraphs, showsMarkdown) } : null,
    );
  });

  documents.listen(connection);
  connection.listen();
}
