/** The Ruby side of the environment. It is text in a module, so that it loads from anywhere. */

/** What JavaScript may ask of Ruby. Each is a method of `MucglyBridge` that takes two integers. */
export const OPERATIONS = [
  "effect",
  "value",
  "test",
  "prepare",
  "assign",
  "source",
  "invoke",
  "start_loop",
  "next_turn",
  "define",
  "release",
] as const;

export type Operation = (typeof OPERATIONS)[number];

/** Messages both ways, and the objects that JavaScript knows by number. */
const BRIDGE = String.raw`
require "js.so"

# These stand outside Mucgly, whose constants "include" would mix with the template's own.

# A failure of Mucgly's own, such as a missing file.
class MucglyError < StandardError; end

# Ends an input. It is no StandardError, so a plain "rescue" lets it pass.
class MucglyStop < Exception; end

module MucglyBridge
  extend self
  PIPE = Object.send(:remove_const, :JS)
  OPERATIONS = %i[${OPERATIONS.join(" ")}]
  LIBRARY = "/usr/local/lib/ruby/"
  @held = {}
  @last_id = 0

  # Success sends a string, a number, a boolean or nil. Failure sends a hash.
  def serve(operation, a, b)
    push __send__(OPERATIONS[operation], a, b)
    nil
  rescue Exception => error
    push describe(@failure = error)
    nil
  end

  def push(value)
    case value
    when String then PIPE.eval(tagged("s", value))
    when nil then PIPE.eval("jnull")
    when true, false, Integer then PIPE.eval("j#{value}")
    when Array then PIPE.eval("a#{value.each { push _1 }.size}")
    when Hash then PIPE.eval("h#{value.each { push _1 }.size}")
    when Block then PIPE.eval("b#{value.id}")
    else push "#{value}"
    end
  end

  def ask(name, *values)
    push values
    receive PIPE.eval("?#{name}")
  end

  # The commonest request, in one message.
  def write(text) = receive(PIPE.eval(tagged("w", text)))

  def tagged(tag, text) = tag + (text.ascii_only? ? text : text.b)

  def receive(answer)
    reply = answer.to_s
    return if reply.empty?
    result, (kind, message, ticket) = Marshal.load(reply)
    return result unless kind
    raise @failure if kind == "own"
    error = (kind == "stop" ? MucglyStop : MucglyError).new(message)
    error.instance_variable_set(:@mucgly_ticket, ticket)
    raise error
  end

  def hold(object)
    @held[@last_id = @last_id % 0x3fffffff + 1] = object
    @last_id
  end

  def holding(object)
    yield id = hold(object)
  ensure
    @held.delete(id)
  end

  def release(*ids) = ids.each { @held.delete(_1) }.then { nil }

  Block = Struct.new(:id)

  def block(&code) = Block.new(hold(code))

  def invoke(id, _) = @held[id].call(*ask(:operand))

  def describe(error)
    frames = (error.backtrace_locations || []).lazy
      .reject { _1.path.nil? || _1.path.start_with?(LIBRARY, "<internal:") }
    {
      kind: error.class.name || "Exception",
      message: (error.message.to_s rescue ""),
      frames: frames.map { [_1.path, _1.lineno] }.first(20),
      ticket: error.instance_variable_get(:@mucgly_ticket),
      status: (error.status if SystemExit === error),
      path: (error.path if SyntaxError === error),
      name: (error.name if NameError === error),
      names: (known_names(error) if NameError === error),
    }
  end

  def known_names(error)
    return Object.constants if error.name.to_s.match?(/\A[A-Z]/)
    return error.receiver.methods unless TOP.receiver.equal?(error.receiver)
    variables = TOP.local_variables + error.local_variables
    variables + TOP.receiver.methods + Object.private_instance_methods
  rescue StandardError
    []
  end
end
`;

