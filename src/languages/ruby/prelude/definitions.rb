# Defines and calls the methods that :define makes. A call stays in Ruby, and the engine learns of
# it through the log.
module MucglyBridge
  MAX_DEPTH = 200
  LEVELS_PER_ENTRY = 8

  # A defined block. `entry` is the log entry that tells the engine that a call of it begins.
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

    # Puts back the old value of each variable that an outer call of the same block has declared too.
    def restore_for(callers)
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

  # Makes the method for a :define that is a whole tree. A call first compiles the tree again if new
  # variables have made it outdated.
  def redefining(name, unit, outer, definition, code)
    define(name) do
      code = (unit = unit.tree.unit(outer)).call(outer, definition) if unit.outdated
      code
    end
  end

  # Runs one call of a defined block, and returns the text that its body writes.
  def call(definition, &body)
    deep = @calls.size % LEVELS_PER_ENTRY == LEVELS_PER_ENTRY - 1
    @last_text = deep ? on_fresh_stack { collect(definition, &body) } : collect(definition, &body)
  end

  private

  def collect(definition)
    saved_scope, pending, running = @active_scope, PENDING[0], true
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
    @calls.pop.restore_for(@calls)
    @active_scope = saved_scope
    PENDING[0] ||= pending
  end

  # Runs the block in a nested call from JavaScript. Ruby unwinds its C stack only as far as the
  # latest such call, so deep recursion through any iterator then fits the buffer that iterators.rb
  # describes.
  def on_fresh_stack
    result = error = nil
    saved_scope = @active_scope
    work = -> do
      @active_scope = saved_scope
      result = yield
      nil
    rescue Exception => error
      nil
    end
    holding(work) { ask(:reenter, Block.new(_1)) }
    error ? raise(error) : result
  end
end
