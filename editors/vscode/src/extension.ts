import * as vscode from "vscode";
import { explainCodes } from "./explanations";
import { tintFailures } from "./failures";
import { PicturePanel } from "./picture/panel";
import { showPrintouts } from "./printouts";
import { recognizeAutomata } from "./recognize";
import { isAutomaton, Server } from "./server";
import { StatusBar } from "./status";
import { recognizeTables } from "./tables";
import { Typing } from "./typing";
import { determinize, exportAutomaton } from "./writing";

const STARTER = `# What a ride costs. The tariff is only chosen on the way out, so the model guesses it.
automaton \${1:Ride}: sum {
  initial gate
  final street

  gate -> single   : enter | 2
  gate -> pass     : enter | 0
  single -> single : stop | 1
  pass -> pass     : stop | 1
  single -> street : pay | 0
  pass -> street   : swipe | 1
}

assert $1 is functional
assert $1(enter stop pay) == 3
`;

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const running = (server = new Server(context));
  const typing = new Typing(running);
  const picture = new PicturePanel(context.extensionUri, running, typing);
  const commands = {
    "wfa.newAutomaton": newAutomaton,
    "wfa.showPicture": (uri?: unknown, position?: unknown) => picture.show(uri, position),
    "wfa.exportPicture": () => picture.export(),
    "wfa.determinize": () => determinize(running),
    "wfa.export": () => exportAutomaton(running),
    "wfa.retryUndecided": retryUndecided,
    "wfa.restartServer": () => running.restart(),
    "wfa.showLog": () => running.log.show(true),
    "wfa.openWalkthrough": () =>
      vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#start`),
  };
  context.subscriptions.push(
    picture,
    typing,
    new StatusBar(running, typing),
    tintFailures(),
    recognizeTables(),
    recognizeAutomata(context.workspaceState),
    showPrintouts(running),
    explainCodes(running),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("wfa.server.path")) void running.restart();
    }),
    startWhenNeeded(running),
  );
}

/** Any plain text activates the extension, which is no reason to run the server. */
function startWhenNeeded(running: Server): vscode.Disposable {
  const startFor = (document: vscode.TextDocument) => {
    if (isAutomaton(document)) void running.ensure();
  };
  vscode.workspace.textDocuments.forEach(startFor);
  void vscode.workspace.findFiles("**/*.wfa", undefined, 1).then((found) => found[0] && running.ensure());
  return vscode.workspace.onDidOpenTextDocument(startFor);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function newAutomaton(): Promise<void> {
  // The walkthrough, which is a tab of no known kind, stays in view.
  const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  const column = tab && !tab.input ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  const editor = await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "wfa" }), column);
  await editor.insertSnippet(new vscode.SnippetString(STARTER));
}

async function retryUndecided(): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  if (uri) await vscode.commands.executeCommand("wfa.retry", uri.toString());
}
