import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { isAutomaton, type Server } from "./server";

/** After so long a pause, a line counts as finished although the cursor is still on it. */
const PAUSE_MILLISECONDS = 5000;

/**
 * Shows the server's diagnostics, but holds back those with a new error while a line is being typed: half a line is
 * nearly always wrong. They come when the cursor leaves the line, the file is saved, or the typing pauses.
 */
export class Typing implements vscode.Disposable {
  private at?: { document: vscode.TextDocument; line: number; timer: NodeJS.Timeout };
  /** By URI. */
  private readonly held = new Map<string, vscode.Diagnostic[]>();
  private readonly shown = vscode.languages.createDiagnosticCollection("wfa");
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.listeners = [
      server.onDiagnostics(({ uri, diagnostics }) => {
        this.held.set(uri.toString(), diagnostics);
        this.release();
      }),
      server.onDidChange(() => this.release()),
      vscode.workspace.onDidChangeTextDocument((event) => this.notice(event)),
      vscode.workspace.onDidSaveTextDocument(() => this.finish()),
      vscode.window.onDidChangeActiveTextEditor(() => this.finish()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor: { document, selection } }) => {
        if (document === this.at?.document && selection.active.line !== this.at.line) this.finish();
      }),
    ];
  }

  /** Whether the document is being typed in, and what is shown of it is behind. */
  isAhead(document: vscode.TextDocument): boolean {
    return this.at?.document === document && (this.held.has(document.uri.toString()) || !this.server.status(document));
  }

  showsErrors(document: vscode.TextDocument): boolean {
    return errors(this.shown.get(document.uri) ?? []).length > 0;
  }

  dispose(): void {
    clearTimeout(this.at?.timer);
    vscode.Disposable.from(this.shown, this.changed, ...this.listeners).dispose();
  }

  private notice({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const [change] = contentChanges;
    if (!change || document !== vscode.window.activeTextEditor?.document || !isAutomaton(document)) return;
    const isTyped = !reason && contentChanges.every(({ range, text }) => range.isSingleLine && !text.includes("\n"));
    if (isTyped) {
      clearTimeout(this.at?.timer);
      this.at = { document, line: change.range.start.line, timer: setTimeout(() => this.finish(), PAUSE_MILLISECONDS) };
    } else this.finish();
  }

  private finish(): void {
    if (!this.at) return;
    clearTimeout(this.at.timer);
    this.at = undefined;
    this.release();
  }

  private release(): void {
    if (this.server.state !== State.Running) {
      this.held.clear();
      this.shown.clear();
    }
    for (const [name, diagnostics] of this.held) {
      const uri = vscode.Uri.parse(name);
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === name);
      // Diagnostics of an earlier version may be about half of a line that has been finished since.
      const isSettled = !this.at && (!document || !isAutomaton(document) || this.server.status(document));
      const known = new Set(errors(this.shown.get(uri) ?? []));
      if (isSettled || errors(diagnostics).every((error) => known.has(error))) {
        this.shown.set(uri, diagnostics);
        this.held.delete(name);
      }
    }
    this.changed.fire();
  }
}

/** Each as its line and code, which typing on in a line leaves alone. */
function errors(diagnostics: readonly vscode.Diagnostic[]): string[] {
  return diagnostics
    .filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error)
    .map((error) => `${error.range.start.line} ${codeOf(error) ?? ""}`);
}

export function codeOf({ code }: vscode.Diagnostic): string | number | undefined {
  return typeof code === "object" ? code.value : code;
}
