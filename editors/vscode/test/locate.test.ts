import assert from "node:assert/strict";
import { homedir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { candidates, describe, locate } from "../src/locate";

const workspace = path.resolve("work space");
const first = (setting: string) => candidates(setting, "extension", workspace)[0];

test("the setting comes first, then the extension's own server, then PATH", () => {
  const origins = (setting: string) => candidates(setting, "extension").map(({ origin }) => origin);
  assert.deepEqual(origins("other"), ["setting", "extension", "PATH"]);
  assert.deepEqual(origins(" "), ["extension", "PATH"]);
});

test("a path in the setting may start at home or at the workspace", () => {
  assert.equal(first("~/bin/wfa")?.command, path.join(homedir(), "bin", "wfa"));
  assert.equal(first("target/wfa")?.command, path.join(workspace, "target", "wfa"));
  assert.equal(first("${workspaceFolder}/wfa")?.command, path.join(workspace, "wfa"));
  assert.equal(first("wfa-next")?.command, "wfa-next");
});

test("each place that fails is explained", async () => {
  const { found, failures } = await locate([
    { origin: "setting", command: process.execPath },
    { origin: "extension", command: path.join(workspace, "absent") },
  ]);
  assert.equal(found, undefined);
  assert.deepEqual(failures.map(describe), [
    `${process.execPath}, from the setting wfa.server.path, is another program.`,
    "The server inside the extension was not found.",
  ]);
});
