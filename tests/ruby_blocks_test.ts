/** Ruby's compiled blocks: what they mean, their scopes, their positions, and how they wait. */
import assert from "node:assert/strict";
import { compile, Expander } from "../mod.ts";
import { mucgly } from "./support/shared_cli.ts";
import { expanded, expands, fails, failure } from "./support/library.ts";
import { compiled, inRuby } from "./support/ruby.ts";

/** A template twice: as it is read, and within a block that is compiled as a whole. */
function bothWays(topic: string, cases: Parameters<typeof expands>[1], strict = false) {
  const wrapped = Object.entries(cases).map(([name, [template, ...rest]]) => [
    name,
    [compiled(template), ...rest],
  ]);
  expands(topic, inRuby(cases, { strict }));
  expands(`${topic}, compiled`, inRuby(Object.fromEntries(wrapped), { strict }));
}

const BLOCKS: Parameters<typeof expands>[1] = {
  "while": ["-<n = 0>--<:while n < 3>--<n += 1>--<.n>--<:end>-", "123"],
  "between has the later turn's names": [
    "-<:for n in 1..3>--<.n>--<:between>-[-<.n>-]-<:else>-none-<:end>-",
    "1[2]2[3]3",
  ],
  "else of a loop": ["-<:for n in {}>-x-<:between>-,-<:else>-none-<:end>-", "none"],
  "break and continue": [
    "-<:for n in (1..).each_entry>--<:if n == 2>--<:continue>--<:elif n == 5>--<:break>--<:end>--<.n>--<:end>-.",
    "134.",
  ],
  "a jump in between": [
    "-<:for n in 1..5>--<.n>--<:between>--<:if n == 2>--<:continue>--<:elif n == 4>--<:break>--<:end>-,-<:end>-",
    "1,3",
  ],
  "a break in else is the outer loop's": [
    "-<:for l in [[1], [2], [], [3]]>--<:for n in l>--<.n>--<:else>--<:break>--<:end>-;-<:end>-",
    "1;2;",
  ],
  "a jump leaves a diversion, a call and a case": [
    "-<def id(t) = t>--<:for n in 1..4>--<:divert d>--<.n>--<:call id>--<:case n>--<:when 3>--<:break>-" +
    "-<:end>-x-<:end>--<:end>-.-<:end>--<:undivert d>-",
    "..1x2x3",
  ],
  "when matches by ===": [
    "-<:for v in [2, 'ab', :s, nil, 7.5]>--<:case v>- -<:when 1..3, nil>-A-<:when /b/>-B" +
    "-<:when *[Symbol]>-C-<:when -> { _1 > 9 }>-D-<:else>-E-<:end>--<:end>-",
    "ABCAE",
  ],
  "call puts the body before keywords": [
    "-<:define tag(name, body, id: 0)>-[-<.name>- -<.id>-|-<.body>-]-<:end>-" +
    "-<:call tag('a', id: 1)>-x-<:call tag 'b'>-y-<:end>--<:end>--<:call 'q'.dup.concat()>-z-<:end>-",
    "[a 1|x[b 0|y]]qz",
  ],
  "commands with inner macros": [
    "-<:for k in [2, 3]>--<:for n in 1..-<.k>->--<:if n == -<.k>->-!-<:break>--<:end>--<.n>--<:end>-" +
    "-<:define f-<.k>->--<.k>--<:end>--<:case -<.k>->--<:when -<.3>->-c-<:end>--<:end>--<.f2 + f3>-",
    "1!12!c23",
  ],
  "packed and unpacked items": [
    "-<:for x in %w[a b].each_with_index>--<.x>--<:end>--<:for k, (a, *b) in {x: [1, 2], y: [3]}>--<.k>--<.a>--<.b>--<:end>-",
    '["a", 0]["b", 1]x1[2]y3[]',
  ],
  "an include sees and sets a loop's name": [
    "-<:for n in 1..3>--<:include i>--<.n>- -<:end>-",
    "1:10 2:20 3:30 ",
    { files: { i: "-<.n>-:-<:for k in [2, 5]>--<n *= k>--<:end>-" } },
  ],
  "pushinput runs before the text that follows": [
    "-<:for n in 1..3>--<.Mucgly.pushinput('i') || n>-;-<:end>-",
    "1<1>;2<2>;3<3>;",
    { files: { i: "<-<.n>->" } },
  ],
  "expand sees and sets names, from a helper too": [
    '-<def x(t) = Mucgly.expand("-" + "<#{t}>" + "-")>--<:for n in 1..3>--<.x(".n")>--<x("n = 7")>--<.n>--<:end>-',
    "172737",
  ],
  "deferred macros keep their turn": [
    "-<:for n in 1..3>--<#n *= 2>--<#.n>--<:end>-",
    "246",
    { multipass: true },
  ],
  "a macro may end itself": [
    "-<:for n in 1..3>--<.next 0 if n == 2; n>--<return>--<break>--<:end>-",
    "103",
  ],
  "comments, here documents and percent signs": [
    "-<:for n in 4..6>--<.n # c>--<.<<~X.chomp\n#{n}\nX\n>--<.n %4>--<.'#'>--<:end>-",
    "440#551#662#",
  ],
  "a syntax error waits to be reached": [
    "-<:for n in 1..3>--<:if n > 3>--<.)>--<:for 1>--<:end>--<:end>--<.n>--<:end>-",
    "123",
  ],
  "a closure sets a block's variable": [
    "-<:if true>--<n = 0>--<up = -> { n += 1 }>--<:for _ in 1..3>--<up.()>--<.n>--<:end>--<:end>-",
    "123",
  ],
  "a macro sees at once what a closure sets": [
    "-<:for x in [1, 2]>--<up = -> { x += 1 }>--<up.(); Mucgly.write x>-/-<.x>-,-<:end>-",
    "2/2,3/3,",
  ],
  "a closure in a new variable reads the loop's own variable": [
    "-<:for x in [1, 2]>--<get = -> { x }>--<x = 7>--<.get.()>--<:end>-",
    "77",
  ],
  "a closure sets a variable in every turn of a long loop": [
    "-<n = 0>--<:for x in 1..200>--<up = -> { x += 1 }>--<y = x>--<up.(); n += x - y>--<:end>--<.n>-",
    "200",
  ],
  "a defined block sets a block's variable": [
    "-<:if true>--<n = 0>--<:define up>--<n += 1>--<:end>--<:for _ in 1..3>--<up>--<.n>--<:end>--<:end>-",
    "123",
  ],
  "a call's own variables survive recursion": [
    "-<:define f(n)>--<k = n>--<a, b = n, []>--<:if n > 0>--<.f(n - 1)>--<:end>--<.k>--<.a>--<:end>--<.f(2)>--<.f(1)>-",
    "0011220011",
  ],
  "recursion adds up in an outer variable": [
    "-<sum = 0; last = nil>--<:define f(n)>--<sum += n>--<last = n>--<f(n - 1) if n > 0>--<:end>--<f(3)>--<.[sum, last]>-",
    "[6, 0]",
  ],
  "closeinput ends a defined block": [
    "-<:define f>-a-<Mucgly.closeinput>-b-<:end>--<.f>-c",
    "ac",
  ],
  "an exception and a throw leave a defined block whole": [
    "-<:define f(x)>-lost-<|x.()>--<:end>--<.begin; f(-> { raise IOError }); rescue MucglyError => e; e.cause.class; end>-" +
    "-<.catch(:t) { f(-> { throw :t, 2 }) }>-3",
    "IOError23",
  ],
  "any failure leaves a defined block as a MucglyError that tells its place": [
    "-<:define f(x)>-\n-<x.()>--<:end>--<:define g(x)>--<.f(x)>--<:end>-" +
    "-<:for x in [-> { Mucgly.error 'a' }, -> { require 'none' }, -> { abort 'c' }]>-" +
    "-<.(g(x) rescue [$!.class, $!.message[/^<TEXT>:[0-9]+:[0-9]+: (.)/, 1]].join)>- -<:end>-",
    "MucglyErrora MucglyErrorc MucglyErrorc ",
  ],
  "no rescue of SystemExit stops the exit of a defined block": [
    "-<:define f>--<exit>--<:end>-a-<.begin; f; rescue SystemExit; 1; end>-b",
    "a",
  ],
  "a defined block may be called send": ["-<:define send(x)>--<.x>--<:end>--<.send 1>-", "1"],
  "when stops at the first match, and sets $1": [
    "-<:case 'ab'>--<:when 1, /a(.)/, raise # never>--<.$1>--<:end>-",
    "b",
  ],
  "inner macros keep the subject of a case and the body of a call": [
    "-<def w(a, b) = a.to_s + b>--<:define d>--<:case 1>--<:when 1>--<:call w(1)>-2-<:end>--<:end>--<:end>-" +
    "-<:call w(-<.d>-)>-body-<:end>--<:case 12>--<:when -<.d>->-!-<:end>-",
    "12body!",
  ],
  "code may have no value": [
    "-<:for n in 1..3>--<.n => Integer>--<.n>--<:end>-",
    "123",
  ],
  "a to_s that gives no string writes no byte": [
    "-<o = Object.new; def o.to_s = 65; def head(text) = text[0, 8]>--<:call head>--<.o>--<:end>-",
    "#<Object",
  ],
  "a defined block has keywords and a block": [
    "-<:define f(class: 1, **more, &b)>--<.binding.local_variable_get(:class)>--<.more>--<.b.()>--<:end>--<.f(class: 2, z: 3) { 4 }>-",
    "2{z: 3}4",
  ],
  "binding and eval see names that the macro does not hold": [
    "-<require 'erb'; @t = '<%= n %>'>--<:for n in 1..3>--<.ERB.new(@t).result(binding)>--<eval 'n' + ' *= 2'>--<.n>--<:end>-",
    "122436",
  ],
  "a long loop goes on compiled": [
    "-<seen = []>--<:for n, m in (1..).lazy.map { [_1, 2] }>--<:if n > 600>--<:break>--<:end>-" +
    "-<k = n * m>--<seen << -> { n }>--<.k>--<:between>-,-<:end>--<.seen.sum(&:call)>-",
    `${Array.from({ length: 600 }, (_, i) => 2 * i + 2)},180300`,
  ],
  "a flip-flop and a pattern with o keep their state in a long loop": [
    "-<:for n in 1..500>--<.'.' if (n == 2)..(n == 400)>--<./#{n}/o.source>--<:end>-",
    `1${".1".repeat(399)}${"1".repeat(100)}`,
  ],
  "an iterator cannot rescue a failure of the body": [
    "-<:define f>--<:for n in Enumerator.produce(1, &:succ)>--<[].each.next>--<:end>--<:end>-" +
    "-<.(f rescue $!.cause.class)>-",
    "StopIteration",
  ],
  "a template's own iterators are used": [
    "-<class Short < Array; def length = 1; end>--<.Short[1, 2].map { _1 }>-" +
    "-<class Range; def each = yield(7); end>--<(1..2).each { Mucgly.write _1 }>-",
    "[1, 2]7",
  ],
  "indentation": [
    "-<:define f>-a\nb-<:end>--<:for n in 1..2>-  -<|.f>-\n-<:end>-",
    "  a\n  b\n  a\n  b\n",
  ],
};

