# Runs the turns of :for and :while loops.
module MucglyBridge
  ROOT_FIBER = Fiber.current

  # A loop whose first turns the engine runs by itself.
  class Loop
    # The code of `binder` takes an item, and gives the binding of the pattern's `names`.
    def initialize(items, outer, binder, names, open)
      @cursor, @ahead = cursor(items), []
      @outer, @binder, @names, @open = outer, binder, names, open
      @nests = open && !outer.equal?(ROOT)
    end

    # Begins the next turn and returns the number of its scope, or nil if there are no more items.
    def next_turn
      item = take { return }
      end_turn
      @bind ||= @binder.run(ROOT).then { @nests ? @outer.binding.eval(@binder.text) : _1 }
      scope = Scope.new(@outer, @bind.call(item), @names, @open, @nests ? @outer.reached : [])
      @scope_id = MucglyBridge.hold(scope)
    end

    def end_turn = @scope_id && MucglyBridge.release_scope(@scope_id)

    def more? = !(@ahead = [take { return false }]).empty?

    # Yields the remaining items. Returns :again as soon as `unit` has to be compiled again.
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

    # Returns a lambda that gives the next item, or calls its block at the end. An enumerator is the
    # last resort, because it needs a fiber. A fiber is slow, and cannot be resumed from within
    # another one across a call from JavaScript.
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

  # The number of running loops that use an object's own `each`, which may be written in C. Each
  # takes C stack. So beyond MAX_FOREIGN_LOOPS, the items of an enumerator such as "each_with_index"
  # are first collected into an array.
  @foreign_loops = 0
  MAX_FOREIGN_LOOPS = 12

  def start_loop(id)
    binder, names, open = ask(:operand)
    binder = program(binder)
    hold Loop.new(run(program(id)), scope, binder, names.map(&:to_sym), open)
  end

  def next_turn(id) = @held[id].next_turn

  def more_turns(id) = @held[id].more?

  def end_loop(id) = @held.delete(id).end_turn

  def require_each(items)
    return if items.respond_to?(:each)
    raise TypeError, "Cannot loop over #{items.inspect[0, 60]}: it has no method 'each'"
  end

  # Sends the log if it has grown long. This is called between turns, so that a long loop streams.
  def turn = LOG.bytesize > @log_limit && settle

  # Runs a :for loop within a tree. `entry` is the log entry that makes the :for the running macro.
  def each(items, entry, &body)
    items = items.to_a if Hash === items || @foreign_loops > MAX_FOREIGN_LOOPS && finite?(items)
    return each_number(items, &body) if Range === items && Integer === items.begin
    return each_foreign(items, entry, &body) unless Array === items
    index = -1
    while (index += 1) < items.size
      settle if LOG.bytesize > @log_limit
      yield items[index]
    end
  end

  def finite?(items) = Enumerator === items && !(Enumerator::Lazy === items) && Integer === items.size

  def each_number(range)
    number = range.begin - 1
    while range.cover?(number += 1)
      settle if LOG.bytesize > @log_limit
      yield number
    end
  end

  # Loops with the object's own `each`. An error in the body is raised only after that method has
  # ended, because the method might rescue it.
  def each_foreign(items, entry)
    @foreign_loops += 1
    require_each(items)
    failure = nil
    items.each do |*values|
      turn
      yield values.size > 1 ? values : values[0]
      LOG << entry
    rescue Exception => failure
      break
    end
    raise failure if failure
  ensure
    @foreign_loops -= 1
  end
end
