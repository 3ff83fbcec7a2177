/** Ruby macros, beyond what the golden cases show. Starting Ruby is slow, so tests share one. */
import assert from "node:assert/strict";
import { expand, Expander, MucglyError } from "../mod.ts";
import { Folder, mucgly } from "./support/cli.ts";

const RUBY = ["--lang", "ruby"];
const shared = new Expander({ language: "ruby" });

async function failure(text: string, expander: Expander = shared): Promise<MucglyError> {
  const error = await expander.expand(text).catch((error) => error);
  assert(error instanceof MucglyError, `no failure, but ${error}`);
  return error;
}

const EXPANSIONS: Record<string, [template: string, expected: string]> = {
  "a repeated macro sees a variable that is made later": [
    "-<def late = 1>--<.late>--<late = 2>--<.late>-",
    "12",
  ],
  "a repeated macro is compiled once": [
    "-<@n = 0>-" + "-<./#{@n += 1}/o.source>-".repeat(3),
    "111",
  ],
  "a loop's name hides a variable, and leaves it as it was": [
    "-<v = 0>--<:for v in [1, 2]>--<.v>--<:end>--<.v>-",
    "120",
  ],
  "a closure keeps its own turn's value": [
    "-<kept = []>--<:for n in 1...3>--<kept << -> { n }>--<:end>--<.kept.map(&:call)>-",
    "[1, 2]",
  ],
  "a block defined in a loop keeps the loop's names": [
    "-<:for n in [7]>--<:define seven>--<.n>--<:end>--<:end>--<.seven>-",
    "7",
  ],
  "enumerators and defined blocks may call each other": [
    '-<:define abc>--<:for c in "a".."c">--<.c>--<:end>--<:end>-' +
    "-<:for x in Enumerator.new { |y| y << abc << 1 }>--<.x>--<.abc>-;-<:end>-",
    "abcabc;1abc;",
  ],
  "the collector spares what a calling frame holds": [
    '-<:define churn(n)>--<GC.start>--<.Array.new(2000) { "x#{n}" }.last>--<:end>-' +
    "-<.(1..3).map { churn(_1) }.join>-",
    "x1x2x3",
  ],
  "an exception keeps its class through capture": [
    "-<.begin; Mucgly.capture { raise IOError }; rescue IOError; :same; end>-",
    "same",
  ],
  "exit passes a rescue, and ends the input from within a defined block": [
    "-<:define stop>--<exit>--<:end>-a-<stop rescue nil>-b",
    "a",
  ],
  "include Mucgly brings no constants with it": [
    "-<class Part; include Mucgly; def show = write(self.class.constants); end>--<Part.new.show>-",
    "[]",
  ],
  "here documents and comments may end a macro": ["-<.<<~X\n  a\nX\n>--<.1 # one>-", "a\n1"],
  "the standard library and the bundled gems load": [
    '-<require "yaml"; require "base64">--<.YAML.load("a: 1")>--<.Base64.strict_encode64("a")>-',
    '{"a" => 1}YQ==',
  ],
};

for (const [name, [template, expected]] of Object.entries(EXPANSIONS)) {
  Deno.test(`ruby: ${name}`, async () => assert.equal(await shared.expand(template), expected));
}

const FAILURES: [template: string, message: string, hint?: RegExp][] = [
  ["-<\n1\n  raise 'boom'\n>-", "3:3: boom"],
  ["-<@d = 1>--<.1 / @d>-\n-<@d = 0>--<.1 / @d>-", "2:14: divided by 0 (ZeroDivisionError)"],
  ["-<def early\n  raise 'late'\nend>-\n-<early>-", "2:3: late"],
  ["-<\n\nMucgly.sethook 1, 2>-", "3:1: A string is needed here, not a number"],
  ["-<Mucgly.multihook 'a'>-", "1:3: multihook takes pairs", /for example/],
  ["-<:define bad>-\n\n-<:nope>--<:end>--<bad>-", '3:1: Unknown command ":nope"'],
  ["-<write 1>-", "1:3: undefined method 'write' for main", /give -m/],
  ["-<amount = 1>--<.amuont>-", "1:18: undefined local variable", /did you mean amount\?/],
  ['-<."a>-">-', "1:6: Syntax error: unterminated string", /first end hook/],
  ["-<if true>-a-<end>-", "1:10: Syntax error: expected an `end`", /:if test/],
  ["-<:for x of [1]>--<:end>-", '1:1: In Ruby, a loop reads ":for NAMES in EXPR"'],
  ["-<:for x in 3>--<:end>-", "1:1: Cannot loop over 3"],
  ["-<abort 'no more'>-", "1:3: no more"],
  ["-<exit 3>-", "1:3: The template has exited with status 3"],
  ["-<system 'true'>-", "1:3: Cannot start a process", /no subprocesses/],
  ["-<catch(:a) { Mucgly.capture { throw :a } }>-", "1:3: Cannot jump out", /next/],
  ["-<def down = down\ndown>-", "1:3: stack level too deep"],
];

for (const [template, start, hint] of FAILURES) {
  Deno.test(`ruby fails: ${JSON.stringify(template)}`, async () => {
    const error = await failure(template);
    assert.equal(error.message.slice(0, start.length + 7), `<TEXT>:${start}`);
    if (hint) assert.match(error.hint ?? "", hint);
    assert.equal(await shared.expand("-<.1 + 1>-"), "2");
  });
}

Deno.test("ruby: an overflow of the machine's own stack is a positioned error", async () => {
  const templates = [
    "\n-<def down = [1].each { down }; down>-",
    "\n-<:define down>--<.down>--<:end>--<.down>-",
  ];
  for (const template of templates) {
    const error = await failure(template, new Expander({ language: "ruby" }));
    assert.match(error.message, /^<TEXT>:2:\d+: (stack level too deep|Calls nest more than)/);
  }
});

