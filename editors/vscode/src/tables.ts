import path from "node:path";
import * as vscode from "vscode";

export const TABLE_LANGUAGE = "fst-symbols";

/**
 * Gives the symbol tables that the settings name their language, so that the server sees their unsaved text. Kaldi
 * calls them `words.txt` and the like, which VS Code takes for plain text.
 */
export function recognizeTables(): vscode.Disposable {
  const recognizeAll = () => vscode.workspace.textDocuments.forEach(recognize);
  recognizeAll();
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(recognize),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("wfa.input")) recognizeAll();
    }),
  );
}

function recognize(document: vscode.TextDocument): void {
  if (document.languageId !== "plaintext" || document.uri.scheme !== "file") return;
  const settings = vscode.workspace.getConfiguration("wfa.input");
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "";
  const isThis = (written: unknown) =>
    typeof written === "string" && path.relative(path.resolve(folder, written.trim()), document.uri.fsPath) === "";
  if (isThis(settings.get("isymbols")) || isThis(settings.get("osymbols"))) {
    void vscode.languages.setTextDocumentLanguage(document, TABLE_LANGUAGE);
  }
}
