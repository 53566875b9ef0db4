import assert from "node:assert/strict";
import { test } from "node:test";
import { inputFlags } from "../src/flags";

test("the command reads a file as the settings say", () => {
  const input = { from: "k2", kind: "acceptor", isymbols: " my words.txt", osymbols: "", labels: "auto" };
  assert.deepEqual(inputFlags(input, false), ["--acceptor", "--from=k2", "--isymbols=my words.txt"]);
  assert.deepEqual(inputFlags({ from: "k2", kind: "auto" }, true), []);
});
