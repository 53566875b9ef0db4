import path from "node:path";
import * as vscode from "vscode";
import { SAMPLE_LINES, sniff } from "./sniff";

/** Takes plain text that is evidently AT&T text for that, and asks once about text that may be. */
export function recognizeAutomata(answers: vscode.Memento): vscode.Disposable {
  const asked = new Set<string>();
  const recognize = async (editor?: vscode.TextEditor) => {
    const document = editor?.document;
    if (document?.languageId !== "plaintext" || document.uri.scheme !== "file") return;
    const [key, name] = [`att ${document.uri.toString()}`, path.basename(document.fileName)];
    const look = sniff(document.getText(new vscode.Range(0, 0, SAMPLE_LINES, 0)).split(/\r?\n/));
    // Once for each session, so that choosing Plain Text again holds.
    if (!look || asked.has(key)) return;
    asked.add(key);
    // Determinize writes NAME.det.EXTENSION.
    let isAutomaton = answers.get<boolean>(key) ?? (look === "certain" || /\.(det\d*(\.|$)|fst$)/.test(name) || undefined);
    if (isAutomaton === undefined && vscode.workspace.getConfiguration("wfa").get("offerForPlainText")) {
      const [yes, no, never] = ["Check It", "No", "Never Ask"];
      const answer = await vscode.window.showInformationMessage(`${name} looks like an automaton in AT&T text.`, yes, no, never);
      if (answer === never) await vscode.workspace.getConfiguration("wfa").update("offerForPlainText", false, true);
      else if (answer) await answers.update(key, (isAutomaton = answer === yes));
    }
    if (isAutomaton && !document.isClosed) await vscode.languages.setTextDocumentLanguage(document, "att");
  };
  void recognize(vscode.window.activeTextEditor);
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(recognize),
    vscode.workspace.onDidCloseTextDocument((document) => {
      // A change of language closes the document too, and opens it again at once.
      setTimeout(() => {
        if (!vscode.workspace.textDocuments.includes(document)) asked.delete(`att ${document.uri.toString()}`);
      });
    }),
  );
}
