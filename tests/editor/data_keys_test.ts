import assert from "node:assert/strict";
import { findKey } from "../../src/editor/server/data_keys.ts";

/** A path of keys, and a text with `‸` before its last key. */
const CASES = [
  ["name", '{ "list": [{ "name": 1 }], "note": "name: {", "‸name": 2 }'],
  ["list.name", '{"list":[{"a":{"name":0},"‸name":1}],"other":{"name":2}}'],
  ["name", "# name: a\nk:\n  name: b\n‸name: c"],
  ["b.name", "a:\r\n- name: 1\r\nb:\r\n- id: it's\r\n  ‸name: 2"],
  ["b.name", "a:\r  name: 1\rb:\r  ‸name: 2"],
  ["b.port", "[a]\nport = 1\n[b]\n‸port = 2"],
  ["r.b.n", "<r><a><n/></a><b><‸n/></b></r>"],
  ["long name", "pin,‸long name\n1,2"],
];

Deno.test("a key is found by its path, in each format", () => {
  for (const [path, text] of CASES) {
    assert.equal(findKey(text.replace("‸", ""), path.split(".")), text.indexOf("‸"), text);
  }
  assert.equal(findKey("a: 1", ["b"]), undefined);
});
