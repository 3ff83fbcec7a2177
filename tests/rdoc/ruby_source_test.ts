import { deepEqual, equal, match } from "node:assert/strict";
import type { ApiOptions } from "../../src/rdoc/mod.ts";
import { outline, read } from "./sources.ts";

/** By test name: a file, and its outline with a line for each item. */
function testOutlines(examples: Record<string, [string, string]>, options?: ApiOptions) {
  for (const [name, [source, expected]] of Object.entries(examples)) {
    Deno.test(`Ruby: ${name}`, () => equal(outline(source, options).join("\n"), expected));
  }
}

testOutlines({
  "nesting, paths and superclasses": [
    "module A\n class B < C; end\n class C < ::D; end\nend\nclass A::E < Struct.new(:x); end\nclass X::Y; end",
    "module A\nclass A::B < A::C\nclass A::C < D\nclass A::E < Struct.new(:x)\nmodule X\nclass X::Y",
  ],
  "a condition after a definition leaves it its comment": [
    "class A\n # M.\n def m; end unless old?\n # B.\n attr :b if new?\n # C.\n C = 1 if new?\nend",
    "class A\nA::C = 1: C.\nA#b [R]: B.\nA#m(): M.",
  ],
  "a directive below a method's head is the method's": [
    "class A\n def a\n  # :nodoc:\n end\n def b(x)\n  # :yields: y\n  # Not of c.\n end\n def c; end\nend",
    "class A\nA#b(x) {y}\nA#c()",
  ],
  "a writer after an accessor is a method": [
    "class A\n attr_accessor :a\n # Checks.\n def a=(v) end\n attr_writer :b, :b\n def b=(v) end\nend",
    "class A\nA#a [RW]\nA#b [W]\nA#a=(v): Checks.",
  ],
  "an alias of an attribute is a copy of it": [
    "class A\n # Size.\n attr_accessor :a\n # Other.\n alias b a\n alias set_a a=\nend",
    "class A\nA#a [RW]: Size.\nA#b [RW]: Size.\nA#set_a [RW]: Size.",
  ],
  "of initialize and self.new, the later one with a comment is shown": [
    "class A\n # N.\n def self.new(n) end\n # I.\n def initialize(i) end\nend\n" +
    "class B\n # N.\n def self.new(n) end\n def initialize(i) end\nend",
    "class A\nA.new(i): I.\nclass B\nB.new(n): N.",
  ],
  "a hidden singleton class makes no module": ["class << ENV # :nodoc:\n def a; end\nend", ""],
  "a class is not its own superclass": [
    "class Error; end\nmodule A\n class Error < Error; end\nend",
    "module A\nclass A::Error < Error\nclass Error",
  ],
  "mixins": [
    "module A\n module B; end\n class C\n  include B, D\n  prepend E\n  extend B\n  include f\n" +
    "  class << self; include G; end\n end\nend",
    "module A\nmodule A::B\nclass A::C\nA::C includes A::B\nA::C includes D\nA::C includes E\nA::C extends A::B\nA::C extends G",
  ],
  "each way to define a singleton method": [
    "class A\n def self.a; end\n def A.b; end\n class << self\n  attr_reader :c\n  def d; end\n end\n def initialize(x) end\nend\n" +
    "class << A; def e; end; end\ndef object.f; end\nO = Object.new\ndef O.g; end",
    "class A\nA.c [R]\nA.a()\nA.b()\nA.d()\nA.new(x)\nA.e()\nclass Object\nObject::O = Object.new",
  ],
  "parameters and yields": [
    "def a x,\n  y = {k: 1}, # why\n *z, k:, **o, &b\n yield @size, x.first, Big::HeavyBox.new, 1\nend\ndef b(...) = yield\n" +
    "def c # :yields: key, value\nend\n# :args: p, q\ndef d(*) end",
    "class Object\nObject#a(x, y = {k: 1}, *z, k:, **o, &b) {size, first, heavy_box, 1}\nObject#b(...) {}\n" +
    "Object#c() {key, value}\nObject#d(p, q)",
  ],
  "attributes": [
    "class A\n # Both.\n attr_reader :a, 'b'\n attr_writer :a\n attr :c, true\n attr :d\n attr_accessor :e # :nodoc:\nend",
    "class A\nA#a [RW]: Both.\nA#b [R]: Both.\nA#c [RW]\nA#d [R]",
  ],
  "aliases, before their method too": [
    "class A\n alias b a\n # Adds.\n def a(x) end\n # Short.\n alias_method :<<, :a\n # Size.\n attr_reader :n\n alias m n\n alias z inherited\nend",
    "class A\nA#n [R]: Size.\nA#m [R]: Size.\nA#a(x): Adds.\nA#b(x) -> a\nA#<<(x) -> a: Short.",
  ],
  "constants": [
    "class A\n # One.\n B = 1\n C, D = 2, 3\n A::E = Struct.new(:x) do def f; end end\nend",
    "class A\nA::B = 1: One.\nA::C = \nA::D = \nA::E = Struct.new(:x) do def f; end end\n" +
    "class A::E < Struct.new(:x)\nA::E#f()",
  ],
  ":method: above private, or above another definition, is a method of its own": [
    "class A\n # :method: a\n # One.\n\n def b; end\n # :method: c\n # Two.\n def c(x) end\n # :method:: the verb\n def d; end\n" +
    " ##\n # :method: e\n\n # :method: f\n private\n def g; end\n # H.\n public\n def h; end\nend",
    "class A\nA#a: One.\nA#b()\nA#c(x): Two.\nA#d(): :method:: the verb\nA#e\nA#f\nA#h(): H.",
  ],
  "a private new is hidden, wherever the class says so": [
    "class A\n private_class_method :new\n def initialize; end\nend\nclass B\n def initialize; end\n private_class_method :new\nend\n" +
    "class C\n class << self\n  private\n  def new; end\n end\n # I.\n def initialize; end\nend\n" +
    "class D\n private\n def initialize; end\n private_class_method def self.e; end\nend",
    "class A\nclass B\nclass C\nclass D\nD.new()",
  ],
  "the first of two definitions counts, and takes the other's comment": [
    "class A\n if x\n  def a(b) end\n else\n  # Later.\n  def a(c) end\n end\nend",
    "class A\nA#a(b): Later.",
  ],
  "a comment is the last block above, over blank lines but not over code": [
    "#!/usr/bin/ruby\n# frozen_string_literal: true\nclass A\n # Lost.\n\n # Kept.\n\n def a; end\n # Lost.\n x\n def b; end # Lost.\n def c; end\nend",
    "class A\nA#a(): Kept.\nA#b()\nA#c()",
  ],
  "what only looks like a comment or a definition": [
    'class A\n X = "é😀\n# no\ndef no; end"\n # Café.\n def é; <<~T; end\n  # no\n T\n def b; end\nend\n__END__\nclass No; end',
    'class A\nA::X = "é😀\n# no\ndef no; end"\nA#é(): Café.\nA#b()',
  ],
  "a comment may start like a magic one": [
    "# encoding: what the text is in\ndef a; end",
    "class Object\nObject#a(): encoding: what the text is in",
  ],
  "=begin, and private parts": [
    "=begin rdoc\nOne.\n--\nno\n++\n  two\n=end\nclass A\n # a\n #--\n # no\n #++\n # b\n #---\n # no\n def a; end\nend",
    "class A: One.\n  two\nA#a(): a\nb",
  ],
  "CRLF and a byte-order mark": [
    "\uFEFF# A.\r\n#\r\n#\tb\r\nclass A\r\nend\r\n",
    "class A: A.\n\n      b",
  ],
  "made methods and attributes": [
    "class A\n ##\n # One.\n field :a, 1\n ##\n # :singleton-method: b\n # :args: x\n # Two.\n\n ##\n # :attr_reader:\n # Three.\n" +
    " fields :c, :d\n ##\n # :method: e\n field :other\n # Plain.\n field :no\n ##\n # Not this.\n require 'no'\n ##\n # :attr: f\nend",
    "class A\nA#c [R]: Three.\nA#d [R]: Three.\nA#f [RW]\nA#a: One.\nA.b(x): Two.\nA#e",
  ],
  ":nodoc:": [
    "# No.\nclass A # :nodoc:\n def a; end\n class B; def b; end; end\nend\nmodule C #:nodoc: all\n class D; end\nend\n" +
    "class E\n def e(a,\n  b) # :nodoc:\n end\n F = [ # :nodoc:\n ]\nend",
    "class A\nclass A::B\nA::B#b()\nclass E",
  ],
  ":stopdoc:, :startdoc: and :enddoc:": [
    "class A\n # :stopdoc:\n def a; end\n class B; end\n # :startdoc:\n def c; end\n # :enddoc:\n # :startdoc:\n def d; end\nend\n" +
    "class E; end\n# :enddoc:\nclass F; end\nclass E::G; def g; end; end",
    "class A\nA#c()\nclass E",
  ],
  ":doc: and :notnew:": [
    "class A\n def initialize # :notnew:\n end\n private\n def a; end\n def b; end # :doc:\nend",
    "class A\nprotected A#initialize()\nprivate A#b()",
  ],
  "other directives stay, and so do escaped ones": [
    "# :mine: a\n# \\:nodoc:\nclass A; end",
    "class A: :mine: a\n:nodoc:",
  ],
});

