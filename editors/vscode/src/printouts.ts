import { open } from "node:fs/promises";
import * as vscode from "vscode";
import { PRINTOUT_SCHEME, type Server } from "./server";

/**
 * Shows a binary OpenFst file as the read-only text that the server prints for it. VS Code gives a binary file only to
 * a custom editor, so ours opens that text and then closes itself.
 */
export function showPrintouts(server: Server): vscode.Disposable {
  vscode.workspace.textDocuments.forEach(setLanguage);
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(PRINTOUT_SCHEME, {
      onDidChange: server.onDidChangePrintout,
      provideTextDocumentContent: (uri) => server.printout(uri),
    }),
    vscode.workspace.onDidOpenTextDocument(setLanguage),
    vscode.window.registerCustomEditorProvider("wfa.binary", {
      openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
      // The panel cannot be closed before this has returned.
      resolveCustomEditor: ({ uri }, panel) => void handOver(uri, panel),
    }),
  );
}

function setLanguage(document: vscode.TextDocument): void {
  if (document.uri.scheme === PRINTOUT_SCHEME && document.languageId !== "att") {
    void vscode.languages.setTextDocumentLanguage(document, "att");
  }
}

async function handOver(file: vscode.Uri, panel: vscode.WebviewPanel): Promise<void> {
  try {
    // F* and SFST keep their source text in .fst files.
    const uri = (await isText(file)) ? file : file.with({ scheme: PRINTOUT_SCHEME });
    await vscode.workspace.openTextDocument(uri);
    await vscode.commands.executeCommand("vscode.openWith", uri, "default", { viewColumn: panel.viewColumn, preview: false });
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    void vscode.window.showErrorMessage(`The file cannot be shown as text. \`wfa check\` does not need to. ${cause}`);
  }
  panel.dispose();
}

async function isText(file: vscode.Uri): Promise<boolean> {
  const handle = await open(file.fsPath);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(512)).finally(() => handle.close());
  return bytesRead > 0 && !buffer.subarray(0, bytesRead).includes(0);
}
