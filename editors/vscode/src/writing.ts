// The palette's commands that rewrite or export the automaton at the cursor.
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import type { CodeAction, CodeLens } from "vscode-languageclient/node";
import { type Input, inputFlags } from "./flags";
import { isAutomaton, PRINTOUT_SCHEME, type Server, tell } from "./server";

const FORMATS = [
  { label: "OpenFst text", to: "att", extension: ".fst.txt" },
  { label: "OpenFst binary", to: "fst", extension: ".fst" },
  { label: "foma", to: "foma", extension: ".att" },
  { label: "HFST", to: "hfst", extension: ".att" },
  { label: "lttoolbox", to: "lttoolbox", extension: ".att" },
  { label: "k2", to: "k2", extension: ".fst.txt" },
  { label: "Graphviz", to: "dot", extension: ".dot" },
  { label: "TikZ", to: "tikz", extension: ".tex" },
  { label: "Weighted Automata", to: "wfa", extension: ".wfa" },
];

interface Chosen {
  document: vscode.TextDocument;
  automaton: vscode.DocumentSymbol;
}

/** Takes the quick fix. A binary file is not edited, so its result goes to a new one. */
export async function determinize(server: Server): Promise<void> {
  const chosen = await choose();
  if (!chosen) return;
  const { document, automaton } = chosen;
  const { line, character } = automaton.selectionRange.start;
  const range = { start: { line, character }, end: { line, character } };
  const params = { textDocument: { uri: document.uri.toString() }, range, context: { diagnostics: [] } };
  const actions = await server.request<CodeAction[] | null>("textDocument/codeAction", params);
  const action = actions?.find(({ title }) => /^(Determinize|Minimize) /.test(title));
  if (document.uri.scheme === PRINTOUT_SCHEME) {
    // The user is asked where to save only if there may be something to save.
    const lenses = await server.request<CodeLens[] | null>("textDocument/codeLens", { textDocument: params.textDocument });
    const hasNoForm = lenses?.some((lens) => lens.range.start.line === line && lens.command?.title.includes("not determinizable"));
    if (!hasNoForm) return write(server, chosen, ["minimize", "--to=fst"], ".det.fst");
  }
  if (action && !action.disabled) return server.apply(action);
  const why = action?.disabled?.reason ?? "It is minimal already, has errors, or is in a format that is not rewritten.";
  tell(`${automaton.name} was not determinized. ${why}`);
}

export async function exportAutomaton(server: Server): Promise<void> {
  const chosen = await choose();
  const items = FORMATS.map((format) => ({ ...format, description: format.extension }));
  const format = chosen && (await vscode.window.showQuickPick(items, { placeHolder: `Export ${chosen.automaton.name} as` }));
  if (format) await write(server, chosen, ["convert", `--to=${format.to}`], format.extension);
}

/** The automaton at the cursor, or the only one; otherwise the user picks. */
async function choose(): Promise<Chosen | undefined> {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isAutomaton(editor.document)) return undefined;
  const { document, selection } = editor;
  const symbols = await vscode.commands.executeCommand<vscode.DocumentSymbol[] | undefined>(
    "vscode.executeDocumentSymbolProvider",
    document.uri,
  );
  const all = (symbols ?? []).filter(({ kind }) => kind === vscode.SymbolKind.Class);
  if (all.length === 0) {
    void vscode.window.showInformationMessage("This file has no automaton of its own.");
    return undefined;
  }
  const evident = all.length === 1 ? all[0] : all.find(({ range }) => range.contains(selection.active));
  const items = all.map((automaton) => ({ label: automaton.name, automaton }));
  const automaton = evident ?? (await vscode.window.showQuickPick(items, { placeHolder: "Which automaton?" }))?.automaton;
  return automaton && { document, automaton };
}

/** Runs the command, which also writes symbol tables and says what a format loses. */
async function write(server: Server, { document, automaton }: Chosen, command: string[], extension: string) {
  // The command reads the disk, where the file's symbol tables and imports are too.
  if (document.isDirty && !document.isUntitled) {
    const answer = await vscode.window.showWarningMessage("The file must be saved first.", { modal: true }, "Save");
    if (!answer || !(await document.save())) return;
  }
  const { line, character } = automaton.selectionRange.start;
  const picture = await server.picture({ textDocument: { uri: document.uri.toString() }, position: { line, character } });
  const name = picture?.name ?? automaton.name;
  const home = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const folder = document.isUntitled ? home : path.dirname(document.uri.fsPath);
  const defaultUri = vscode.Uri.file(path.join(folder, name.replace(/[^\p{L}\p{N}_-]/gu, "_") + extension));
  const target = await vscode.window.showSaveDialog({ defaultUri });
  if (!target) return;

  const isWfa = document.languageId === "wfa";
  const flags = inputFlags(vscode.workspace.getConfiguration("wfa").get<Input>("input") ?? {}, isWfa);
  const file = document.isUntitled ? "-" : document.uri.fsPath;
  const all = [...command, file, `--name=${name}`, `--output=${target.fsPath}`, ...flags];
  const progress = { location: vscode.ProgressLocation.Notification, title: `Writing ${name}`, cancellable: true };
  await vscode.window.withProgress(progress, async (_, token) => {
    const running = promisify(execFile)(server.command, all, { cwd: home });
    token.onCancellationRequested(() => running.child.kill());
    running.child.stdin?.on("error", () => undefined).end(document.isUntitled ? document.getText() : "");
    try {
      void announce(target, notes((await running).stderr));
    } catch (error) {
      const cause = notes((error as { stderr?: string }).stderr ?? "") || String(error);
      if (!token.isCancellationRequested) void vscode.window.showErrorMessage(`Nothing was written. ${cause}`, "OK");
    }
  });
}

/** The command's own remarks as sentences, without the diagnostics that the editor shows anyway. */
function notes(output: string): string {
  const remarks = [...output.matchAll(/^wfa: (.)(.*?)\.?$/gm)];
  return remarks.map(([, first = "", rest = ""]) => `${first.toUpperCase()}${rest}.`).join(" ");
}

async function announce(file: vscode.Uri, remarks: string): Promise<void> {
  if (await vscode.window.showInformationMessage(`Wrote ${path.basename(file.fsPath)}. ${remarks}`, "Open")) {
    await vscode.commands.executeCommand("vscode.open", file);
  }
}
