import assert from "node:assert/strict";
import { load, loads, refuses } from "./support.ts";

loads("d.toml", {
  "dates as typed": [
    "a = [2024-02-29, 07:32, 1990-12-31 23:59:60.123456789z]\nb = {c = 0001-01-01t00:00:00+05:30}",
    {
      a: ["2024-02-29", "07:32", "1990-12-31 23:59:60.123456789z"],
      b: { c: "0001-01-01t00:00:00+05:30" },
    },
  ],
  "dates in keys, strings and comments": [
    "2024-13-01 = '\\' # \" 2024-13-01\nb = \"\\\" 2024-13-01\"\nc = '''\n1 = ''x'''''\nd = 2024-01-01",
    { "2024-13-01": "\\", b: '" 2024-13-01', c: "1 = ''x''", d: "2024-01-01" },
  ],
  "CRLF in a string": ['a = """x\r\ny\\r\\n"""\r\n', { a: "x\ny\r\n" }],
  "__proto__": ["__proto__.a = 1", { ["__proto__"]: { a: 1 } }],
  "as text": [
    "a = [1.10, 0xff, true, 'x']",
    { a: ["1.10", "0xff", "true", "x"] },
    { options: { text: true } },
  ],
});

Deno.test("data: TOML keys keep their order however they are spelt", () => {
  const text = `b = [\n[1.5],\n]\n9 = {z = 1, 2 = 2}\n"\\u0038".a = 1\n'8'.7 = 2\n[1.5]\n[[0]]`;
  assert.equal(
    JSON.stringify(load("d.toml", text).data),
    '{"b":[[1.5]],"9":{"z":1,"2":2},"8":{"a":1,"7":2},"1":{"5":{}},"0":[{}]}',
  );
});

refuses("d.toml", {
  "a day that does not exist": ["\na = 2023-02-29", /^d.toml:2:5: .*invalid date/],
  "an hour that does not exist": ["a = 24:00:00", /invalid date or time/],
  "a key in two spellings": ['1 = 1\n"1" = 2', /^d.toml:2:1: .*duplicate/],
  "a slip after a date, at its column": ["1 = [2024-01-01, x]", /^d.toml:1:18: .*invalid value/],
  "a bare word, even as text": ["a = b", /invalid value/, { text: true }],
  "a number that overflows": ["a = 1e999", /too large/],
  "a no-break space": ["a\u00a0= 1", /no-break space/],
});
