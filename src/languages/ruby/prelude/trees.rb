# Runs the trees of blocks. Their compiled code calls the methods in this file through `__r`.
module MucglyBridge
  # Separates the entries of LOG. No value can hold this mark, since it is random.
  MARK = ask(:mark).b.freeze
  END_OF_VALUE = "#{MARK}v;".b.freeze
  TREES_KEPT = 256

  # A tree as plan.ts describes it.
  class Tree
    attr_reader :id, :nodes, :programs

    def initialize(id, nodes, codes)
      @id, @nodes = id, nodes
      @programs = codes.map { Integer === _1 ? MucglyBridge.program(_1) : Program.new(*_1) }
      @words = @programs.flat_map(&:words).uniq
      @units = {}
    end

    # Returns this tree as compiled for `scope`. The code depends on the scope, because Ruby decides
    # while it compiles whether a name is a variable or a method.
    def unit(scope)
      names = scope.equal?(ROOT) ? [] : @words.select { scope.holder(_1) }
      unit = @units[names]
      unit && !unit.outdated ? unit : @units[names] = Compiler.unit(self, names)
    end
  end

  # A tree that has been compiled to one lambda. A macro in it is `stale` if one of its names has
  # become a variable since then, and is run by itself from then on. The unit is `outdated` if that
  # variable belongs to TOP, and is then compiled again at the next chance.
  class Unit
    attr_reader :tree, :stale, :layouts, :outdated
    attr_accessor :lambda

    def initialize(tree)
      @tree, @stale, @layouts, @watchers = tree, [], [], {}
      UNITS[self] = true
    end

    def watch(name, index) = (@watchers[name] ||= []) << index

    def notice(name, in_top)
      return unless (indexes = @watchers[name])
      indexes.each { @stale[_1] = true }
      @outdated = true if in_top
    end

    def call(scope, given = nil) = @lambda.call(MucglyBridge, LOG, PENDING, self, @stale, scope, given)

    def step(index) = MucglyBridge.run(@tree.programs[index])
  end

  # A scope within a unit. Its variable `__n` counts the names that have been declared so far.
  class CompiledScope < Scope
    def initialize(parent, binding, layout)
      super(parent, binding, layout.given, layout.open, layout.lexical)
      @declared = layout.declared
    end

    def own = @declared.empty? ? super : super + @declared.first(binding.local_variable_get(:__n))
  end

  # What the compiler knows of a scope within a unit. `given` are its parameters, and `declared` the
  # variables that its macros make. Scope explains `open` and `lexical`.
  Layout = Struct.new(:depth, :given, :declared, :open, :lexical) { def names = given + declared }

  @trees = {}
  @log_limit = 16 * 1024

  def run_tree(id)
    loop_id, may_wait = ask(:operand)
    tree, outer, given = tree(id), scope, loop_id && @held[loop_id]
    work = -> do
      result = :again
      result = tree.unit(@active_scope = outer).call(outer, given) while result == :again
      result if Symbol === result
    end
    return work.call unless may_wait
    # The engine notices a slow reader only when it gets the log, so the log is sent more often.
    @log_limit = 1024
    proceed(Fiber.new(&work))
  end

  def tree(id)
    @trees[id] ||= begin
      @trees.shift if @trees.size >= TREES_KEPT
      Tree.new(id, *ask(:tree, id))
    end
  end

  # Runs a tree until it ends or has to wait. A waiting tree gives a number to pass to `resume`.
  def proceed(fiber, *outcome)
    result = fiber.resume(*outcome)
    fiber.alive? ? hold(fiber) : result
  end

  def resume(id) = proceed(@held.delete(id), ask(:operand))

  # Has the engine do something that may run other code, such as an include.
  def task(tree, index)
    lending_scope do |id|
      send_log
      result = receive PIPE.eval("t[#{tree},#{index},#{id},#{@calls.empty? && @foreign_loops == 0}]")
      next result unless result == true
      saved_scope = @active_scope
      reply = Fiber.yield
      @active_scope = saved_scope
      outcome(*reply)
    end
  end

  # Has the engine run the inner macros of a command, and returns the program for the resulting
  # code.
  def resolved(tree, index) = program(task(tree, index))

  # Has the engine do the work that the last macro has left for its end, and wait for a slow reader.
  def settle
    PENDING[0] = nil
    task(0, 0)
  end

  def settled(value)
    settle if PENDING[0]
    value
  end

  def escapes? = @markup ? true : false

  # Writes a value that may be markup.
  def show(value)
    text = text_of(value)
    LOG.append_as_bytes(text.mask, MARK, "h;") if @markup === text
    LOG.append_as_bytes(text, END_OF_VALUE)
  end

  def once = yield

  # Passes the value of a :case to the code of a :when, or the text of its body to the code of a
  # :call. That code reads the value first of all, so nested blocks cannot overwrite it.
  attr_accessor :subject

  def with_body(body, *values, **keywords)
    raise ArgumentError, "A :call cannot pass a block" if block_given?
    keywords.empty? ? [*values, body] : [*values, body, Hash.ruby2_keywords_hash(keywords)]
  end

  # Returns the scope for a binding within a unit, and makes it on first use. The binding's `__at`
  # holds the number of its layout before that, and the scope afterwards.
  def scope_in(binding)
    at = binding.local_variable_get(:__at)
    return at if Scope === at
    layout = binding.local_variable_get(:__u).layouts[at]
    outer = binding.local_variable_get(:"__b#{layout.depth - 1}")
    outer = scope_in(outer) if layout.depth > 1
    binding.local_variable_set(:__at, CompiledScope.new(outer, binding, layout))
  end
end
