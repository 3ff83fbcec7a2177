/** A small project with a little of everything, and some text that must stay text. */
export const PROJECT: Record<string, string> = {
  "README.md":
    "# Shed\n\nStart with Shed::Box#add, or the [guide](guide/use.rdoc#label-First+steps).[^1]\n\n" +
    "| Size | Holds |\n| - | - |\n| small | 3 |\n\n[^1]: Or not.\n",
  "guide/use.rdoc":
    "= Use\n== First steps\nSee README, Shed::Box@Limits and link:Shed.html.\n\n  box = Shed::Box.new\n",
  "lib/shed.rb": `# Keeps things <script>alert(1)</script> dry.
module Shed
  # The most that fits.
  MAX = 3

  # Can be counted.
  module Counted
    # How many there are.
    def size() @things.size end
  end

  # What all containers share.
  class Holder
    # Takes everything out.
    def empty_out; end
  end

  # Holds things. See #size, #empty_out, Box#[], ::new, MAX and add_all, but not size.
  #
  # == Limits
  # No more than Shed::MAX.
  class Box < Holder
    include Counted

    # What is written on it.
    attr_accessor :label

    # Makes an empty box.
    def initialize(label = "<none>")
      @label = label # kept
    end

    # Adds +thing+, within the @Limits. Use --all to see more.
    #
    # == Limits
    # None.
    def add(thing)
      yield thing
    end
    alias << add

    ##
    # :method: <img/src=x/onerror=alert(1)>
    # A name that is {no link}[javascript:alert(1)].

    # Adds several.
    def add_all(things) end

    # The thing at +index+.
    def [](index) end

    private

    def tidy; end
  end
end
`,
  "ext/lid.c": `/* Whether it is shut. */
static VALUE lid_shut(VALUE self) { return Qtrue; /* always */ }
void Init_lid(void) {
  /* Covers a Box. */
  VALUE lid = rb_define_class_under(rb_define_module("Shed"), "Lid", rb_cObject);
  rb_define_method(lid, "shut?", lid_shut, 0);
}
`,
};