testOutlines({
  "visibility": [
    "class A\n def a; end\n # B.\n private def b; end\n def c; end\n protected :c\n private attr_reader :d\n" +
    " def self.e; end\n private_class_method :e\n class << self\n  private\n  def f; end\n end\n def g; end\n" +
    " K = 1\n private_constant :K\n later { private }\n def h; end\n private\n def i; end\nend\nclass A; def j; end; end",
    "class A\nprivate A::K = 1\nprivate A#d [R]\nA#a()\nprivate A#b(): B.\nprotected A#c()\nprivate A.e()\nprivate A.f()\n" +
    "A#g()\nA#h()\nprivate A#i()\nA#j()",
  ],
  "module_function": [
    "module A\n # Both.\n def a; end\n module_function :a\nend",
    "module A\nprivate A#a(): Both.\nA.a(): Both.",
  ],
  "nothing is hidden at the visibility nodoc": [
    "class A # :nodoc:\n # :stopdoc:\n def a; end # :nodoc:\nend",
    "class A\nA#a()",
  ],
}, { visibility: "nodoc" });

Deno.test("Ruby: a class is reopened across files, and directives end with their file", () => {
  const files = {
    "a.rb": "# One.\nclass A::B\n # :stopdoc:\nend",
    "b.rb": "class A\n # Two.\n class B < C\n  def b; end\n end\nend",
  };
  deepEqual(outline(files), ["class A", "class A::B < C: One.\n\nTwo.", "A::B#b()"]);
});