bothWays("ruby blocks", BLOCKS);
bothWays("ruby strict blocks", BLOCKS, true);

bothWays("ruby variables", {
  "outlive their block": ["-<:for n in 1..3>--<:if n == 2>--<k = n>--<:end>--<:end>--<.k>-", "2"],
  "are not made by a branch that is not taken": [
    "-<def k = :method>--<:for n in 1..2>--<:if n > 2>--<k = 1>--<:end>--<.k>--<:end>-",
    "methodmethod",
  ],
  "reach a block that was defined before them": [
    "-<def w = 1>--<:define f>--<.w>--<:end>--<.f>--<w = 2>--<.f>--<w = 3>--<.f>-",
    "123",
  ],
  "come from an include": [
    "-<:for n in 1..3>--<:if n > 1>--<:include i>--<.k>--<:end>--<:end>-",
    "46",
    { files: { i: "-<k = n * 2>-" } },
  ],
  "are shared by calls that do not declare them again": [
    "-<:define f(n)>--<c = 0 if n == 3>--<c += 1>--<f(n - 1) if n > 0>--<:if n == 3>--<.c>--<:end>--<:end>--<.f(3)>-",
    "4",
  ],
  "are shared by different blocks": [
    "-<:define g>--<k = 2>--<:end>--<:define f>--<k = 1>--<g>--<.k>--<:end>--<.f>-",
    "2",
  ],
});

