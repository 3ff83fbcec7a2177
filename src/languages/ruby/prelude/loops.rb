# The turns of :for and :while.
module MucglyBridge
  ROOT_FIBER = Fiber.current

  # A loop whose first turn the engine runs as it reads.
  class Loop
    attr_reader :scope_id

    def initialize(items)
      @cursor = cursor(items)
      @ahead = []
    end

    # The number of the first turn's scope. `binder` gives the binding of the pattern's names.
    def first(outer, binder, names, open)
      item = take { return }
      nests = open && !outer.equal?(ROOT)
      binder = binder.run(ROOT).then { nests ? outer.binding.eval(binder.text) : _1 }
      scope = Scope.new(outer, binder.call(item), names, open, nests ? outer.reached : [])
      @scope_id = MucglyBridge.hold(scope)
    end

    def more? = !(@ahead = [take { return false }]).empty?

    # Yields the other items. It stops early, with :again, once `unit` should be compiled anew.
    def rest(unit, entry)
      until unit.outdated
        LOG << entry
        MucglyBridge.turn
        yield(take { return })
      end
      :again
    end

    private

    def take(&done) = @ahead.empty? ? @cursor.call(&done) : @ahead.pop

    # A lambda that gives the next item, or yields at the end. An enumerator needs a fiber, which is
    # slow, and which cannot be resumed from within another one across a call from JavaScript.
    def cursor(items)
      MucglyBridge.require_each(items)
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
  end

  # How many running loops have an iterator in C below them.
  @foreign_loops = 0

  def start_loop(id) = hold(Loop.new(run(program(id))))

  def first_turn(id)
    binder, names, open = ask(:operand)
    @held[id].first(scope, program(binder), names.map(&:to_sym), open)
  end

  def more_turns(id) = @held[id].more?

  def end_loop(id) = release_scope(@held.delete(id).scope_id)

  def require_each(items)
    return if items.respond_to?(:each)
    raise TypeError, "Cannot loop over #{items.inspect[0, 60]}: it has no method 'each'"
  end

  # Called between turns, so that a long loop streams.
  def turn = LOG.bytesize > @log_limit && settle

  # A loop within a tree. `entry` makes its command the running macro.
  def each(items, entry, &body)
    items = items.to_a if Hash === items
    return each_number(items, &body) if Range === items && Integer === items.begin
    return each_foreign(items, entry, &body) unless Array === items
    index = -1
    while (index += 1) < items.size
      settle if LOG.bytesize > @log_limit
      yield items[index]
    end
  end

  def each_number(range)
    number = range.begin - 1
    while range.cover?(number += 1)
      settle if LOG.bytesize > @log_limit
      yield number
    end
  end

  def each_foreign(items, entry)
    @foreign_loops += 1
    require_each(items)
    items.each do |*values|
      turn
      yield values.size > 1 ? values : values[0]
      LOG << entry
    end
  ensure
    @foreign_loops -= 1
  end
end
