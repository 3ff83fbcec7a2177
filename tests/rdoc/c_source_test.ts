import { deepEqual } from "node:assert/strict";
import { outline, read } from "./sources.ts";

const BOX = `
/*
 * call-seq:
 *   box.add(thing) -> box
 *
 * Adds one.
 *--
 * Not this.
 *++
 */
static VALUE
box_add(VALUE self, VALUE thing)
{
    if (full) { puts("}"); }
    return self;
}

/* Makes one. */
static inline VALUE box_init(int argc, VALUE *argv, VALUE self) {
    rb_scan_args(argc, argv, "11*&", &a, &b, &c, &d);
}

/* :nodoc: */
VALUE box_secret(VALUE self) {}

/* Document-method: Shed::Box#size
 * :yields: item
 * Counts. */

/* Document-const: LID
 * On top. */

/*
 * Document-class: Shed::Full < IOError
 *
 * No room.
 */
void define_box(void) {
    /* Holds things. */
    VALUE klass = rb_define_class_under(mShed, "Box", rb_cObject);
    rb_include_module(klass, rb_mEnumerable);
    rb_define_method(klass, "add", box_add, 1);
    rb_define_method(klass, "<<", RUBY_METHOD_FUNC(box_add), 1);
    rb_define_method(klass, "initialize", box_init, -1);
    rb_define_method(klass, "secret", box_secret, 0);
    rb_define_method(klass, "size", made_by_a_macro, 0);
    rb_define_private_method(klass, "open", shed_open, -2);
    rb_define_method(rb_singleton_class(klass), "empty", shed_open, 0);
    /* The same. */
    rb_define_alias(klass, "push", "add");
    /* Its label. */
    rb_define_attr(klass, "label", 1, 0);
    /* 12: The most. */
    rb_define_const(klass, "MAX", INT2FIX(MAX));
    rb_define_const(klass, "LID", Qtrue);
    // rb_define_method(klass, "gone", box_add, 1);
    /* :stopdoc: */
    rb_define_const(klass, "HIDDEN", Qtrue);
    /* :startdoc: */
    klass = rb_define_class_under(mShed, "Full", rb_eArgError);
    rb_define_singleton_method(klass, "later", box_secret2, 2);
    rb_define_method(mystery, "lost", box_add, 1);
}`;

const SHED = `
/* Opens. */
VALUE shed_open(VALUE self) {}
/* A shed. */
void Init_shed(void) {
    mShed = rb_define_module("Shed");
    rb_define_class_under(mShed, "Bad", rb_eArgError);
    rb_define_module_function(mShed, "open", shed_open, 0);
    rb_define_global_function("shed", shed_open, 0);
}`;

const FILES = { "box.c": BOX, "shed.c": SHED, "a.rb": "class Shed::Box; alias put add; end" };

Deno.test("C: classes, members and comments, across files", () => {
  deepEqual(outline(FILES, { visibility: "private" }), [
    "module Kernel",
    "Kernel#shed(): Opens.",
    "module Shed: A shed.",
    "Shed.open(): Opens.",
    "class Shed::Bad < ArgumentError",
    "class Shed::Box: Holds things.",
    "Shed::Box includes Enumerable",
    "Shed::Box::MAX = 12: The most.",
    "Shed::Box::LID = Qtrue: On top.",
    "Shed::Box#label [R]: Its label.",
    "Shed::Box#add(p1): Adds one.",
    "Shed::Box#<<(p1) -> add: Adds one.",
    "Shed::Box.new(p1, p2 = v2, *args, &block): Makes one.",
    "Shed::Box#size() {item}: Counts.",
    "private Shed::Box#open(*args): Opens.",
    "Shed::Box.empty(): Opens.",
    "Shed::Box#push(p1) -> add: The same.",
    "Shed::Box#put(p1) -> add",
    "class Shed::Full < IOError: No room.",
    "Shed::Full.later(p1, p2)",
  ]);
});

Deno.test("C: call-seq, source, and a warning for a class that cannot be told", () => {
  const { classes, warnings } = read(FILES);
  const { callSeq, source, aliases, file, line } =
    classes.find(({ name }) => name === "Shed::Box").methods[0];
  deepEqual({ callSeq, source, aliases, file, line }, {
    callSeq: ["box.add(thing) -> box"],
    source: {
      language: "c",
      text: BOX.slice(BOX.indexOf("static VALUE"), BOX.indexOf("\n\n/* Makes")),
    },
    aliases: ["<<", "push", "put"],
    file: "box.c",
    line: 11,
  });
  deepEqual(warnings, [
    'box.c:62:5: Cannot tell which class or module "mystery" is: this rb_define_method is left out',
  ]);
});

Deno.test("C: a comment after a statement does not document the next", () => {
  const code =
    'void Init_x() {\n a = rb_define_module("A"); /* Of A. */\n rb_define_module("B");\n}';
  deepEqual(outline({ "x.c": code }), ["module A", "module B"]);
});

Deno.test("C: definitions within comments count, and are no comment of what follows", () => {
  const files = {
    "x.c": `/* Document-class: Kit::Saw < Kit::Tool
 * Cuts. */

/* Sharpens. */
static VALUE saw_sharpen(VALUE self) {}

/* Defines a tool, as in:
 *   rb_define_method(klass, "use", use, 0); */
void define_tool(const char *name) {}

void Init_x(void) {
  /* mKit = rb_define_module("Kit") */
  /* Make RDoc aware of the tools. */
  /* dummy = rb_define_class_under( mKit, "Axe", rb_cObject ); */
  define_tool("Axe");
  /* dummy = rb_define_class_under( mKit, "Saw", rb_cObject );
     rb_define_method(dummy, "sharpen", saw_sharpen, 0);*/
  cFile = rb_define_class_under(mKit, "File", rb_cObject);
  // old = rb_define_class_under(mKit, "Old", rb_cObject);
}`,
  };
  deepEqual(outline(files), [
    "module Kit",
    "class Kit::Axe",
    "class Kit::File",
    "class Kit::Saw < Kit::Tool: Cuts.",
    "Kit::Saw#sharpen(): Sharpens.",
  ]);
  deepEqual(read(files).warnings, []);
});

Deno.test("C: a method that is commented out is neither shown nor hides the real one", () => {
  const code = `/* Old. */ VALUE old(VALUE self) {}
/* New. */ VALUE now(VALUE self) {}
void Init_x(void) {
  c = rb_define_class("A", rb_cObject);
  /* rb_define_method(c, "gone", gone, 0); */
  /* rb_define_method(c, "m", old, 1); */
  rb_define_method(c, "m", now, 0);
}`;
  deepEqual(outline({ "x.c": code }), ["class A", "A#m(): New."]);
});
