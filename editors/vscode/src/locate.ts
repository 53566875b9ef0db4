import { execFile } from "node:child_process";
import { homedir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

/** A place where the server may be. */
export interface Candidate {
  origin: "setting" | "extension" | "PATH";
  command: string;
}

export interface Search {
  found?: Candidate & { version: string };
  failures: (Candidate & { reason: string })[];
}

/** The places to look, best first. */
export function candidates(setting: string, extensionFolder: string, workspaceFolder?: string): Candidate[] {
  const bundled = path.join(extensionFolder, "server", process.platform === "win32" ? "wfa.exe" : "wfa");
  const usual: Candidate[] = [
    { origin: "extension", command: bundled },
    { origin: "PATH", command: "wfa" },
  ];
  const written = setting.trim();
  return written ? [{ origin: "setting", command: expand(written, workspaceFolder) }, ...usual] : usual;
}

function expand(written: string, workspaceFolder = homedir()): string {
  if (/^~[/\\]/.test(written)) return path.join(homedir(), written.slice(2));
  if (!/[/\\]/.test(written)) return written;
  return path.resolve(workspaceFolder, written.replace(/^\$\{workspaceFolder\}/, "."));
}

/** The first candidate that answers `--version` as wfa does, and why each one before it did not. */
export async function locate(places: Candidate[]): Promise<Search> {
  const failures: Search["failures"] = [];
  for (const place of places) {
    try {
      // Windows looks for a bare name in the current folder first, which must not be an untrusted workspace.
      const { stdout } = await promisify(execFile)(place.command, ["--version"], { timeout: 30_000, cwd: homedir() });
      if (stdout.startsWith("wfa ")) return { found: { ...place, version: stdout.trim() }, failures };
      failures.push({ ...place, reason: "is another program" });
    } catch (error) {
      failures.push({ ...place, reason: explain(error as NodeJS.ErrnoException) });
    }
  }
  return { failures };
}

function explain(error: NodeJS.ErrnoException): string {
  if (error.code === "ENOENT") return "was not found";
  if (error.code === "EACCES") return "is not an executable file";
  return `does not run (${error.message.trim().replace(/\s+/g, " ")})`;
}

/** One sentence about a candidate that failed. */
export function describe({ origin, command, reason }: Search["failures"][number]): string {
  const subject = {
    setting: `${command}, from the setting wfa.server.path,`,
    extension: "The server inside the extension",
    PATH: `${command} on PATH`,
  }[origin];
  return `${subject} ${reason}.`;
}
