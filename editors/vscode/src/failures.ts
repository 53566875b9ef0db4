import * as vscode from "vscode";
import { codeOf } from "./typing";

/** Tints the line of each failed assertion. All inlay hints have one colour, so its hint cannot stand out by itself. */
export function tintFailures(): vscode.Disposable {
  const tint = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("wfa.failedAssertionBackground"),
  });
  const update = () => {
    for (const editor of vscode.window.visibleTextEditors.filter(({ document }) => document.languageId === "wfa")) {
      const failed = vscode.languages.getDiagnostics(editor.document.uri).filter((it) => codeOf(it) === "assertion-failed");
      editor.setDecorations(tint, failed.map(({ range }) => range));
    }
  };
  return vscode.Disposable.from(
    tint,
    vscode.languages.onDidChangeDiagnostics(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}
