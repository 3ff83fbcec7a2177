# Rewrites the common iterators in Ruby, so that templates can recurse deeply. To raise or to
# collect garbage, Ruby on WebAssembly unwinds its C stack into a small buffer. About 60 nested
# calls of an iterator written in C fill that buffer, while a call from Ruby to Ruby takes no C
# stack. These are refinements, so libraries still use the iterators written in C.
module MucglyBridge
  module Iterators
    refine Array do
      def each
        return super unless block_given? && instance_of?(Array)
        index = -1
        yield at(index) while (index += 1) < length
        self
      end

      def each_with_index(*rest)
        return super unless block_given? && instance_of?(Array) && rest.empty?
        index = -1
        yield at(index), index while (index += 1) < length
        self
      end

      def map
        return super unless block_given? && instance_of?(Array)
        index, results = -1, []
        results << yield(at(index)) while (index += 1) < length
        results
      end
    end

    refine Range do
      def each
        number, stop = self.begin, self.end
        return super unless block_given? && Integer === number && Integer === stop
        stop += 1 unless exclude_end?
        while number < stop
          yield number
          number += 1
        end
        self
      end
    end

    # A hash is iterated in Ruby through a copy, which misses the changes that the block makes. So
    # that is done only in deeply nested calls.
    refine Hash do
      def each(&block)
        return super unless block
        Iterators.nested do |deep|
          next super(&block) unless deep
          to_a.each(&block)
          self
        end
      end

      def map(&block)
        return super unless block
        Iterators.nested { |deep| deep && !block.lambda? ? to_a.map(&block) : super(&block) }
      end
    end

    # A class loses these refinements once a template has redefined one of the methods.
    refinements.each do |refinement|
      refinement.target.define_singleton_method(:method_added) do |name|
        names = refinement.instance_methods(false)
        refinement.remove_method(*names) if equal?(refinement.target) && names.include?(name)
      end
    end

    @depth = 0

    def self.nested
      yield((@depth += 1) > 12)
    ensure
      @depth -= 1
    end
  end

  # The binding in which all code runs. It keeps local variables from one macro to the next.
  TOP = TOPLEVEL_BINDING.eval("using MucglyBridge::Iterators; binding")
  Object.const_set(:TOPLEVEL_BINDING, TOP)
end
