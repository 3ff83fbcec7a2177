# Defines and calls the methods that :define makes. A call stays in Ruby, and the engine learns of
# it through the log.
module MucglyBridge
  MAX_DEPTH = 200
  LEVELS_PER_ENTRY = 8

  # `entry` is what the log gets when a call begins.
  Definition = Struct.new(:entry)

  # A running call. Without strict, its variables are those of TOP, which outlive it. But if the
  # block calls itself, each call keeps its own value of those that it declares.
  class Call
    # The variables of TOP that were made by a call, and not outside one.
    DECLARED = {}

    attr_reader :definition, :kept

    def initialize(definition) = @definition = definition

    # Runs a macro of this call, and notes the old values of what it declares.
    def claiming(program, scope)
      return yield if program.declarations.empty?
      olds = program.declarations.map { |name, _| TOP.local_variable_get(name) if LOCALS[name] }
      result = yield
      program.declarations.zip(olds) do |(name, sure), old|
        next if !DECLARED[name] || scope.holder(name) || @kept&.key?(name)
        (@kept ||= {})[name] = old if sure || !old.equal?(TOP.local_variable_get(name))
      end
      result
    end

    def give_back(callers)
      @kept&.each do |name, old|
        held = callers.any? { _1.definition.equal?(@definition) && _1.kept&.key?(name) }
        TOP.local_variable_set(name, old) if held
      end
    end
  end

  def announce_definition(name) = @definitions[name.to_sym] = @definitions[name[/[^?!]*/].to_sym] = true

  def definition(tree, index) = Definition.new("#{MARK}c#{task(tree, index)};".b)

  # Makes the method. The block gives the lambda that a call is to run.
  def define(name, &code)
    Object.define_method(name) do |*values, **keywords, &block|
      code.call.call(*values, **keywords, &block)
    end
    Object.__send__(:private, name)
    nil
  end

  # Defines a block that is a whole tree, and compiles it again when there are new variables.
  def redefining(name, unit, outer, definition, code)
    define(name) do
      code = (unit = unit.tree.unit(outer)).call(outer, definition) if unit.outdated
      code
    end
  end

  # Runs one call of a defined block, and returns the text that its body writes.
  def call(definition, &body)
    deep = @calls.size % LEVELS_PER_ENTRY == LEVELS_PER_ENTRY - 1
    @last_text = deep ? afresh { collect(definition, &body) } : collect(definition, &body)
  end

  private

  def collect(definition)
    place, pending, running = @place, PENDING[0], true
    @calls << Call.new(definition)
    LOG << definition.entry
    begin
      settle if @calls.size > MAX_DEPTH
      yield
    rescue Exception => error
      running = false
      return ask(:fail, describe(error))
    end
    running = false
    send_log
    receive PIPE.eval("e")
  ensure
    ask(:abandon) if running
    @calls.pop.give_back(@calls)
    @place = place
    PENDING[0] ||= pending
  end

  # Runs the block through JavaScript. Ruby unwinds its C stack only as far as its latest entry, so
  # this keeps deep recursion through any iterator within the buffer for that.
  def afresh
    result = error = nil
    place = @place
    work = -> do
      @place = place
      result = yield
      nil
    rescue Exception => error
      nil
    end
    holding(work) { ask(:reenter, Block.new(_1)) }
    error ? raise(error) : result
  end
end
