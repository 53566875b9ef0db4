import assert from "node:assert/strict";
import { test } from "node:test";
import { sniff } from "../src/sniff";

test("AT&T text is told from other text", () => {
  const cases = {
    "0\t1\ta\t<eps>\n1\n": "certain",
    "0 1 a @0@\n1\n--\n0 1 b b\n1": "certain",
    "0 1 3 4 0.5\n1 0.25\n": "likely",
    "utt1\n0 1 3 4 1,2\n1\n\nutt2\n0 1 3 4 1,2\n1\n": "likely",
    "<eps> 0\nred 1\n": undefined,
    "1 2 3\n4 5 6\n": undefined,
    "1\n2\n3\n": undefined,
    "Dear Ann,\n0 1 a\n1\n": undefined,
    "": undefined,
  };
  for (const [text, expected] of Object.entries(cases)) assert.equal(sniff(text.split("\n")), expected, text);
});
