import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { isAutomaton, type Server } from "./server";
import type { Typing } from "./typing";

interface Look {
  text: string;
  tooltip: string;
  command: string;
  background?: "error" | "warning";
}

const PROBLEMS = { tooltip: "Show the problems", command: "workbench.actions.view.problems" };

/** The active file's verdicts at a glance. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly server: Server,
    private readonly typing: Typing,
  ) {
    this.item.name = "Weighted Automata";
    const update = () => this.update();
    this.listeners = [
      typing.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.workspace.onDidChangeTextDocument(update),
      vscode.workspace.onDidOpenTextDocument(update),
    ];
    update();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private update(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isAutomaton(document)) {
      this.item.hide();
      return;
    }
    const { background, ...look } = this.look(document);
    Object.assign(this.item, look);
    this.item.backgroundColor = background && new vscode.ThemeColor(`statusBarItem.${background}Background`);
    this.item.show();
  }

  private look(document: vscode.TextDocument): Look {
    if (this.server.state === State.Stopped) {
      const text = "$(debug-disconnect) wfa: server stopped";
      return { text, tooltip: "Start the server again", command: "wfa.restartServer", background: "error" };
    }
    if (this.typing.isAhead(document)) {
      const background = this.typing.showsErrors(document) ? "error" : undefined;
      return { ...PROBLEMS, text: "$(edit) wfa: typing…", tooltip: "New errors show when you leave the line, or pause", background };
    }
    const status = this.server.status(document);
    if (!status) return { text: "$(sync~spin) wfa: checking…", tooltip: "Show the server log", command: "wfa.showLog" };
    const text = (icon: string) => `$(${icon}) wfa: ${status.summary}`;
    if (status.pending) return { text: text("sync~spin"), ...PROBLEMS };
    if (status.failed) return { text: text("error"), ...PROBLEMS, background: "error" };
    if (status.undecided) {
      const tooltip = "Try again with a larger budget";
      return { text: text("question"), tooltip, command: "wfa.retryUndecided", background: "warning" };
    }
    return { text: text(status.warns ? "warning" : "check"), ...PROBLEMS };
  }
}
