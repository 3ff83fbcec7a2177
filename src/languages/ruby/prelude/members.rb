# Defines the `Mucgly` module, and the methods that the original Mucgly 0.0.x offered instead of it.
using MucglyBridge::Iterators

module MucglyBridge
  # The names that a bare `load` reads as data. A .txt, .ini or .env file may well hold Ruby.
  DATA_FILE = /\.(?:json[c5l]?|ndjson|ya?ml|toml|[ct]sv|xls[xm]|xml|svd)\z/i

  # What "include Mucgly" and -m offer: the methods of Mucgly, without its VERSION.
  module Members
    def is_a?(mod) = Mucgly.equal?(mod) || super
    def kind_of?(mod) = Mucgly.equal?(mod) || super

    private

    %i[
      pushoutput block unblock sethook sethookbeg sethookend sethookesc seteater multihook
      hookbeg hookend hookesc ifilename ilinenumber ofilename olinenumber version
      processfile
    ].each { |name| define_method(name) { |*values| MucglyBridge.ask(name, *values) } }

    # These leave work for the end of the macro.
    %i[pushinput closeinput closeoutput].each do |name|
      define_method(name) { |*values| MucglyBridge.postpone(name, *values) }
    end

    %i[error escapehtml quotec quoteshell].each do |name|
      define_method(name) { |text| MucglyBridge.ask(name, "#{text}") }
    end

    def write(value) = MucglyBridge.write("#{value}")

    def puts(*values)
      values.empty? ? MucglyBridge.ask(:puts) : values.each { MucglyBridge.ask(:puts, "#{_1}") }
      nil
    end

    # As a bare name it stands in for Kernel#warn, in libraries too.
    def warn(*texts, **) = MucglyBridge.ask(:warn, texts.join("\n"))

    # As a bare name this stands in for Kernel#load, which still gets every file that is not data.
    def load(path, *rest)
      data = equal?(Mucgly) || Hash === rest[0] || DATA_FILE.match?(path.to_s)
      data ? MucglyBridge.ask(:load, path, *rest.grep(Hash)) : Kernel.load(path, *rest)
    end

    def readfile(path, options = nil, *)
      if Hash === options && Range === (lines = options[:lines])
        last = lines.end && (lines.exclude_end? ? lines.end - 1 : lines.end)
        options = options.merge(lines: "#{lines.begin}-#{last}")
      end
      MucglyBridge.ask(:readfile, path, options)
    end

    def source(path) = MucglyBridge.evaluate(*MucglyBridge.ask(:source, path))

    def rdoc(text, options = {}) = MucglyBridge.ask(:rdoc, text, MucglyBridge.camel(options))

    def expand(text) = MucglyBridge.lending_scope { MucglyBridge.ask(:expand, text, _1) }

    def capture(code = nil, &block)
      code, saved_scope = MucglyBridge.callable(code || block), MucglyBridge.active_scope
      work = -> do
        MucglyBridge.active_scope = saved_scope
        code.call
        nil
      end
      MucglyBridge.holding(work) { MucglyBridge.ask(:capture, Block.new(_1)) }
    end

    def command(name, code = nil, &block)
      code = MucglyBridge.callable(code || block)
      MucglyBridge.ask(:command, name, MucglyBridge.block { "#{code.call(_1)}" })
    end

    def postprocess(code = nil, &block)
      code = MucglyBridge.callable(code || block)
      MucglyBridge.ask(:postprocess, MucglyBridge.block { "#{code.call(_1)}" })
    end
  end

  # Makes a class that includes Mucgly say so, although it really includes Members.
  module Includer
    %i[include? < <=].each do |name|
      define_method(name) { |mod| super(Mucgly.equal?(mod) ? Members : mod) }
    end
  end

  # The members whose bare names give way to a template's own methods: see `offer`.
  module Overridable
    def raw(text) = MucglyBridge.ask(:raw, "#{text}")

    def file(name) = MucglyBridge.postpone(:file, name)

    def glob(pattern, options = nil) = MucglyBridge.ask(:glob, pattern, options)

    def dump(value, format = nil, options = nil)
      MucglyBridge.ask(:dump, MucglyBridge.data(value), format, options)
    end

    def quotejs(value) = MucglyBridge.ask(:quotejs, MucglyBridge.data(value))

    def recase(text, style) = MucglyBridge.ask(:recase, "#{text}", style)

    def align(first, second = nil) = MucglyBridge.ask(:align, first, second)

    def wrap(first, second = nil) = MucglyBridge.ask(:wrap, first, second)

    def api(paths, options = {}) = MucglyBridge.ask(:api, paths, MucglyBridge.camel(options))

    def run(program, words = [], options = {})
      words, options = [], words if Hash === words
      MucglyBridge.ask(:run, program, Array === words ? words.map { "#{_1}" } : words, options)
    end
  end

  # Gives `mod` a private method that runs the block. The method gives way to an inherited one of
  # the same name, and to the receiver's own method_missing.
  def offer(mod, name, &code)
    mod.define_method(name) do |*values, **keywords, &block|
      missing = Kernel.instance_method(:method).bind_call(self, :method_missing)
      next super(*values, **keywords, &block) if defined?(super) || missing.owner != BasicObject
      code.call(*values, **keywords)
    end
    mod.send(:private, name)
  end

  def postpone(name, *values)
    PENDING[0] = true
    ask(name, *values)
  end

  def callable(code)
    code.respond_to?(:call) ? code : raise(ArgumentError, "A block or a lambda is needed here")
  end

  # Turns keys in snake case, as Ruby spells them, into the camel case that JavaScript expects.
  def camel(options)
    Hash === options ? options.transform_keys { "#{_1}".gsub(/_([a-z])/) { $1.upcase } } : options
  end

  # Converts a value to the lists, hashes and scalars that `dump` takes.
  def data(value, depth = 0)
    raise MucglyError, "Cannot dump this: it contains itself, or nests too deep" if depth > NESTING
    case value
    when String, Symbol, Integer, Float, true, false, nil then value
    when Hash, Struct, Data
      hash = value.to_h.to_a.map { |key, item| ["#{key}", data(item, depth + 1)] }.to_h
      return hash if hash.size == value.to_h.size
      raise MucglyError, "Cannot dump this: two keys of a hash are the same as text"
    when Time then value.xmlschema
    when Enumerable then value.to_a.map { data(_1, depth + 1) }
    else
      return value.iso8601 if value.respond_to?(:iso8601)
      raise MucglyError, "Cannot dump an instance of #{value.class}: make it a hash or a string"
    end
  end

  # The built-in methods that return something worth writing.
  READERS = %i[
    hookbeg hookend hookesc ifilename ilinenumber ofilename olinenumber version
    rand inspect to_s object_id
  ]

  # Whether `name` is a method that "." may call with no argument, in preference to writing @name.
  def reader?(name)
    return false unless TOP.receiver.respond_to?(name, true)
    found = Kernel.instance_method(:method).bind_call(TOP.receiver, name)
    path, = found.source_location
    return READERS.include?(name) if path.nil? || path.start_with?("<internal:")
    found.parameters.none? { |kind, _| kind == :req || kind == :keyreq }
  end

  # The methods of 0.0.x. They are loaded when one is called.
  module Oldest
    # On the command line these need no -m.
    module Published
      %i[write source].each do |name|
        MucglyBridge.offer(self, name) { |*values| Mucgly.public_send(name, *values) }
      end
    end

    module Hidden
      %i[
        _processFilePair _processFilePairs _openInput _openOutput _openString _pushInput
        _pushOutput _closeInput _closeOutput _ofilename _olinenumber _ifilename _ilinenumber
        _eval _inIO _inIO= _outIO _outIO= _separators
      ].each do |name|
        MucglyBridge.offer(self, name) do |*values|
          MucglyBridge.part "oldest"
          Oldest.public_send(name, *values)
        end
      end
    end

    Object.include(Hidden)
  end
end

module Mucgly
  VERSION = MucglyBridge.ask(:version).freeze

  members = MucglyBridge::Members
  include members
  extend members
  singleton_class.send(:public, *members.private_instance_methods)
  MucglyBridge::Overridable.instance_methods.each do |name|
    MucglyBridge.offer(members, name) { |*values| public_send(name, *values) }
    define_singleton_method(name, MucglyBridge::Overridable.instance_method(name))
  end

  # "include Mucgly" mixes in Members instead of this module, so that VERSION hides none of a
  # template's constants. These methods make Members pass for this module, and copy to it all that a
  # template adds here.
  class << self
    def ===(object) = MucglyBridge::Members === object

    def include(*modules) = MucglyBridge::Members.include(*modules).then { self }

    private

    def append_features(base)
      base.include(MucglyBridge::Members).extend(MucglyBridge::Includer)
      self
    end

    def method_added(name) = MucglyBridge::Members.define_method(name, instance_method(name))

    def const_added(name) = MucglyBridge::Members.const_set(name, const_get(name))

    def extend_object(object) = object.extend(MucglyBridge::Members)
  end
end
