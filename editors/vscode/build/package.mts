// Builds the .vsix.   Usage: package.mts OUTPUT [SERVER [PLATFORM TRIPLE]]
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { crates, notices, npmPackages } from "./notices.mjs";
import { page } from "./page.mjs";

const [output, server] = process.argv.slice(2, 4).map((argument) => path.resolve(argument));
const [platform = `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`, triple] = process.argv.slice(4);
const folder = fileURLToPath(new URL("..", import.meta.url));
process.chdir(folder);
for (const generated of ["dist", "server"]) rmSync(generated, { recursive: true, force: true });

const common = { absWorkingDir: folder, bundle: true, minify: true, outdir: "dist", target: "es2022" };
const { metafile } = await build({
  ...common,
  entryPoints: { extension: "src/extension.ts", worker: "src/picture/worker.ts" },
  platform: "node",
  external: ["vscode"],
  metafile: true,
});
await build({ ...common, entryPoints: ["webview/view.ts"] });

if (server) {
  const bundled = path.join("server", platform.startsWith("win32") ? "wfa.exe" : "wfa");
  mkdirSync("server");
  copyFileSync(server, bundled);
  chmodSync(bundled, 0o755);
}

const [mit = "", apache = ""] = ["MIT", "APACHE"].map((name) => readFileSync(`../../LICENSE-${name}`, "utf8"));
writeFileSync("LICENSE.txt", `You may use this extension under either of the following licences.\n\n${mit}\n\n${apache}`);
const parts = [...npmPackages(Object.keys(metafile.inputs)), ...(server ? crates(triple) : [])];
writeFileSync("THIRD-PARTY-NOTICES.txt", notices(parts, mit));

await createVSIX({
  packagePath: output,
  dependencies: false,
  allowMissingRepository: true,
  allowUnusedFilesPattern: !server,
  target: server && platform,
  ...page(),
});
