/** Ruby's side of the members, of escaping, of slips, and of the original's oldest templates. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { needs, ROOT } from "./support/cli.ts";
import { Folder, mucgly } from "./support/shared_cli.ts";
import { expanded, expands, fails } from "./support/library.ts";
import { compiled, inRuby } from "./support/ruby.ts";

const files = {
  "n.txt": "1\n2\n3\n4\n",
  "d.json": '{"a": 3.0, "b": 3, "c": [1e2, -0.0], "404": 1, "200": 2}',
  "d.yaml": "v: 1.10\nw: 2.0",
  "t.csv": "a,b\n1,2\n",
  "s.ini": "[x]\ny = 1\n",
  "lib/a.rb": "# A thing.\nclass Thing\n  private def go; end\nend\n",
};

expands(
  "ruby members",
  inRuby({
    "readfile takes keywords": [
      "-<.Mucgly.readfile('n.txt', lines: '2-3')>--<.Mucgly.readfile('n.txt', lines: 4)>-" +
      "-<.Mucgly.readfile('n.txt', between: %w[1 3])>--<.Mucgly.readfile('n.txt', lines: 1..2)>-",
      "2\n3\n4\n2\n1\n2\n",
    ],
    "a whole float in data stays one": [
      "-<.Mucgly.load('d.json')>- -<.Mucgly.load('d.yaml')['w']>-",
      '{"a" => 3.0, "b" => 3, "c" => [100.0, -0.0], "404" => 1, "200" => 2} 2.0',
    ],
    "load takes keywords": [
      "-<.load('d.yaml', text: true)['v']>- -<.load('t.csv', header: false)>- -<.Mucgly.load('s.ini')>- -<.load('n.txt', format: :jsonl)>-",
      '1.10 [["a", "b"], ["1", "2"]] {"x" => {"y" => "1"}} [1, 2, 3, 4]',
      { bareNames: true },
    ],
    "dump keeps floats, large integers and order": [
      "-<.Mucgly.dump({ a: 3.0, 404 => 2**70, 200 => [:s, nil], s: Struct.new(:x).new(1) }, :yaml)>-",
      "a: 3.0\n'404': 1180591620717411303424\n'200':\n  - s\n  - null\ns:\n  x: 1",
    ],
    "glob": ["-<.Mucgly.glob('*.{csv,ini}')>-", '["s.ini", "t.csv"]'],
    "api": [
      "-<.Mucgly.dump(Mucgly.api('lib', visibility: :private), :json).then { [_1['Thing'], _1['go']] }>-",
      '["Thing", "go"]',
    ],
    "VERSION is a constant that displaces none": [
      "-<VERSION = 1; class Own; include Mucgly; def v = VERSION; end>-" +
      "-<.[Own.new.v, defined?(Mucgly::VERSION), Mucgly::VERSION == version]>-",
      '[1, "constant", true]',
      { bareNames: true },
    ],
    "what includes Mucgly is one": [
      "-<class A; include Mucgly; end; module More; def more = 1; end; Mucgly.include More>-" +
      "-<.[A.new.is_a?(Mucgly), Mucgly === A.new, A < Mucgly, A.include?(Mucgly), A.new.more]>-" +
      "-<.[is_a?(Mucgly), A.new.is_a?(String)]>--<include Mucgly>--<.kind_of?(Mucgly)>-",
      "[true, true, true, true, 1][false, false]true",
    ],
    "a new member displaces no method of the template's": [
      "-<module Own; def run = 1; end; class Base; def dump = 2; end; def glob = 3\n" +
      "class Child < Base; include Own; include Mucgly; def all = [run, dump, glob, raw(4)]; end\n" +
      "class Dsl; include Mucgly; def method_missing(name) = name; end>-" +
      "-<.Child.new.all>--<.Dsl.new.instance_eval { api }>-",
      '[1, 2, 3, "4"]api',
    ],
    "what a template adds to Mucgly is offered too": [
      "-<module Mucgly; WIDTH = 2; def twice(n) = n * WIDTH; module_function :twice; end>--<.twice(WIDTH)>--<.Mucgly.twice(3)>-",
      "46",
      { bareNames: true },
    ],
    "a module's own command can use expand": [
      "-<Mucgly.command(:show) { Mucgly.expand('-' + '<.' + _1 + '>' + '-') }>--<:for n in 1..2>--<:show n>--<:end>-",
      "12",
    ],
  }, { files }),
);

fails(
  "ruby members fail",
  inRuby({
    "dump of an object": [
      "-<.Mucgly.dump([Object.new], :json)>-",
      /1:4: Cannot dump an instance of Object/,
    ],
    "dump of a cycle": ["-<.Mucgly.dump([].tap { _1 << _1 }, :json)>-", /contains itself/],
    "a wrong option": ["-<.Mucgly.readfile('n.txt', lines: 0)>-", /not a range of lines/, {
      files,
    }],
  }),
);

Deno.test("ruby: run takes keywords, and sees what File has written", needs("cat"), async () => {
  const stdin =
    "-<File.write 'a', 'A'>--<.run('cat', ['a', '-'], input: 'B')>--<.run 'cat', input: 'C'>--<.@f>-";
  const { stdout, stderr } = await mucgly(["--lang", "ruby", "-m", "-D", "f:=3.0"], { stdin });
  assert.equal(stderr + stdout, "ABC3.0");
});

const BOLD = "-<:define b(x)>-<b>-<.x>-</b>-<:end>-";
const ESCAPED: Record<string, [string, string]> = {
  "values": ["-<.'<'>--<.['&']>--<.:'>'>--<Mucgly.write '<'>-", "&lt;[&quot;&amp;&quot;]&gt;<"],
  "markup": [
    "-<.raw '<'>--<.escapehtml '&'>--<.b '&'>--<.b b '&'>--<.capture { write '<' }>--<.rdoc 'a'>-",
    "<&amp;<b>&amp;</b><b><b>&amp;</b></b><<p>a</p>\n",
  ],
  "sums": ["-<.'<' + b(1) + '>'>--<s = b(2); s << '&'>--<.s>-", "&lt;<b>1</b>&gt;<b>2</b>&amp;"],
  "joins": [
    "-<.[b(1), ['&']].join('<')>--<.%w[< >].join(raw '<br>')>-",
    "<b>1</b>&lt;&amp;&lt;<br>&gt;",
  ],
  "interpolation": [
    '-<."<#{b "é#{raw "&"}"}#{"&"}">--<."#{b 1}".size>--<.<<~X.strip\n  <#{b 2}\nX\n>-',
    "&lt;<b>é&</b>&amp;8&lt;<b>2</b>",
  ],
  "interpolation in a method": ['-<def row(x) = "#{b x}&">--<.row "<">-', "<b>&lt;</b>&amp;"],
  "methods that keep markup": [
    "-<.b(1).upcase.to_s>--<.b(1).sub('1', '<')>--<.b(1).lines[0]>-",
    "<B>1</B><b>&lt;</b><b>1</b>",
  ],
  "markup that is changed in place is text": [
    "-<.b(1).tap { _1.insert(0, '<') }>-",
    "&lt;&lt;b&gt;1&lt;/b&gt;",
  ],
  "the body of a call": ["-<:call b>-<i>-<.'&'>--<:end>-", "<b><i>&amp;</b>"],
  "markup is a string to the members": ["-<.quotec b 1>-", "&quot;&lt;b&gt;1&lt;/b&gt;&quot;"],
};
expands(
  "ruby escapes",
  inRuby(
    Object.fromEntries(
      Object.entries(ESCAPED).map(([name, [template, output]]) => [
        name,
        [BOLD + template + compiled(template), output.repeat(2)],
      ]),
    ),
    { autoEscape: "html", bareNames: true, strict: true },
  ),
);

Deno.test("ruby: a forgotten dot is a slip, and code with an effect is none", async () => {
  const setup = "-<n = 1; @s = +'a'; h = { a: 1 }; l = [-> { 1 }]; auto = Hash.new { 1 }; C = 2\n" +
    "o = Object.new; def o.+(_) = 1; def m = 1>-" +
    "-<:define text(x = 1)>-t-<:end>--<:define blank>- -<:end>-";
  const warnings = async (code: string, inBlock: boolean) => {
    const heard: string[] = [];
    const macro = `\n-<${code}>-`;
    const template = setup + (inBlock ? compiled(macro) : macro);
    await expanded(template, { language: "ruby", onWarning: ({ message }) => heard.push(message) });
    return heard.join();
  };
  const slips = {
    "This code has no effect": [
      "n",
      "@s",
      "C",
      "n + 1",
      "h[:a]",
      '"a#{n}"',
      "@s.upcase",
      "n == 1 ? n : 'b'",
      "@unset || 2",
      "!n",
    ],
    "The text of this defined block": [
      "text",
      "text 2 if n",
      "[1].each { |x| text(x) }",
      "k = 1; text(k)",
    ],
  };
  for (const [message, codes] of Object.entries(slips)) {
    for (const [index, code] of codes.entries()) {
      assert.match(
        await warnings(code, index % 2 === 0),
        new RegExp(`^<TEXT>:3:1: ${message}`),
        code,
      );
    }
  }
  const innocent = [
    "m",
    "nil",
    "",
    "# note",
    "@s << 'b'",
    "o + 1",
    "auto[1]",
    "l[0][]",
    "n = 2",
    "n && m",
    "n || Unknown",
    "n ? m : 1",
    "n or raise",
    '"#{m}"',
    "blank",
    "k = text",
    "Mucgly.write text",
    "[1].map { text }",
    "def f = text",
    "@s.upcase!",
  ];
  assert.equal(await warnings(innocent.join(">--<"), false), "");
  assert.equal(await warnings(innocent.join(">--<"), true), "");
});

fails(
  "ruby slips",
  inRuby({
    "are errors under strict": ["-<n = 1>--<n>-", /1:10: This code has no effect.*put a dot/, {
      strict: true,
    }],
  }),
);

const NAMES = "p hash block NAME end class größe Math hookbeg".replace(/(\S+) ?/g, "-<.$1>-");

expands(
  "ruby 0.0.x",
  inRuby({
    "a name falls back to the instance variable": [
      "-<@a = 1; @b = 2; @c = 3; @format = 4; @run = 5; b = 6; def c = 7>--<:for _ in 1..2>--<.a>--<.b>--<.c>--<.format>--<.run>--<:end>-",
      "1674516745",
      { bareNames: true },
    ],
    "so does the name of a built-in method, a constant or a keyword": [
      "-<@p = 1; @hash = 2; @block = 3; @NAME = 4; @end = 5; @class = 6; @größe = 7; @Math = @hookbeg = 0>-" +
      NAMES + compiled(NAMES),
      "1234567Math-<".repeat(2),
      { bareNames: true },
    ],
    "separators": [
      "-<s = _separators; s.hookBegChars = '['; s.hookEndChars = ']'>-[.s.escapeChar]",
      "\\",
    ],
    "a string as the output": [
      "-<s = _openString>-a-<_outIO.write 1>--<_closeOutput>-b-<.s.string>-",
      "ba1",
    ],
    "eval": ["-<_eval '@e = 2'>--<.e>-", "2"],
  }),
);

Deno.test("ruby: a template for 0.0.x runs as it is", async () => {
  using folder = new Folder({
    t: "-<source 'h.rb'>--<write (@a + 3).to_s>- -<write _ifilename>-:-<write _ilinenumber>- " +
      "-<_openInput 'i'>--<_openOutput 'o'>--<write _ofilename>-:-<write _olinenumber>--<_closeOutput>-" +
      "-<_processFilePairs [['i', 'p']]>--<.source>-",
    "h.rb": "@a = 1; @source = '!'",
    i: "-<.a>--<_closeInput>-never",
  });
  const { stdout, stderr } = await folder.mucgly(["--lang", "ruby", "t"]);
  assert.deepEqual([stderr + stdout, folder.read("o"), folder.read("p")], ["4 t:1 1!", "o:1", "1"]);
});

Deno.test("ruby: an include in a loop sees what File has written", async () => {
  const t = "-<:for n in 1..6>--<:include i>--<File.write('i', n) if n > 3>--<:end>-";
  const { stdout, stderr } = await mucgly(["--lang", "ruby", "t"], { files: { t, i: "." } });
  assert.equal(stderr + stdout, "....45");
});

Deno.test("ruby: the prelude passes ruby -wc", needs("ruby"), async () => {
  using folder = new Folder();
  const prelude = `${ROOT}src/languages/ruby/prelude/`;
  const names = readdirSync(prelude);
  assert(names.length > 0);
  for (const name of names) {
    const { stdout, stderr } = await folder.exec(["ruby", "-wc", prelude + name]);
    assert.equal(stderr + stdout, "Syntax OK\n");
  }
});

Deno.test("ruby members: a bare load runs a file that may hold Ruby", async () => {
  using folder = new Folder({ "a.txt": "A = 1", "b.env": "B = 2", "c.ini": "C = 3" });
  folder.write("t", "-<%w[a.txt b.env c.ini].each { load it }>--<.A + B + C>-");
  const { stdout, stderr } = await folder.mucgly(["--lang", "ruby", "-m", "t"]);
  assert.deepEqual([stdout, stderr], ["6", ""]);
});
