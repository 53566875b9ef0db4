import { homedir } from "node:os";
import * as vscode from "vscode";
import { type CodeAction, LanguageClient, ResponseError, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import { Afterwards } from "./afterwards";
import { candidates, describe, locate } from "./locate";
import type { Picture, PictureRequest, Status } from "./protocol";
import { TABLE_LANGUAGE } from "./tables";

export const PRINTOUT_SCHEME = "wfa-fst";
const AUTOMATA = [
  ...["wfa", "att"].flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
  { language: "att", scheme: PRINTOUT_SCHEME },
];
/** The server needs their unsaved text, for the automata that they go with. */
const TABLES = { language: TABLE_LANGUAGE, scheme: "file" };

export function isAutomaton(document: vscode.TextDocument): boolean {
  return vscode.languages.match(AUTOMATA, document) > 0;
}

/** Without a button, a notification shows only the start of its text. */
export function tell(text: string): void {
  void vscode.window.showInformationMessage(text, "OK");
}

/** The language server's life. After a crash the client starts it again, up to four times in three minutes. */
export class Server {
  readonly log = vscode.window.createOutputChannel("Weighted Automata");
  state = State.Starting;
  /** The `wfa` program, once it has been found. */
  command = "wfa";
  private client?: LanguageClient;
  private readonly afterwards = new Afterwards();
  private restarts?: Promise<void>;
  private readonly statuses = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server starts or stops, and when it has news of a document. */
  readonly onDidChange = this.changed.event;
  private readonly reprinted = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChangePrintout = this.reprinted.event;
  private readonly diagnosed = new vscode.EventEmitter<{ uri: vscode.Uri; diagnostics: vscode.Diagnostic[] }>();
  /** Showing them is up to the listener. */
  readonly onDiagnostics = this.diagnosed.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    const forget = vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString()));
    context.subscriptions.push(this.log, this.changed, this.reprinted, this.diagnosed, this.afterwards, forget);
  }

  /** What the server last said of this very text; nothing if it has been edited since. */
  status(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status?.version === document.version ? status : undefined;
  }

  /** Waits for a server that is starting. */
  async request<Reply>(method: string, params: object, token?: vscode.CancellationToken): Promise<Reply> {
    await this.ensure();
    if (!this.client?.isRunning()) throw new Error("the server is not running");
    // An undefined token would be sent as a second parameter.
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  picture(request: PictureRequest, token?: vscode.CancellationToken): Promise<Picture | null> {
    return this.request("wfa/picture", request, token);
  }

  async printout(uri: vscode.Uri): Promise<string> {
    return (await this.request<{ text: string }>("wfa/printout", { uri: uri.toString() })).text;
  }

  /** Works out one of the server's actions and makes its change. */
  async apply(action: CodeAction): Promise<void> {
    const { edit, command } = await this.request<CodeAction>("codeAction/resolve", action);
    const converted = await this.client?.protocol2CodeConverter.asWorkspaceEdit(edit);
    if (converted && (await vscode.workspace.applyEdit(converted)) && command) {
      await vscode.commands.executeCommand(command.command, ...((command.arguments ?? []) as unknown[]));
    }
  }

  /** Starts the server, unless that has been tried. */
  ensure(): Promise<void> {
    return this.restarts ?? this.restart();
  }

  /** Restarts take turns, so that two servers never run at once. */
  restart(): Promise<void> {
    return (this.restarts = (this.restarts ?? Promise.resolve()).then(async () => {
      await this.stop();
      await this.start();
    }));
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.appendLine(`While stopping: ${String(error)}`));
  }

  private async start(): Promise<void> {
    this.enter(State.Starting);
    const command = await this.find();
    if (command === undefined) {
      this.enter(State.Stopped);
      return;
    }
    this.command = command;
    const client = (this.client = this.connect(command));
    client.onDidChangeState(({ newState }) => {
      if (client === this.client) this.enter(newState);
    });
    client.onNotification("wfa/status", (status: Status) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.changed.fire();
    });
    client.onNotification("wfa/printoutChanged", ({ uri }: { uri: string }) => this.reprinted.fire(vscode.Uri.parse(uri)));
    // The client shows its own message when it cannot start.
    await client.start().catch(() => this.enter(State.Stopped));
  }

  private connect(command: string): LanguageClient {
    // Relative paths in settings start at the workspace, which the server learns from the protocol.
    const program = { command, args: ["lsp"], options: { cwd: homedir() } };
    return new LanguageClient("wfa", "Weighted Automata", program, {
      documentSelector: [...AUTOMATA, TABLES],
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: () => ({
        ...vscode.workspace.getConfiguration().get<object>("wfa"),
        clientCommands: ["wfa.showPicture", "wfa.explain"],
        printouts: true,
      }),
      middleware: {
        handleDiagnostics: (uri, diagnostics) => this.diagnosed.fire({ uri, diagnostics }),
        executeCommand: (command, args, next): unknown => (command === "wfa.tell" ? tell(String(args[0])) : next(command, args)),
        // VS Code would drop the reason why a rewrite is refused.
        resolveCodeAction: async (action, token, next) => {
          try {
            const resolved = await next(action, token);
            if (resolved) this.afterwards.keep(resolved);
            return resolved;
          } catch (error) {
            if (error instanceof ResponseError) tell(error.message);
            return action;
          }
        },
      },
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- the server takes pushed settings from every editor
      synchronize: { configurationSection: "wfa" },
    });
  }

  private async find(): Promise<string | undefined> {
    // In an untrusted workspace VS Code leaves out the workspace's value: see `restrictedConfigurations`.
    const setting = vscode.workspace.getConfiguration("wfa").get<unknown>("server.path");
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    const written = typeof setting === "string" ? setting : "";
    const { found, failures } = await locate(candidates(written, this.context.extensionPath, folder));
    const reasons = failures.map(describe).join(" ");
    if (reasons) this.log.appendLine(reasons);
    if (!found) {
      const advice = "Install wfa, or set wfa.server.path to it.";
      void offerSetting(vscode.window.showErrorMessage, `The wfa server cannot start. ${reasons} ${advice}`);
      return undefined;
    }
    this.log.appendLine(`Running ${found.command} (${found.version})`);
    if (failures[0]?.origin === "setting") {
      void offerSetting(vscode.window.showWarningMessage, `${reasons} Using the ${found.origin}'s server instead.`);
    }
    return found.command;
  }

  private enter(state: State): void {
    this.state = state;
    if (state !== State.Running) this.statuses.clear();
    this.changed.fire();
  }
}

async function offerSetting(show: (message: string, button: string) => Thenable<unknown>, message: string) {
  if (await show(message, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "wfa.server.path");
  }
}
