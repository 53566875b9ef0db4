import * as vscode from "vscode";
import type { Position, Range } from "../protocol";
import { isAutomaton, type Server } from "../server";
import type { Typing } from "../typing";
import { Layout } from "./layout";
import type { FromView, ToView } from "./messages";
import { page } from "./page";
import { toScene } from "./scene";

/** The picture beside the text. It follows the cursor of the last automaton file that was active. */
export class PicturePanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private source?: { document: vscode.TextDocument; position: Position };
  private name?: string;
  private word?: string;
  /** The user's choices in the game on the cursor's line. */
  private moves: number[] = [];
  private drawing?: vscode.CancellationTokenSource;
  private outdated = false;
  private readonly dist: vscode.Uri;
  private readonly layout: Layout;
  private readonly listeners: vscode.Disposable[];

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly typing: Typing,
  ) {
    this.dist = vscode.Uri.joinPath(extension, "dist");
    this.layout = new Layout(vscode.Uri.joinPath(this.dist, "worker.js").fsPath);
    this.listeners = [
      typing.onDidChange(() => void this.refresh()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isAutomaton(document)) this.moves = [];
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      // A document is opened anew when it gets another language.
      vscode.workspace.onDidOpenTextDocument(() => this.follow(vscode.window.activeTextEditor)),
      vscode.workspace.onDidCloseTextDocument(() => void this.refresh()),
    ];
  }

  /** A code lens passes a URI's text and a position; menus pass other things, which mean the active editor. */
  show(uri?: unknown, position?: unknown): void {
    const editor = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.find((it) => isAutomaton(it.document));
    const clicked = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
    if (clicked && position) select(clicked, position as Position);
    this.follow(clicked ?? editor);
    if (this.panel) this.panel.reveal(undefined, true);
    else this.open();
  }

  export(): void {
    this.panel?.reveal(undefined, true);
    this.send({ kind: "export" });
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(...this.listeners).dispose();
  }

  private open(): void {
    const panel = (this.panel = vscode.window.createWebviewPanel(
      "wfa.picture",
      "Picture",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.dist], retainContextWhenHidden: true },
    ));
    panel.webview.html = page(panel.webview, this.dist);
    panel.webview.onDidReceiveMessage((message: FromView) => this.receive(message));
    panel.onDidChangeViewState(() => this.refresh());
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.drawing?.cancel();
      this.layout.dispose();
      void vscode.commands.executeCommand("setContext", "wfa.pictureOpen", false);
    });
    void vscode.commands.executeCommand("setContext", "wfa.pictureOpen", true);
  }

  private follow(editor?: vscode.TextEditor): void {
    if (!editor || !isAutomaton(editor.document)) return;
    if (editor.document !== this.source?.document) this.name = undefined;
    const { line, character } = editor.selection.active;
    if (editor.document !== this.source?.document || line !== this.source.position.line) this.moves = [];
    this.source = { document: editor.document, position: { line, character } };
    void this.refresh();
  }

  private async receive(message: FromView): Promise<void> {
    switch (message.kind) {
      case "ready":
      case "word":
        this.word = message.kind === "word" && message.text.trim() ? message.text : undefined;
        this.drawing?.cancel();
        return this.refresh();
      case "play":
        this.moves = message.moves;
        return this.refresh();
      case "reveal":
        return this.reveal(message.place);
      case "save":
        return this.save(message.svg);
    }
  }

  /** Changes that come while a picture is being made lead to one more picture, however many they are. */
  private async refresh(): Promise<void> {
    this.outdated = true;
    while (this.outdated && !this.drawing && this.panel?.visible) {
      this.outdated = false;
      const { token } = (this.drawing = new vscode.CancellationTokenSource());
      const message = await this.draw(token).catch((error: unknown) =>
        notice(`The picture is out of date: ${error instanceof Error ? error.message : String(error)}.`),
      );
      if (message && !token.isCancellationRequested) this.send(message);
      this.drawing.dispose();
      this.drawing = undefined;
    }
  }

  private async draw(token: vscode.CancellationToken): Promise<ToView | undefined> {
    if (!this.source || this.source.document.isClosed) return notice("Open an automaton to see its picture.");
    const { document, position } = this.source;
    const { name, word, moves } = this;
    const picture = await this.server.picture({ textDocument: { uri: document.uri.toString() }, position, name, word, moves }, token);
    // Half a line does not take the last picture away.
    if (!picture?.graph && name !== undefined && this.typing.isAhead(document)) return undefined;
    if (!picture) return notice("This file has no automaton to draw.");
    if (!picture.graph) return notice(picture.note ?? "There is nothing to draw.");
    this.name = picture.name;
    if (this.panel) this.panel.title = `Picture of ${picture.name}`;
    const scene = toScene(picture);
    return { kind: "picture", scene, svg: await this.layout.svg(scene.parts) };
  }

  private async reveal(place: Range): Promise<void> {
    const document = this.source?.document;
    if (!document) return;
    const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const editor = await vscode.window.showTextDocument(document, shown?.viewColumn ?? vscode.ViewColumn.One);
    select(editor, place.end, place.start);
  }

  private async save(svg: string): Promise<void> {
    const source = this.source?.document.uri;
    const folder =
      source?.scheme === "file" ? vscode.Uri.joinPath(source, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
    const file = `${(this.name ?? "automaton").replace(/[^\p{L}\p{N}_-]/gu, "_")}.svg`;
    const defaultUri = folder && vscode.Uri.joinPath(folder, file);
    const target = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
    try {
      if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
    } catch (error) {
      void vscode.window.showErrorMessage(`The picture was not saved. ${String(error)}`);
    }
  }

  private send(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }
}

function notice(text: string): ToView {
  return { kind: "notice", text };
}

function select(editor: vscode.TextEditor, anchor: Position, cursor = anchor): void {
  editor.selection = new vscode.Selection(anchor.line, anchor.character, cursor.line, cursor.character);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
