# Sends and receives the messages of JavaScript, whose end of the pipe is machine.ts, and holds the
# objects that JavaScript knows by number. This file runs first, and loads the others.
require "js.so"

# The next two classes stand outside the Mucgly module, so that "include Mucgly" does not mix their
# names with the template's own constants.

# A failure of Mucgly's own, such as a missing file.
class MucglyError < StandardError; end

# Ends an input. It is no StandardError, so a plain "rescue" lets it pass.
class MucglyStop < Exception; end

module MucglyBridge
  extend self
  PIPE = Object.send(:remove_const, :JS)
  LIBRARY = "/usr/local/lib/ruby/"
  NESTING = 1000

  # The log of what compiled trees have done since it was last sent to JavaScript. Its first byte is
  # the message's tag. log_player.ts describes the format.
  LOG = "l".b

  # The one item of this array is true while the running macro has left work for its end, such as an
  # include.
  PENDING = [nil]

  # A Ruby block that JavaScript may call.
  Block = Struct.new(:id)

  @held = {}
  @last_id = 0
  @parts = {}
  @tickets = ObjectSpace::WeakMap.new

  # Runs one call from JavaScript: an operation, with its argument, in a scope. On success it sends
  # back a string, a number, a boolean or nil. On failure it sends a hash that describes the error.
  def serve(operation, number, scope)
    saved_scope, pending = @active_scope, PENDING[0]
    @active_scope = @held[scope] || ROOT
    result = __send__(OPERATIONS[operation], number)
    send_log
    push result
    nil
  rescue Exception => error
    send_log
    push describe(@failure = error)
    nil
  ensure
    @active_scope = saved_scope
    PENDING[0] ||= pending
  end

  # Sends a value to the stack that machine.ts keeps.
  def push(value, depth = 0)
    case value
    when String then @markup === value ? value.cross : PIPE.eval(tagged("s", value))
    when nil then PIPE.eval("jnull")
    when true, false then PIPE.eval("j#{value}")
    when Integer then PIPE.eval("i#{value}")
    when Float then PIPE.eval("f#{value}")
    when Array, Hash
      raise ArgumentError, "This contains itself, or nests too deep" if depth > 2 * NESTING + 4
      # This loop uses no block, because a block would take C stack: see iterators.rb.
      items, index = value.to_a, -1
      push(items[index], depth + 1) while (index += 1) < items.size
      PIPE.eval("#{Hash === value ? "h" : "a"}#{value.size}")
    when Block then PIPE.eval("b#{value.id}")
    else push "#{value}"
    end
  end

  # Calls a service of services.ts, or a member of Mucgly, and returns its result.
  def ask(name, *values)
    send_log
    push values
    receive PIPE.eval("?#{name}")
  end

  # Writes text. This is the commonest request, so it takes only one message.
  def write(text)
    send_log
    receive PIPE.eval(tagged("w", text))
  end

  def tagged(tag, text) = tag + (text.ascii_only? ? text : text.b)

  def send_log
    return if LOG.bytesize == 1
    PIPE.eval(LOG)
    LOG.replace(LOG.byteslice(0))
  end

  def receive(answer)
    reply = answer.to_s
    outcome(*Marshal.load(reply)) unless reply.empty?
  end

  # Returns `result`, or raises the error that JavaScript has sent instead.
  def outcome(result, refusal = nil)
    return result unless refusal
    kind, message, ticket = refusal
    raise @failure if kind == "own"
    error = (kind == "stop" ? MucglyStop : MucglyError).new(message)
    @tickets[error] = ticket
    raise error
  end

  # Loads another file of the prelude, unless it is loaded already.
  def part(name)
    @parts[name] ||= begin
      RubyVM::InstructionSequence.compile(ask(:part, name), "<internal:mucgly/#{name}>").eval
      true
    end
  end

  # Keeps `object`, and returns the number by which JavaScript can refer to it.
  def hold(object)
    @held[@last_id = @last_id % 0x3fffffff + 1] = object
    @last_id
  end

  def holding(object)
    yield id = hold(object)
  ensure
    @held.delete(id)
  end

  def block(&code) = Block.new(hold(code))

  def invoke(id) = @held[id].call(*ask(:operand))

  def describe(error)
    frames = (error.backtrace_locations || [])
      .reject { _1.path.nil? || _1.path.start_with?(LIBRARY, "<internal:") }
    {
      kind: error.class.name || "Exception",
      message: (error.message.to_s rescue ""),
      frames: frames.first(20).map { [_1.path, _1.lineno, _1.base_label] },
      ticket: @tickets[error],
      status: (error.status if SystemExit === error),
      path: (error.path if SyntaxError === error),
      name: (error.name if NameError === error),
      names: (known_names(error) if NameError === error && !@tickets[error]),
    }
  end

  def known_names(error)
    return Object.constants if error.name.to_s.match?(/\A[A-Z]/)
    return error.receiver.methods unless TOP.receiver.equal?(error.receiver)
    variables = (TOP.local_variables + error.local_variables).grep_v(/\A__/)
    variables + TOP.receiver.methods + Object.private_instance_methods
  rescue StandardError
    []
  end

  OPERATIONS = ask(:operations).map(&:to_sym)
  %w[iterators scopes programs members kernel files].each { part(_1) }
end

MucglyBridge.method(:serve)