Deno.test("ruby: values cross whole, and two environments share nothing", async () => {
  const integers = [0, 122, 123, -1, -124, 2 ** 30, -(2 ** 30), 2 ** 53 - 1, -(2n ** 70n)];
  const twice = { é: "\u{1f600}" };
  const variables = { integers, other: [0.5, 1e300, -Infinity, null, true, twice, twice] };
  await shared.expand("-<$seen = SEEN = @seen = 1>-");
  assert.equal(
    await expand("-<.@integers>- -<.@other>- -<.[$seen, @seen, defined?(SEEN)]>-", {
      language: "ruby",
      variables,
    }),
    `[${integers.join(", ")}] [0.5, 1.0e+300, -Infinity, nil, true, ` +
      '{"é" => "\u{1f600}"}, {"é" => "\u{1f600}"}] [nil, nil, nil]',
  );
});

Deno.test("ruby: a defined block can be called while a stream's reader is behind", async () => {
  const template = '-<:define dot>-.-<:end>--<3.times { Mucgly.write "x" * 300_000 + dot }>-';
  // A `Response` would not do as the reader: it takes each chunk at once, and is never behind.
  const chunks = await Array.fromAsync(new Blob([template]).stream().pipeThrough(shared.stream()));
  assert.equal(await new Blob(chunks).text(), `${"x".repeat(300_000)}.`.repeat(3));
});

Deno.test("ruby: files, folders and ENV are the process's", async () => {
  using folder = new Folder({ "sub/a.txt": "A", "lib/own.rb": "OWN = 1" });
  const stdin = `-<
    $LOAD_PATH << "lib"; require "own"
    Dir.mkdir "made"; File.write "made/x", "1"; File.rename "made/x", "made/y"
    File.open("made/y", "a") { _1 << "2" }
    File.open("left_open", "w").print "flushed"
    File.delete "lib/own.rb"; File.utime 5, 5, "sub/a.txt"
  >--<.[File.read("sub/a.txt"), File.read(ENV["WHOLE"]), Dir["*/*"], File.size("made/y"), OWN]>-`;
  const result = await folder.mucgly(RUBY, { stdin, env: { WHOLE: folder.at("made/y") } });
  assert.equal(result.stderr + result.stdout, '["A", "12", ["made/y", "sub/a.txt"], 2, 1]');
  assert.equal(folder.read("left_open"), "flushed");
  assert.equal(Deno.statSync(folder.at("sub/a.txt")).mtime?.getTime(), 5000);
});

Deno.test({
  name: "ruby: Deno's narrow flags suffice, and a denial names the flag",
  ignore: Deno.env.has("MUCGLY_COMMAND"),
  async fn() {
    using folder = new Folder({ a: "A" });
    const stdin = '-<require "json">--<.[File.read("a"), ENV.size].to_json>--<File.write "b", 1>-';
    const result = await folder.mucgly(RUBY, { stdin, permissions: ["--allow-read=."] });
    assert.deepEqual([result.code, result.stdout], [1, '["A",0]']);
    assert(result.stderr.includes(`give Deno the flag --allow-write=${folder.at("b")}\n`));
  },
});

Deno.test("ruby: the sandbox leaves only Mucgly's own ways to files", async () => {
  using folder = new Folder({
    "in/a": "A",
    "secret.rb": "",
    "in/t": `-<def tried; yield; rescue SystemCallError, MucglyError; :refused; end>--<.[
      ENV.to_h, STDIN.read, Mucgly.readfile("a"), Dir["/*"],
      tried { File.read("in/a") }, tried { File.write("in/b", "") },
      tried { Mucgly.readfile("secret.rb") }
    ]>--<require_relative "../secret">-`,
  });
  const env = { SHOWN: "yes", HIDDEN: "no" };
  const result = await folder.mucgly([...RUBY, "--allow-env=SHOWN", "in/t"], { env });
  assert.equal(result.stdout, '[{"SHOWN" => "yes"}, "", "A", [], :refused, :refused, :refused]');
  assert.match(result.stderr, /^in\/t:5:\d+: error: .*secret\.rb[^]*--allow-read/);
  assert.deepEqual(folder.list(), ["in/a", "in/t", "secret.rb"]);
});

Deno.test("ruby: a depfile lists what require_relative has read", async () => {
  using folder = new Folder({ t: '-<require_relative "lib/a">-', "lib/a.rb": "" });
  const result = await folder.mucgly([...RUBY, "t", "-o", "out", "--depfile", "d"]);
  assert.equal(result.stderr, "");
  assert.match(folder.read("d"), /^out:[^:]* lib\/a\.rb\b/);
});

Deno.test("ruby: JavaScript points Ruby code to --lang ruby", async () => {
  for (const stdin of ["-<:source h.rb>-", "-<def a; 1; end>-", "-<[1].each { |n| puts n }>-"]) {
    const result = await mucgly([], { stdin, files: { "h.rb": "" } });
    assert.match(result.stderr, /hint: .*--lang ruby/);
  }
});

Deno.test("ruby: a file that Ruby reads by itself is in the depfile", async () => {
  using folder = new Folder({ t: '-<require "json">--<.File.read("part")>-', part: "" });
  await folder.mucgly(["--lang", "ruby", "t", "-o", "o", "--depfile", "d"]);
  assert.equal(folder.read("d").split("\n\n")[0], `o: \\\n  t \\\n  ${folder.at("part")}`);
});