bothWays("ruby strict scopes", {
  "a branch, a turn and a call keep what they declare": [
    "-<:if true>--<a = 1>--<:end>--<:for n in 1..3>--<.defined?(b)>--<b = n>--<.b>--<:end>-" +
    "-<:define f>--<c = 1>--<:end>--<f>--<.[defined?(a), defined?(b), defined?(c)]>-",
    "123[nil, nil, nil]",
  ],
  "each turn starts afresh": ["-<:for n in 1..3>--<k ||= n>--<.k>--<:end>-", "123"],
  "so does each turn of while": [
    "-<n = 0>--<:while (n += 1) < 4>--<k ||= n>--<.k>--<:end>--<.defined?(k)>-",
    "123",
  ],
  "an include sees them, and adds to them": [
    "-<:for n in 1..3>--<a = n>--<:include i>--<.b>--<:end>--<.defined?(b)>-",
    "246",
    { files: { i: "-<b = a * 2>-" } },
  ],
  "a later variable is not a call's own": [
    "-<:define f>--<k = 1>--<.w>--<:end>--<w = 5>--<.f>--<.defined?(k)>-",
    "5",
  ],
  "an instance variable is the environment's": ["-<:for n in 1..2>--<@k = n>--<:end>--<.@k>-", "2"],
}, true);

