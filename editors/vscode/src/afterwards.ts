import * as vscode from "vscode";

const RUN = "wfa.finishAction";

/**
 * The command that follows an action's edit. VS Code forgets a command's arguments once it asks for new actions, which
 * it may do while it is still saving that edit. So they are kept here, and the action gets a command that has none.
 */
export class Afterwards implements vscode.Disposable {
  private kept?: vscode.Command;
  private readonly registration = vscode.commands.registerCommand(RUN, () => this.run());

  /** For an action that has just been resolved, and so is about to be taken. */
  keep(action: vscode.CodeAction): void {
    if (!action.edit || !action.command?.arguments) return;
    this.kept = action.command;
    action.command = { title: action.command.title, command: RUN };
  }

  dispose(): void {
    this.registration.dispose();
  }

  private async run(): Promise<void> {
    const kept = this.kept;
    this.kept = undefined;
    if (kept) await vscode.commands.executeCommand(kept.command, ...((kept.arguments ?? []) as unknown[]));
  }
}
