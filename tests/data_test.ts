import { Buffer } from "node:buffer";
import { expands, fails, type Setup } from "./support/library.ts";

function load<T>(name: string, content: string | Uint8Array, outcome: T): [string, T, Setup] {
  return [`-<.Mucgly.load("${name}")>-`, outcome, { files: { [name]: content } }];
}

const ROWS = '[{"a":"1","b":"2"}]';

expands("data", {
  "JSON keeps big integers and the order of keys": load(
    "d.json",
    '{"b":-9007199254740993,"404":1.5,"2":[]}',
    '{"b":-9007199254740993,"404":1.5,"2":[]}',
  ),
  "a big JSON integer with a point": load("d.json", "9007199254740993.0", "9007199254740993"),
  "__proto__ is a key like any other": load(
    "d.json",
    '{"__proto__":{"x":1}}',
    '{"__proto__":{"x":1}}',
  ),
  "YAML keeps what looks like something else": load(
    "d.yaml",
    "a: no\nb: 007\nc: 2024-01-02\n1.10: 0x1f\n3: 1:30\nd: !!int 007\n",
    '{"a":"no","b":"007","c":"2024-01-02","1.10":31,"3":"1:30","d":7}',
  ),
  "YAML merges": load(
    "d.yml",
    "a: &a {x: 1, y: 1}\nb: &b {z: 1}\nc: {y: 2, <<: [*a, *b]}\n",
    '{"a":{"x":1,"y":1},"b":{"z":1},"c":{"y":2,"x":1,"z":1}}',
  ),
  "YAML with many aliases": load("d.yaml", `[&a 1${", *a".repeat(200)}]`, `[1${",1".repeat(200)}]`),
  "YAML in UTF-16 with CRLF": load(
    "d.YAML",
    Buffer.from("\ufeffä: |\r\n  x\r\n", "utf16le"),
    '{"ä":"x\\n"}',
  ),
  "TOML": load(
    "d.toml",
    'b = 9007199254740993\n2 = 1979-05-27T07:32:00-08:00\n[[t.u]]\nx.y = {z = [1]}\n[[t.u]]\n[t.u.v]\nw = "s"\n',
    '{"b":9007199254740993,"2":"1979-05-27T07:32:00-08:00","t":{"u":[{"x":{"y":{"z":[1]}}},{"v":{"w":"s"}}]}}',
  ),
  "CSV with tabs": load("d.tsv", "a\tb\n1\t2", ROWS),
  "CSV with empty rows and columns": load("d.csv", "\n;;\na;b;\r\n;;\n1;2;\n \n", ROWS),
  "CSV with a named separator": load("d.csv", "sep=:\r\na:b\r\n1:2\r\n", ROWS),
  "CSV typed with spaces": load("d.csv", "a, b\n1, 2\n", ROWS),
  "CSV with decimal commas": load("d.csv", "a;b, c\n1,5;2,5\n", '[{"a":"1,5","b, c":"2,5"}]'),
  "CSV with a quoted line break": load(
    "d.csv",
    'a,2020\r\n"x\r\n""y""", 007\r\n',
    '[{"a":"x\\r\\n\\"y\\"","2020":" 007"}]',
  ),
  "CSV of one column": load("d.csv", "a\nx;y\nz\n", '[{"a":"x;y"},{"a":"z"}]'),
});

fails("data", {
  "an unknown extension": load("d.cfg", "", /must end in one of/),
  "bad JSON": load("d.json", '{\n"a": 1,\n]', /^d.json:3:1: /),
  "empty JSON": load("d.json", "", /^d.json:1:1: /),
  "a duplicate JSON key": load("d.json", '{"a": 1,\n"a": 2}', /^d.json:2:1: .*duplicate key "a"/),
  "YAML keys that are equal as text": load("d.yaml", "1: a\n'1': b", /^d.yaml:2:1: .*duplicate/),
  "a missing YAML anchor": load("d.yaml", "a: 1\nb: *c", /^d.yaml:2:4: /),
  "YAML that holds itself": load("d.yaml", "&a [*a]", /contains itself/),
  "a duplicate TOML key": load("d.toml", "a = 1\na = 2", /^d.toml:2:1: /),
  "a ragged row": load(
    "d.csv",
    'a,b\r\n"é\r\n",2\r\n\r\n3\r\n',
    /^d.csv:5:1: .*1 fields, but the header has 2/,
  ),
  "a duplicate column": load("d.csv", "a,a\n1,2\n", /^d.csv:1:1: .*duplicate column "a"/),
  "two likely separators": load("d.csv", "a,b;c\n1,2;3\n", /could be "," or ";"/),
  "an open quote": load("d.csv", 'a,b\n1,"2\n', /^d.csv:2:1: .*quote not closed/),
  "a code page": load("d.csv", Buffer.from("a\né", "latin1"), /^d.csv:2:1: .*--encoding/),
});
