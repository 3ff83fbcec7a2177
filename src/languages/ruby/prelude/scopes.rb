# Keeps the local variables of blocks. All other local variables belong to the binding TOP.
module MucglyBridge
  class Scope
    SAME = BasicObject.instance_method(:equal?)

    # In an `open` scope, as under the strict rules, new variables are local to the scope. `lexical`
    # lists the variables of outer scopes that code in `binding` sees without copying.
    def initialize(parent, binding, names, open, lexical)
      @parent, @binding, @names, @open, @lexical = parent, binding, names, open, lexical
    end

    attr_reader :binding

    def own = @names

    def reached = @lexical + own

    def all = @parent ? own | @parent.all : own

    # Returns the binding of the block that has the variable `name`, or nil if no block has it.
    def holder(name) = own.include?(name) ? @binding : @parent&.holder(name)

    def get(name) = (holder(name) || TOP).local_variable_get(name)

    # Stores a macro's copy of a variable, but only if the macro changed the copy. Code that the
    # macro called may have changed the variable itself.
    def update(name, old, value)
      (holder(name) || TOP).local_variable_set(name, value) unless SAME.bind_call(old, value)
    end

    # Records that a closure assigns to `name`, so that any later call may change that variable.
    def mark_volatile(name) = own.include?(name) ? (@volatile ||= {})[name] = true : @parent&.mark_volatile(name)

    def volatile?(name) = own.include?(name) ? @volatile&.key?(name) : @parent&.volatile?(name)

    def declare(name)
      return @parent.declare(name) if @parent && !@open
      @binding.local_variable_set(name, nil)
      @names += [name] if @open
      MucglyBridge.declared(name, !@open)
    end
  end

  ROOT = Scope.new(nil, TOP, [], false, [])

  # The variables of TOP, in the order of their making.
  LOCALS = {}

  # The names that code outside any compiled tree has declared in open scopes.
  SCOPE_LOCALS = {}

  # The compiled trees that may still run.
  UNITS = ObjectSpace::WeakMap.new

  @active_scope = @held[0] = ROOT
  @inner_scopes = {}

  # The scope of the running code. A compiled tree stores only a binding here, which is cheaper to
  # make. The method `scope` turns that into a Scope when one is needed.
  attr_accessor :active_scope

  def scope = Scope === @active_scope ? @active_scope : scope_in(@active_scope)

  # Tells the compiled trees of a new variable, because they may have compiled its name as a call.
  def declared(name, in_top)
    known = in_top ? LOCALS : SCOPE_LOCALS
    return if known.key?(name)
    known[name] = true
    UNITS.each_key { _1.notice(name, in_top) }
  end

  def enter(outer_id)
    outer = scope
    id = hold(Scope.new(outer, outer.binding.dup, [], true, outer.reached))
    (@inner_scopes[outer_id] ||= []) << id unless outer_id == 0
    id
  end

  # Forgets a scope, except under multipass, where deferred macros may need any scope at the end.
  def release_scope(id)
    return if @multipass
    @held.delete(id)
    @inner_scopes.delete(id)&.each { release_scope(_1) }
    nil
  end

  # Yields a number by which the engine can refer to the running code's scope until the block ends.
  def lending_scope
    yield id = hold(scope)
  ensure
    release_scope(id)
  end
end