const DOWN = {
  "a loop": "-<:for _ in [1]>--<.f(n - 1)>--<:end>-",
  "a loop over an enumerator": "-<:for _ in [1].each_with_index>--<.f(n - 1)>--<:end>-",
  "each": "-<[1].each { Mucgly.write f(n - 1) }>-",
  "inject": "-<.{ a: 1 }.inject('') { |s, _| s + f(n - 1) }>-",
  "an include": "-<:include down>-",
};
const BOTTOM = "-<GC.start; Integer('x') rescue 0>-";

expands(
  "ruby recursion",
  inRuby({
    ...Object.fromEntries(
      Object.entries(DOWN).map(([name, down]) => [
        `200 calls through ${name}`,
        [
          `-<:define f(n)>-.-<:if n > 1>-${down}-<:else>-${BOTTOM}-<:end>--<:end>--<.f(${
            name === "an include" ? 100 : 200
          }).size>-`,
          name === "an include" ? "100" : "200",
          { files: { down: "-<.f(n - 1)>-" } },
        ],
      ]),
    ),
    "200 methods through each and map": [
      "-<def f(n) = n == 0 ? (GC.start; 0) : { a: 1 }.each { (1..1).each { [1].each { @n = [1].map { f(n - 1) + 1 }[0] } } }.then { @n }>--<.f(200)>-",
      "200",
    ],
  }),
);

