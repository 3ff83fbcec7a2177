# Keeps the local variables of blocks. All other local variables belong to the binding TOP.
module MucglyBridge
  class Scope
    SAME = BasicObject.instance_method(:equal?)

    # An open scope keeps what is declared in it, as under the strict rules. `lexical` are the
    # names of outer scopes that code in `binding` reaches by itself.
    def initialize(parent, binding, names, open, lexical)
      @parent, @binding, @names, @open, @lexical = parent, binding, names, open, lexical
    end

    attr_reader :binding

    def own = @names

    def reached = @lexical + own

    def all = @parent ? own | @parent.all : own

    # The binding that holds `name`, unless that is TOP or none.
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

  # Names that open scopes have been given by code outside any compiled tree.
  LOOSE = {}

  # The compiled trees that may still run.
  UNITS = ObjectSpace::WeakMap.new

  @place = @held[0] = ROOT
  @inner_scopes = {}

  # The running code's scope. A compiled tree leaves a binding here, which costs less to make.
  attr_accessor :place

  def scope = Scope === @place ? @place : scope_in(@place)

  # Tells compiled trees of a new variable, whose name they have taken for a method's.
  def declared(name, in_top)
    known = in_top ? LOCALS : LOOSE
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

  # Gives the engine a number for the running code's scope, for the length of the block.
  def lending_scope
    yield id = hold(scope)
  ensure
    release_scope(id)
  end
end
