/** Bugs that Debian's rdoc 6.4 has, and that later releases of RDoc have fixed. */
import { deepEqual, equal, match } from "node:assert/strict";
import { PAINTS, toTerminal } from "../../src/rdoc/markup/write/terminal.ts";
import { parse, render } from "../../src/rdoc/mod.ts";
import { Site } from "../../src/rdoc/site/site.ts";
import { outline, read } from "./sources.ts";

Deno.test("fixed: the label of a Markdown definition may hold markup", () => {
  equal(
    render("**one**\n: First", { markup: "markdown" }),
    '<dl class="note-list">\n<dt><strong>one</strong></dt>\n<dd>\n<p>First</p>\n</dd>\n</dl>\n',
  );
});

Deno.test("fixed: labelled lists that are written as RDoc read back the same", () => {
  for (const text of ["foo::\nbar::\n  hi\n", "[foo]\n  hi\n"]) {
    equal(toTerminal(parse(text).blocks, 72, PAINTS.rdoc), text);
  }
});

Deno.test("fixed: labelled items that are written as Markdown stay apart", () => {
  const markdown = render("apple:: red\nbanana:: yellow", { format: "markdown" });
  equal(parse(markdown, { markup: "markdown" }).blocks[0].items.length, 2);
});

Deno.test("fixed: :nodoc: hides an alias", () => {
  const source =
    "class A\n def a; end\n alias b a # :nodoc:\n alias_method :c, :a # :nodoc:\n alias d a\nend";
  deepEqual(outline(source), ["class A", "A#a()", "A#d() -> a"]);
  deepEqual(read(source).classes[0].methods[0].aliases, ["d"]);
});

Deno.test("fixed: private does not reach def self.x or class << self", () => {
  deepEqual(
    outline(
      "class A\n private\n def self.a; end\n def A.b; end\n class << self\n  def c; end\n end\n def d; end\nend",
    ),
    ["class A", "A.a()", "A.b()", "A.c()"],
  );
});

Deno.test("fixed: the shorthands for constants take their comments", () => {
  const code = `void Init_x(void) {
  mCurses = rb_define_module("Curses");
  /* Shared. */
  rb_file_const("LOCK_SH", INT2FIX(LOCK_SH));
  /* Bold. */
  rb_curses_define_const(A_BOLD);
  /* The arguments. */
  rb_define_global_const("ARGV", argv);
}`;
  deepEqual(outline({ "x.c": code }), [
    "module Curses",
    "Curses::A_BOLD = UINT2NUM(A_BOLD): Bold.",
    "class File",
    "module File::Constants",
    "File::Constants::LOCK_SH = INT2FIX(LOCK_SH): Shared.",
    "class Object",
    "Object::ARGV = argv: The arguments.",
  ]);
});

Deno.test("fixed: any word may stand before a C function", () => {
  const code =
    '/* Said. */\nRUBY_FUNC_EXPORTED VALUE f(VALUE self) {}\nvoid Init_x(void) { rb_define_method(rb_cArray, "f", f, 0); }';
  deepEqual(outline({ "x.c": code }), ["class Array", "Array#f(): Said."]);
});

/** By name, what the site shows for each member of the first class. */
function shown(files: Record<string, string>) {
  const { reading, warn } = read(files);
  const [{ variables }] = new Site(reading.api, {}, warn).pages();
  const members = variables.sections[0].groups.flatMap(({ members }) => members);
  return Object.fromEntries(members.map((member) => [member.name, member]));
}

Deno.test("fixed: a method without source has an entry", () => {
  const { a } = shown({ "a.rb": "class A\n ##\n # :method: a\n # Made.\nend" });
  deepEqual([a.html, a.source], ["<p>Made.</p>\n", undefined]);
});

Deno.test("fixed: an alias is headed by its own calls, or else by its name alone", () => {
  const members = shown({
    "x.c": `/*
 * call-seq:
 *   box.store(key, thing) -> box
 *   box[key] = thing
 *   box << thing
 *
 * Stores.
 */
VALUE store(VALUE self, VALUE key, VALUE thing) {}
void Init_x(void) {
  cBox = rb_define_class("Box", rb_cObject);
  rb_define_method(cBox, "store", store, 2);
  rb_define_method(cBox, "[]=", store, 2);
  rb_define_method(cBox, "put", store, 2);
  rb_define_alias(cBox, "<<", "store");
}`,
  });
  deepEqual(["store", "[]=", "<<", "put"].map((name) => members[name].signatures), [
    ["box.store(key, thing) -> box"],
    ["box[key] = thing"],
    ["box << thing"],
    ["put"],
  ]);
  match(members.store.html, /Stores/);
  equal(members.put.html, "");
});