fails(
  "ruby blocks fail",
  inRuby({
    "201 calls": [
      "-<:define f(n)>--<.f(n - 1) if n > 1>--<:end>--<.f(201)>-",
      /^<TEXT>:1:17: Calls nest more than 200 deep/,
    ],
    "in a later turn": [
      "-<:for n in -500..0>-\n-<.1>- -<.1 / n>--<:end>-",
      /^<TEXT>:2:11: divided by 0/,
    ],
    "in a macro's later line": [
      "-<:for n in -500..0>--<\n1\n  1 / n\n>--<:end>-",
      /^<TEXT>:3:3: divided by 0/,
    ],
    "in a method that a block has made": [
      "-<:while !@a>--<@a = def f = raise('x')>--<:end>- -<f>-",
      /^<TEXT>:1:17: x/,
    ],
    "in a method whose name starts another's": [
      "-<def a = raise('x')>- -<def ab = 1>- -<a>-",
      /^<TEXT>:1:3: x/,
    ],
    "in code that keeps its state": [
      "-<:for n in 1..500>-\n-<.1>- -<raise 'x' if (499..500) === n>--<:end>-",
      /^<TEXT>:2:10: x/,
    ],
    "with a syntax error": [
      "-<:for n in 1..500>-\n-<:if n > 499>--<.[1, )]>--<:end>--<:end>-",
      /^<TEXT>:2:21: Syntax error/,
    ],
    "with half a block": [
      "-<:while true>--<if true>-a-<end>--<:end>-",
      /^<TEXT>:1:25: Syntax error/,
    ],
    "with bad parameters": ["-<:define f(1)>--<:end>-", /^<TEXT>:1:13: Syntax error/],
    "with no condition": ["-<:while>--<:end>-", /^<TEXT>:1:1: ":while" needs a condition/],
    "with no call": ["-<:call 1 + 2>--<:end>-", /^<TEXT>:1:1: A call reads/],
    "with nothing to loop over": [
      "-<:for l in [[], 3]>-\n-<:for n in l>--<:end>--<:end>-",
      /^<TEXT>:2:\d+: Cannot loop over 3/,
    ],
    "with a misspelt name": [
      "-<:define f(width)>--<.widht>--<:end>--<.f 1>-",
      /1:24: .*did you mean width/,
    ],
  }),
);

Deno.test("ruby: a failure in a defined block tells the way to it", async () => {
  const template = "-<:define g>-\n-<raise 'x'>--<:end>-\n-<:define f>--<.g>--<:end>-\n-<.f>-";
  const { message, chain } = await failure(template, { language: "ruby" });
  assert.equal(message, "<TEXT>:2:3: x");
  assert.deepEqual(chain.map(({ line, column }) => [line, column]), [[3, 14], [4, 1]]);
});

Deno.test("ruby: __FILE__, __LINE__, __dir__ and caller are the template's", async () => {
  const lines = [
    "-<def here = caller_locations(1, 1)[0].then { %(#{_1.path}:#{_1.lineno}) }>--<.__LINE__>-",
    "-<.__LINE__>- -<.here>- -<.__dir__ == File.expand_path('d')>-",
    "-<:for n in 1..2>--<.__LINE__>--<. # comment",
    "__LINE__>- -<.here>- -<:include i>--<:between>-",
    "(-<.__LINE__>-)-<:end>--<:define f>--<.__FILE__>-",
    "-<.__LINE__>--<:end>- -<.f>- -<.here>-",
  ];
  const files = {
    "d/t": lines.join("\n"),
    "d/c": compiled(lines.join("\n")),
    "d/i": "-<.__FILE__>-:-<.__LINE__>-",
  };
  const { stdout, stderr } = await mucgly(["--lang", "ruby", "d/t", "d/c"], { files });
  const turn = "34 d/t:4 d/i:1";
  const text = `1\n2 d/t:2 true\n${turn}\n(5)${turn} d/t\n6 d/t:6`;
  assert.equal(stderr + stdout, text + text.replaceAll("d/t", "d/c"));
});