/** Macros, blocks and files of code. */
const EVALUATION = String.raw`
module MucglyBridge
  TOP = TOPLEVEL_BINDING
  ROOT_FIBER = Fiber.current
  CACHE_SIZE = 4096

  # The local names of the enclosing blocks and their values, as one array for each block.
  # Equal lists of names are one object, which makes them a quick key.
  Scope = Struct.new(:names, :values)
  Program = Struct.new(:text, :lambdas)
  Loop = Struct.new(:outer, :names, :binder, :items, :scope_id)

  @held[0] = Scope.new([], [])
  @name_lists = {}
  @programs = {}
  @locals = []

  def prepare(_, _)
    environment, folder, bare_names = ask(:operand)
    environment.each { |name, text| ENV[name] = text }
    Dir.chdir(folder) if folder
    Object.include(Mucgly) if bare_names
    nil
  end

  def assign(_, _)
    name, value = ask(:operand)
    TOP.receiver.instance_variable_set("@#{name}", value)
    nil
  rescue NameError
    # Data may have keys, such as "a-b", that no variable can be named after.
  end

  def effect(code, scope) = run(code, @held[scope]).then { nil }
  def value(code, scope) = "#{run(code, @held[scope])}"
  def test(code, scope) = run(code, @held[scope]) ? true : false

  def run(code, scope)
    program = @programs[code] || fetch(code)
    (program.lambdas[scope.names] ||= compile(program, code, scope.names)).call(scope.values)
  end

  def fetch(code)
    @programs.shift if @programs.size >= CACHE_SIZE
    @programs[code] = Program.new(as_code(ask(:code, code)), {}.compare_by_identity)
  end

  # Bytes that are not UTF-8 are no syntax error in binary code.
  def as_code(text) = text.valid_encoding? ? text : text.b

  # A macro is a lambda. The local variables that it would make are made in TOP instead, to last.
  def compile(program, code, names)
    slots = names.each_with_index.flat_map do |level, i|
      level.each_with_index.map { |name, j| [name, "__values[#{i}][#{j}]"] }
    end.to_h
    enter = slots.map { |name, slot| "#{name} = #{slot}; " }.join
    leave = slots.map { |name, slot| "#{slot} = #{name}; " }.join
    head = "->(#{["__values", slots.keys.join(", ")].reject(&:empty?).join("; ")}) do " \
      "next ::Kernel.local_variables unless __values; #{enter}begin\n"
    source = [head, program.text, "\n\n#{"ensure " unless leave.empty?}#{leave}end end"]
      .map(&:b).join.force_encoding(program.text.encoding)
    compiled = TOP.eval(source, "(macro #{code})", 0)
    fresh = compiled.call(nil) - TOP.local_variables - [:__values, *slots.keys]
    return compiled if fresh.empty?
    fresh.each { TOP.local_variable_set(_1, nil) }
    notice_locals
    TOP.eval(source, "(macro #{code})", 0)
  rescue SyntaxError
    # The code alone gives a message that says nothing of what is put round it here.
    RubyVM::InstructionSequence.compile(program.text, "(macro #{code})")
    raise
  end

  # Code that was compiled before a variable was made takes its name for a method's.
  def notice_locals
    fresh = (TOP.local_variables - @locals).each { @locals << _1 }.map { _1.name.b }
    return if fresh.empty?
    stale = @programs.select { |_, program| fresh.any? { program.text.b.include?(_1) } }
    stale.each_value { _1.lambdas.clear }
  end

  def source(_, _) = evaluate(*ask(:operand))

  def evaluate(text, name)
    TOP.eval(as_code(text), name)
    nil
  rescue LocalJumpError => error
    raise unless error.reason == :return
  ensure
    notice_locals
  end

  def names_within(outer, names) = @name_lists[list = outer.names + [names]] ||= list

  def start_loop(items, scope)
    binder, names = ask(:operand)
    outer = @held[scope]
    names = names_within(outer, names.map(&:to_sym))
    hold Loop.new(outer, names, run(binder, outer), cursor(run(items, outer)))
  end

  # Sends the number of the turn's scope. Unless it is to be kept, each turn reuses the last one's.
  def next_turn(id, keep)
    state = @held[id]
    item = state.items.call { return }
    scope = Scope.new(state.names, state.outer.values + [state.binder.call(item)])
    return state.scope_id = hold(scope) if keep == 1 || !state.scope_id
    @held[state.scope_id] = scope
    state.scope_id
  end

  # A lambda that gives the next item, or yields at the end. An enumerator needs a fiber, which is
  # slow, and which cannot be resumed from within another one across a call from JavaScript.
  def cursor(items)
    unless items.respond_to?(:each)
      raise TypeError, "Cannot loop over #{items.inspect[0, 60]}: it has no method 'each'"
    end
    if Range === items && Integer === items.begin
      number = items.begin - 1
      return ->(&done) { items.cover?(number += 1) ? number : done.call }
    end
    if Array === items || Hash === items || Fiber.current != ROOT_FIBER
      list, index = Array === items ? items : items.to_enum.to_a, -1
      return ->(&done) { (index += 1) < list.size ? list[index] : done.call }
    end
    enumerator = items.to_enum
    ->(&done) do
      enumerator.next
    rescue StopIteration
      done.call
    end
  end

  def define(binder, scope)
    name, body = ask(:operand)
    outer, bridge = @held[scope], self
    binder = run(binder, outer)
    own = binder.parameters.filter_map { |_, name| name if variable?(name) }
    names = names_within(outer, own)
    Object.define_method(name) do |*values, **keywords, &block|
      given = binder.call(*values, **keywords, &block)
      inner = Scope.new(names, outer.values + [own.map { given.local_variable_get(_1) }])
      bridge.holding(inner) { bridge.ask(:body, body, _1) }
    end
    Object.send(:private, name)
    nil
  end

  # A parameter may be nameless, or a keyword such as "class:".
  def variable?(name)
    name && RubyVM::InstructionSequence.compile("#{name} = 0")
  rescue SyntaxError
    false
  end
end
`;

