# Turns a tree into one lambda, in which each macro stands on the line that it has in the template.
# Each `on_…` method emits the code for one kind of node from plan.ts.
#
# In that code, `__r` is MucglyBridge, `__o` its LOG and `__p` its PENDING. `__u` is the unit, and
# `__s` its stale macros. `__b0` is the scope round the tree, and `__b1` and so on are the bindings
# of the scopes within. `__j` holds a jump while it leaves those scopes, and `__v` holds a value for
# the next statement. `__given` is the loop that the engine has begun, or the definition that is
# being compiled again.
module MucglyBridge
  class Compiler
    # Compiles `tree`. `outer` lists the names that the tree uses from the scope round it. Some code
    # is valid only by itself, such as "x => y", which has no value. If the tree has such code, each
    # of its macros runs alone.
    def self.unit(tree, outer)
      new(tree, outer, true).unit
    rescue SyntaxError
      new(tree, outer, false).unit
    end

    def initialize(tree, outer, inlines)
      @tree, @outer, @inlines = tree, outer, inlines
      @unit = Unit.new(tree)
      @file, @line = tree.programs.find(&:file)&.then { [_1.file, _1.line] } || ["(tree)", 1]
      @first_line = @line
      @out, @levels, @count = [], [], 0
      # The innermost construct round the code that is being emitted, which a jump has to leave
      # first: :tree, :loop or :scope.
      @within = :tree
    end

    def unit
      emit "->(__r, __o, __p, __u, __s, __b0, __given; #{["__j", "__v", *@outer].join(", ")}) do "
      nodes @tree.nodes
      emit "nil end"
      source = @out.map { Array === _1 ? entry(_1) : _1 }.join
      @unit.lambda = TOP.eval(source, @file, @first_line)
      @unit
    end

    private

    def emit(*code) = @out.concat(code).then { @steps = nil }

    def fresh = "__t#{@count += 1}"

    def nodes(list) = list.each { |kind, *fields| __send__(:"on_#{kind}", *fields) }

    # Steps that follow each other with no code between them are one entry of the log.
    def on_step(step)
      unless @steps
        emit "__o << ", steps = [], "; "
        @steps = steps
      end
      @steps << step
    end

    # Emits code that writes the value of the expression which the block emits. Usually one call
    # logs both the value and the steps after it.
    def show
      emit "__v = "
      yield
      return emit("; __r.show(__v); __r.settle if __p[0]; ") if MucglyBridge.escapes?
      steps = []
      emit '; __o.append_as_bytes("#{__v}", __p[0] ? ::MucglyBridge::END_OF_VALUE : ', steps, "); "
      emit "(__r.settle; __o << ", steps, ") if __p[0]; "
      @steps = steps
    end

    def entry(steps) = "#{"#{MARK}t#{[@tree.id, *steps].join(",")};".dump}.freeze"

    def on_value(step, index)
      on_step step
      move_to @tree.programs[index]
      show { code index }
    end

    def on_effect(step, index)
      on_step step
      code index
      emit "; __r.settle if __p[0]; "
    end

    def on_task(step) = emit("__r.task(#{@tree.id}, #{step}); ")

    # A task that runs a block, which may end in a jump.
    def on_block(step)
      emit "__j = __r.task(#{@tree.id}, #{step})&.to_sym; "
      pass_jump
    end

    def on_jump(name)
      emit "__j = :#{name}; "
      pass_jump
    end

    def pass_jump
      @jumps = true
      emit({
        tree: "return __j if __j; ",
        scope: "next if __j; ",
        loop: "(__j = nil; break) if __j == :break; (__j = nil; next) if __j; ",
      }[@within])
    end

    def on_bracket(opener, body, closer)
      nodes opener
      emit "begin "
      nodes body
      emit "ensure "
      on_step closer
      emit "end; "
    end

    # Emits a body in a scope of its own, for the strict rules. Any code may declare a variable, if
    # only by calling a method that asks for an include. So the scope is left out only for a body
    # that has nothing but text and jumps.
    def on_scope(body)
      return nodes(body) if body.all? { |kind, _| kind == "step" || kind == "jump" }
      jumped, @jumps = @jumps, false
      emit "__r.once "
      scoped("", [], true, :scope) { nodes body }
      emit "; ", restore
      pass_jump if @jumps
      @jumps ||= jumped
    end

    def on_if(branches) = chain(branches) { condition(_1) }

    def on_case(subject, branches)
      emit "#{name = fresh} = "
      expression subject
      emit "; "
      chain(branches) { condition(_1, name) }
    end

    def chain(branches)
      emit "if !__r then "
      branches.each do |test, body|
        emit test ? "elsif " : "else "
        yield test if test
        emit " then " if test
        nodes body
      end
      emit "end; "
    end

    def on_while(test, body, is_root)
      emit "while (#{"return :again if __u.outdated; " if is_root}__r.turn; "
      condition test
      emit ") do "
      inside(:loop) { nodes body }
      emit "end; "
    end

    def on_for(items, turn, empty)
      move_to @tree.programs[items[1]] if items[1]
      emit "#{count = fresh} = 0; __r.each("
      expression items
      emit ", ", [items[0]], ") "
      turns(count, *turn)
      emit "; ", restore, "if #{count} == 0 then "
      nodes empty
      emit "end; "
    end

    # The later turns of a loop that the engine has begun.
    def on_rest(step, turn)
      emit "#{count = fresh} = 1; next __given.rest(__u, ", [step], ") "
      turns(count, *turn)
      emit "; "
    end

    # Emits the block that runs one turn. The :between part follows the body in the template but
    # must run before it, so that part goes into the condition of an "if" modifier.
    def turns(count, binder, pattern, names, open, body, between)
      return emit("{ __u.step(#{binder}) }") if binder && !try_compile(@tree.programs[binder], [])
      scoped(pattern.tr("\r\n", " "), names.map(&:to_sym), open, :loop) do
        emit "#{count} += 1; begin "
        nodes body
        emit "end"
        next if between.empty?
        emit " if (if #{count} > 1 then "
        nodes between
        emit "end; __r)"
      end
    end

    def on_call(body, text, call)
      nodes body
      emit "#{name = fresh} = __r.task(#{@tree.id}, #{text}); "
      show { bare_expression(call, name) }
    end

    def on_define(step, task, name, index, open, body, is_root)
      MucglyBridge.announce_definition(name)
      header = @tree.programs[index]
      compiled = try_compile(header, visible(header))
      on_step step unless is_root
      return emit("__u.step(#{index}); ") unless compiled
      emit refreshing(header), "#{definition = fresh} = #{"__given || " if is_root}"
      emit "__r.definition(#{@tree.id}, #{task}); #{code = fresh} = "
      move_to header
      text = header.text.delete_suffix(" {}")
      @line += text.count("\n")
      header.words.each { @unit.watch(_1, index) unless local?(_1) }
      emit text, " do __r.call(#{definition}) "
      jumped = @jumps
      scoped("", parameters(text), open, :scope) { in_definition { nodes body } }
      @jumps = jumped
      emit " end; "
      return emit("__r.define(:#{name}) { #{code} }; ") unless is_root && !open
      emit "return #{code} if __given; __r.redefining(:#{name}, __u, __b0, #{definition}, #{code}); "
    end

    # Returns the parameters that can be used as variables. Others have no name, or are named after
    # a keyword, as "class:" is.
    def parameters(lambda)
      TOP.eval("#{lambda} {}").parameters.filter_map { |_, name| name if name && MucglyBridge.valid?("#{name} = 0") }
    end

    def in_definition
      outer, @in_definition = @in_definition, true
      yield
      @in_definition = outer
    end

    def inside(what)
      outer, @within = @within, what
      yield
      @within = outer
    end

    # Emits a Ruby block whose binding serves as a new scope.
    def scoped(parameters, names, open, what, &body)
      @levels << Layout.new(@levels.size + 1, names, [], open, @levels.flat_map(&:names))
      at = (@unit.layouts << @levels.last).size - 1
      emit "{ |#{parameters}; __at#{", __n" if open}| __at = #{at}; #{"__n = 0; " if open}"
      emit "__r.active_scope = __b#{@levels.size} = ::Kernel.binding; "
      inside(what, &body)
      emit " }"
      @levels.pop
    end

    def restore = "__r.active_scope = __b#{@levels.size}; "

    # Emits an expression for a command's code. `index` is nil if the code has inner macros, and
    # `task` then produces it. `subject` names a variable whose value is passed in
    # MucglyBridge.subject.
    def bare_expression((step, index, task), subject = nil)
      emit "("
      on_step step
      emit "__v = __r.resolved(#{@tree.id}, #{task}); " unless index
      emit "__r.subject = #{subject}; " if subject
      index ? code(index) : emit("__r.run(__v)")
      emit ")"
    end

    # Emits a command's code as `bare_expression` does, and then the work that the code has left.
    def expression(fields)
      emit "__r.settled("
      bare_expression fields
      emit ")"
    end

    def condition(fields, subject = nil)
      bare_expression(fields, subject)
      emit " ? !__p[0] || __r.settled(true) : __p[0] && __r.settled(false)"
    end

    # Emits an expression for a macro. That is the macro's own code if it behaves the same within
    # the tree, or else a call that runs the macro by itself.
    def code(index)
      program = @tree.programs[index]
      compiled = try_compile(program, visible(program))
      move_to program
      emit "("
      declare compiled.fresh if compiled && @levels.last&.open && !compiled.fresh.empty?
      unknown = program.words.reject { local?(_1) }.each { @unit.watch(_1, index) }
      return emit("__u.step(#{index}))") unless compiled && inline?(program, compiled, unknown)
      emit "__s[#{index}] ? __u.step(#{index}) : " unless unknown.empty?
      emit "(", refreshing(program)
      @line += compiled.code.count("\n")
      emit "begin ", compiled.code, " end))"
    end

    # Declares `names` in the innermost scope. An earlier macro may have taken one for a method.
    def declare(names)
      names.each { @unit.notice(_1, false) }
      emit names.map { "#{_1} = #{_1}; " }.join, "__n = #{@levels.last.declared.concat(names).size}; "
    end

    def inline?(program, compiled, unknown)
      text = compiled.code
      return false unless @inlines && text.encoding == Encoding::UTF_8 && !program.alone?
      return false if program.file != @file || program.line < @line
      return false if unknown.any? { SCOPE_LOCALS.key?(_1) || compiled.fresh.include?(_1) }
      # The names of the outer scope are copies here.
      return false if program.shares?(copies(program)) || program.may_assign? && !copies(program).empty?
      return false if @in_definition && program.declarations.any? { |name, _| claimed?(name) }
      !program.open_ended? || MucglyBridge.valid?("#{locals(program)}begin #{text} end")
    end

    def claimed?(name) = Call::DECLARED[name] && !own?(name)

    def move_to(program)
      return unless program.file == @file && program.line > @line
      emit "\n" * (program.line - @line)
      @line = program.line
    end

    def own?(name) = @levels.any? { _1.names.include?(name) }

    def local?(name) = own?(name) || @outer.include?(name) || LOCALS.key?(name)

    def visible(program) = program.words.select { own?(_1) || @outer.include?(_1) }

    def copies(program) = (program.words & @outer).reject { own?(_1) }

    def refreshing(program) = copies(program).map { "#{_1} = __b0.get(:#{_1}); " }.join

    def locals(program) = program.words.select { local?(_1) }.map { "#{_1} = nil; " }.join

    # Compiles a macro by itself, or returns nil for a syntax error. That error is raised later,
    # when the macro is reached.
    def try_compile(program, names)
      program.among(names)
    rescue SyntaxError
      nil
    end
  end
end