Deno.test("ruby: a method knows its place before any code asks for one", async () => {
  const template = "\n-<def f = 1>--<.method(:f).source_location.join(':')>-";
  assert.equal(await expanded(template, { language: "ruby" }), "\n<TEXT>:2");
});

Deno.test("ruby: compiled text keeps its origin", async () => {
  const files = { t: "-<:for n in 1..99>-\nint a-<.n>-;\n-<:if n>-\nint b;\n-<:end>-\n-<:end>-\n" };
  const js = await mucgly(["--line-directives", "t"], {
    files: { t: files.t.replace("in 1..99", "of Array.from(Array(99), (_, i) => i + 1)") },
  });
  const ruby = await mucgly(["--line-directives", "--lang", "ruby", "t"], { files });
  assert.match(js.stdout, /(#line 2 "t"[^]*){2}/);
  assert.equal(ruby.stdout, js.stdout);

  const t =
    "-<:for c in [65] * 500 + [0x20ac]>-\n -<.[c].pack('U')>--<begin; Mucgly.write 1; rescue; end>--<:end>-";
  const { code, stderr } = await mucgly([
    "--lang",
    "ruby",
    "--encoding",
    "iso-8859-2",
    "t",
    "-o",
    "o",
  ], { files: { t } });
  assert.equal(code, 1);
  assert.match(stderr, /^t:2:2: error: /);
});

Deno.test("ruby: a loop waits for a command, and for the reader of a stream", async () => {
  const commands = {
    late: (text: string) => Promise.resolve(text),
    bad: () => Promise.reject(new Error("no")),
  };
  const expander = new Expander({ language: "ruby", commands });
  const loop = (name: string) =>
    expander.expand(
      compiled(
        `-<:for a in 1..2>--<:for b in %w[x y].each>--<:late ${name}-<.a>->--<.b>--<:end>--<:end>-`,
      ),
    );
  assert.deepEqual(await Promise.all([loop("p"), loop("q")]), ["p1xp1yp2xp2y", "q1xq1yq2xq2y"]);
  const { message } = await failure(expander.expand("-<:while true>-\n-<:bad>--<:end>-"));
  assert.equal(message, "<TEXT>:2:1: no");

  const endless = new Blob([
    "-<:for _ in [1]>--<:while true>--<@n = @n.to_i + 1>-0123456789-<:end>--<:end>-",
  ]);
  const reader = endless.stream().pipeThrough(expander.stream()).getReader();
  assert((await reader.read()).value!.length > 0);
  assert(Number(await expander.expand("-<.@n>-")) < 100_000);
  await reader.cancel();
});

Deno.test("ruby: garbage is collected in an include of a loop, and in a defined block", async () => {
  const files = { i: "-<.GC.disable.tap { GC.enable unless _1 }>-" };
  const template = "-<:define f>--<.GC.disable.tap { GC.enable unless _1 }>--<:end>-" +
    compiled("-<:for n in 1..2>--<:include i>--<.f>--<:end>-");
  assert.equal(await expanded(template, { language: "ruby", files }), "false".repeat(4));
});

Deno.test("ruby: the renders of a compiled template share nothing", async () => {
  const template = "-<seen = (@seen ||= 0) + 1; $all = $all.to_i + 1>--<.seen + $all>-" +
    "-<:define item(x)>-<i>-<.x>-</i>-<:end>--<:for x in @list>--<.item x>--<:end>- -<.rand(2**60)>-";
  const page = await compile(template, { language: "ruby", strict: true, autoEscape: "html" });
  const renders = [["<"], [1, 2], [], ["&"]].map((list) => page.renderSync({ list }).split(" "));
  renders.push((await page.render({ list: [3] })).split(" "));
  assert.deepEqual(renders.map(([text]) => text), [
    "2<i>&lt;</i>",
    "2<i>1</i><i>2</i>",
    "2",
    "2<i>&amp;</i>",
    "2<i>3</i>",
  ]);
  assert.equal(new Set(renders.map(([, number]) => number)).size, 5);
});
