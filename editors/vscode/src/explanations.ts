import path from "node:path";
import * as vscode from "vscode";
import type { Server } from "./server";

const SCHEME = "wfa-help";

/** A diagnostic's code links to this command, which shows the code's section of the manual that the server carries. */
export function explainCodes(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: async (uri) => {
        const code = path.posix.basename(uri.path, ".md");
        const explanation = await server.request<{ markdown: string } | null>("wfa/explain", { code });
        // The manual's other pages are not here to link to.
        return `# ${code}\n\n${explanation?.markdown.replace(/\[([^\]]+)\]\([^)]*\)/g, "$1") ?? "There is no such code."}\n`;
      },
    }),
    vscode.commands.registerCommand("wfa.explain", (code: string) =>
      vscode.commands.executeCommand("markdown.showPreviewToSide", vscode.Uri.from({ scheme: SCHEME, path: `/${code}.md` })),
    ),
  );
}