/** The `Mucgly` module. Its methods are also what `include Mucgly` and `-m` offer. */
const MEMBERS = String.raw`
module Mucgly
  module_function

  %i[
    pushoutput closeoutput block unblock pushinput closeinput
    sethook sethookbeg sethookend sethookesc seteater multihook
    hookbeg hookend hookesc ifilename ilinenumber ofilename olinenumber version
    readfile expand processfile
  ].each do |name|
    define_method(name) { |*values| MucglyBridge.ask(name, *values) }
    module_function name
  end

  %i[error escapehtml quotec quoteshell].each do |name|
    define_method(name) { |text| MucglyBridge.ask(name, "#{text}") }
    module_function name
  end

  def write(value) = MucglyBridge.write("#{value}")

  def puts(*values)
    values.empty? ? MucglyBridge.ask(:puts) : values.each { MucglyBridge.ask(:puts, "#{_1}") }
    nil
  end

  # As a bare name it stands in for Kernel#warn, in libraries too.
  def warn(*texts, **) = MucglyBridge.ask(:warn, texts.join("\n"))

  # Likewise for Kernel#load, so all but data is left to that.
  def load(path, *wrap)
    data = equal?(Mucgly) || path.to_s.match?(/\.(json[c5]?|ya?ml|toml|[ct]sv)\z/i)
    data ? MucglyBridge.ask(:load, path) : Kernel.load(path, *wrap)
  end

  def source(path) = MucglyBridge.evaluate(*MucglyBridge.ask(:source, path))

  def rdoc(text, options = {}) = MucglyBridge.ask(:rdoc, text, options)

  def capture(code = nil, &block)
    code = MucglyBridge.callable(code || block)
    MucglyBridge.holding(-> { code.call.then { nil } }) do |id|
      MucglyBridge.ask(:capture, MucglyBridge::Block.new(id))
    end
  end

  def command(name, code = nil, &block)
    code = MucglyBridge.callable(code || block)
    MucglyBridge.ask(:command, name, MucglyBridge.block { "#{code.call(_1)}" })
  end

  def postprocess(code = nil, &block)
    code = MucglyBridge.callable(code || block)
    MucglyBridge.ask(:postprocess, MucglyBridge.block { "#{code.call(_1)}" })
  end

  def MucglyBridge.callable(code)
    code.respond_to?(:call) ? code : raise(ArgumentError, "A block or a lambda is needed here")
  end
end
`;

/** What must differ from a Ruby that has a process to itself. */
const KERNEL = String.raw`
module MucglyBridge
  @required = {}

  # Through Mucgly, so that the sandbox allows it and a depfile lists it.
  def require_file(name, from)
    path, real = ask(:locate, name.end_with?(".rb") ? name : "#{name}.rb", from)
    return false if @required[real] || $LOADED_FEATURES.include?(real)
    begin
      @required[real] = true
      RubyVM::InstructionSequence.compile(as_code(ask(:library, path)), path, real).eval
      $LOADED_FEATURES << real
    ensure
      @required.delete(real)
    end
    true
  rescue MucglyError => error
    raise if error.cause || !error.message.start_with?("Cannot read \"#{path}\"")
    raise LoadError, "cannot load such file -- #{path.delete_suffix(".rb")}: #{error.message}"
  end

  # The gems that come with Ruby, such as csv, are put on the path when the first is missed.
  def add_gems
    return false if @has_gems
    @has_gems = $LOAD_PATH.concat(Dir["#{LIBRARY}gems/*/gems/*/lib"])
  end
end

module Kernel
  alias_method :require_without_mucgly, :require
  private :require_without_mucgly

  module_function

  def require(name)
    name = File.path(name)
    return false if name == "mucgly"
    return MucglyBridge.require_file(name, nil) if name.start_with?("./", "../")
    begin
      require_without_mucgly(name)
    rescue LoadError
      MucglyBridge.add_gems ? retry : raise
    end
  end

  def require_relative(name)
    from = caller_locations(1, 1).first.path
    return require(File.expand_path("../#{name}", from)) if from.start_with?(MucglyBridge::LIBRARY)
    MucglyBridge.require_file(File.path(name), from)
  end

  def abort(message = $!&.message || "The template has aborted") = raise(SystemExit.new(1, message))

  def exit!(status = false) = Kernel.exit(status)

  # The interpreter's own warnings are off, which would silence this too.
  def warn(*texts, category: nil, **) = ($stderr.puts(texts) unless texts.empty? || category)
end

# WebAssembly has no processes. Left alone, "system" would do nothing and return true.
refusal = proc { |*| raise NotImplementedError, "Cannot start a process" }
["system", "spawn", "exec", "\x60"].each do |name|
  Kernel.define_method(name, &refusal)
  Kernel.send(:module_function, name)
end
IO.define_singleton_method(:popen, &refusal)
Process.define_singleton_method(:spawn, &refusal)

# Every way of printing ends in "write".
def STDOUT.write(*values)
  values.map { "#{_1}" }.each { MucglyBridge.ask(:print, _1) }.sum(&:bytesize)
end
STDOUT.sync = true

# Ruby is never shut down, so nothing would flush a file that is left open.
File.prepend(Module.new { def initialize(...) = super.then { self.sync = true } })

MucglyBridge.method(:serve)
`;

export const PRELUDE: string = [BRIDGE, EVALUATION, MEMBERS, KERNEL].join("");
