import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** The webview's page. Nothing of the user's is written into it, and it may load only its own script and style. */
export function page(webview: vscode.Webview, dist: vscode.Uri): string {
  const url = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, file)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  const button = (id: string, title: string, text: string) =>
    `<button id="${id}" title="${title}" aria-label="${title}">${text}</button>`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" href="${url("view.css")}">
  <title>Picture</title>
</head>
<body>
  <header>
    <strong id="name"></strong><span id="facts"></span>
    ${button("zoom-out", "Zoom out", "−")}${button("zoom-in", "Zoom in", "+")}
    ${button("fit", "Fit to the panel", "Fit")}${button("export", "Export as SVG", "SVG")}
  </header>
  <p id="notice" role="status" hidden></p>
  <main id="canvas"></main>
  <p id="legend"></p>
  <footer>
    <p id="title" role="status"></p>
    <p id="note"></p>
    <div id="steps"></div>
    <div id="choices" class="controls"></div>
    <div class="controls">
      ${button("back", "Previous letter (Left Arrow)", "← Back")}${button("next", "Next letter (Right Arrow)", "Next →")}
      <input id="word" aria-label="A word to trace" placeholder="Trace a word, such as a (b c)^3 d" spellcheck="false">
    </div>
  </footer>
  <script nonce="${nonce}" src="${url("view.js")}"></script>
</body>
</html>`;
}
