// The extension's page. VS Code shows no picture from a file of the package, only from the web or from the page itself.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

/** The options for vsce. The Marketplace takes only links, so a build on GitHub links to the commit's own pictures. */
export function page() {
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY, GITHUB_SHA } = process.env;
  if (GITHUB_SERVER_URL && GITHUB_REPOSITORY && GITHUB_SHA) {
    return { baseImagesUrl: `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/raw/${GITHUB_SHA}/editors/vscode` };
  }
  const inline = (file: string) => `data:image/${path.extname(file).slice(1)};base64,${readFileSync(file, "base64")}`;
  const readmePath = "dist/README.md";
  writeFileSync(readmePath, readFileSync("README.md", "utf8").replace(/(?<=\]\()images\/[^)]+/g, inline));
  return { readmePath, rewriteRelativeLinks: false };
}