Deno.test("Ruby: sections, categories, call-seq and source", () => {
  const [{ sections, methods }] = read(`class A
  # ------
  # :section: Input
  # Reading.
  # ------

  # :call-seq:
  #   a.read(n) -> text
  #
  #   a.read { } -> nil
  #
  # Reads.
  def read(*)
    super
  end

  # :category: Output
  def write; end
  def peek; end
  # :section:

  def close; end
end`).classes;
  deepEqual(sections.map(({ title, comment }) => [title, comment]), [["Input", "Reading."], [
    "Output",
    "",
  ]]);
  deepEqual(methods.map(({ section }) => section), ["Input", "Output", "Input", undefined]);
  deepEqual(methods[0], {
    name: "read",
    visibility: "public",
    comment: "Reads.",
    markup: "rdoc",
    file: "a.rb",
    line: 13,
    section: "Input",
    singleton: false,
    parameters: "(*)",
    aliases: [],
    callsSuper: true,
    source: { language: "ruby", text: "def read(*)\n  super\nend" },
    callSeq: ["a.read(n) -> text", "a.read { } -> nil"],
  });
});

Deno.test("Ruby: :markup: at the top holds for the file, and elsewhere for its comment", () => {
  const source =
    "# coding: utf-8\n# :markup: TomDoc\n\nclass A\n # Internal: One.\n def a; end\n # :markup: rd\n def b; end\n def c; end\nend";
  const { methods } = read(source).classes[0];
  deepEqual(methods.map(({ markup }) => markup), ["tomdoc", "rd", "tomdoc"]);
  deepEqual([methods[0].comment, methods[0].section], ["One.", "Internal"]);
});

Deno.test("Ruby: :include:, :title: and :main:", () => {
  const { classes, title, main, warnings } = read(
    {
      "lib/a.rb":
        "# :title: T\n# :main: A\n# * x\n#   :include: near\n# :include: far\n# :include: none\nclass A; end",
      "lib/near": "# one\n#   two\n",
      "extra/far": ":include: far\nthree",
    },
    { include: ["extra"] },
    ["lib/a.rb"],
  );
  deepEqual([classes[0].comment, title, main], ["* x\n  one\n    two", "T", "A"]);
  deepEqual(warnings, [
    'lib/a.rb:5:3: Cannot include "far": it includes itself',
    'lib/a.rb:6:3: Cannot include "none": no such file',
  ]);
});

Deno.test("Ruby: a file that does not parse is a warning, and the rest goes on", () => {
  const { classes, warnings } = read({
    "a.rb": "class A\n  def é(; end\nend",
    "b.rb": `x = ${"[".repeat(50_000)}${"]".repeat(50_000)}`,
    "c.rb": "class C; end",
  });
  deepEqual(classes.map(({ name }) => name), ["C"]);
  equal(warnings.length, 2);
  match(warnings[0], /^a\.rb:2:9: Cannot parse this file: \w/);
  match(warnings[1], /^b\.rb:1:\d+: Cannot parse this file: /);
});

Deno.test("the files of a folder: .document, --exclude, and what is never read", () => {
  const files = Object.fromEntries(
    [
      "a.rb",
      "a.rb~",
      ".hidden.rb",
      "x.gemspec",
      "NOTES",
      "b.md",
      "test/a_test.rb",
      "doc/created.rid",
      "doc/a.rb",
      "sub/in.rb",
      "sub/out.rb",
      "sub/deep/er/c.rd",
      "sub/deep/er/d.rb",
    ].map((name) => [name, ""]),
  );
  const { reading, pages } = read({
    ...files,
    "logo.png": "\0",
    "run": "#!/usr/bin/env ruby\n",
    "sub/.document": "# only\n{in,absent}.r[a-c] # this\n**/*.rd\n",
  }, { exclude: ["_test\\.rb\\z"] });
  deepEqual(reading.files, ["NOTES", "a.rb", "b.md", "run", "sub/deep/er/c.rd", "sub/in.rb"]);
  deepEqual(pages.map(({ markup }) => markup), ["rdoc", "markdown", "rd"]);
});

Deno.test("Ruby: a block that makes a class gives it its methods, but not its constants", () => {
  const lines = outline(`module M
  # A point.
  P = Data.define(:x) do
    include Comparable
    ZERO = 0
    # How far.
    def dist; end
    private
    def hid; end
  end
  E = Class.new(IOError) { attr_reader :code }
  N = Module.new do
    def self.n; end
  end
  H = Struct.new(:y) do # :nodoc:
    def h; end
  end
  def after; end
end`);
  deepEqual(lines.filter((line) => !line.includes("\n") && !line.includes("{")), [
    "module M",
    "M::ZERO = 0",
    "M#after()",
    "class M::E < IOError",
    "M::E#code [R]",
    "module M::N",
    "M::N.n()",
    "class M::P < Data.define(:x): A point.",
    "M::P includes Comparable",
    "M::P#dist(): How far.",
  ]);
});

Deno.test("Ruby: the block of a superclass's Struct.new holds methods of the class", () => {
  deepEqual(
    outline("class A < Struct.new(:x) do\n # One.\n def a; end\n private\n end\n def b; end\nend"),
    ["class A < Struct.new(:x)", "A#a(): One.", "A#b()"],
  );
});

Deno.test("Ruby: a comment that names a member is not taken by other code below it", () => {
  const source = `class A
  # :attr_reader: a
  # One.
  private attr_reader :other
  # :attr_reader: hidden
  private attr_reader :hidden
  # :method: b
  # Two.
  class B; end
end`;
  deepEqual(outline(source), ["class A", "A#a [R]: One.", "A#b: Two.", "class A::B"]);
});
