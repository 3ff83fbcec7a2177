# Compiles and runs single macros, and files of code.
module MucglyBridge
  CACHE_SIZE = 4096

  # One piece of code. It is compiled to a lambda, which copies the names of blocks in and out.
  class Program
    # `fresh` are the variables that it would make.
    Compiled = Struct.new(:lambda, :fresh, :code, :names)
    NONE = [].freeze

    # Whether any scope has a volatile variable. Until one does, no macro needs to look for them.
    @@any_volatile = false

    # `use` is "effect", "value" or "test", and traits.ts gives the next two. JavaScript knows the
    # code by `path`. Given `file` and `line`, those are where it seems to stand.
    def initialize(text, use, flags, words, path, file = nil, line = nil)
      @text, @use, @path, @file, @line = MucglyBridge.as_code(text), use, path, file, line
      @flags, @words = flags, words.split(" ").map(&:to_sym)
      @compiled = {}
      @locals = LOCALS.size
    end

    attr_reader :text, :words, :file, :line

    def may_assign? = @flags & 1 != 0
    def reflects? = @flags & 2 != 0
    def exposes? = @flags & 4 != 0
    def may_be_idle? = @flags & 8 != 0
    def alone? = @flags & 16 != 0
    def open_ended? = @flags & 32 != 0
    def bare_name? = @flags & 64 != 0
    def may_have_block? = @flags & 128 != 0

    # Whether this macro may let other code use one of `names`, so that a copy would not do.
    def shares?(names)
      return false if names.empty?
      exposes? || may_have_block? && names.intersect?(@enclosed ||= MucglyBridge.analysis(@text, words).enclosed)
    end

    def run(scope)
      compiled = within(scope)
      unless compiled.fresh.empty?
        compiled.fresh.each { MucglyBridge.declare(scope, _1) }
        return run(scope)
      end
      (in_binding(scope, compiled) || compiled.lambda).call(scope)
    end

    # Returns this macro as compiled for a place where the enclosing blocks declare `names`.
    def among(names)
      refresh unless @locals == LOCALS.size
      @compiled[names.join(" ")] ||= begin
        code = adapted(names)
        lambda = compile(code, names, TOP)
        Compiled.new(lambda, may_assign? ? fresh_in(lambda, names) : NONE, code, names)
      end
    end

    # The variables of TOP to which this macro gives a first value: see Analysis#declarations.
    def declarations
      @declarations ||= may_assign? ? MucglyBridge.analysis(@text, words).declarations : NONE
    end

    private

    # Does what `among` does, with a quicker cache key: a bit for each word that a block declares.
    def within(scope)
      return among(scope.all) if reflects?
      refresh unless @locals == LOCALS.size
      key, index = 0, scope.equal?(ROOT) ? 0 : @words.size
      key = key * 2 + (scope.holder(@words[index -= 1]) ? 1 : 0) while index > 0
      @compiled[key] ||= among(@words.select { scope.holder(_1) })
    end

    def refresh
      @compiled.clear if reflects? || LOCALS.keys.drop(@locals).intersect?(words)
      @locals = LOCALS.size
    end

    def fresh_in(lambda, names)
      (lambda.call(nil) - names).reject { LOCALS.key?(_1) || _1.start_with?("__mucgly") }
    end

    # Compiles this macro in the scope's own binding, if copies of the blocks' variables would not
    # do. That binding lacks the variables that TOP has gained since, so those are copied instead.
    # Gives nil if the usual lambda is enough, or if those copies would be no safer.
    def in_binding(scope, compiled)
      names = compiled.names
      return if names.empty? || bare_name?
      volatile = @@any_volatile && names.any? { scope.volatile?(_1) }
      return unless volatile || shares?(names)
      copies = unreached_in(scope, names)
      return if shares?(copies)
      return unless volatile || copies.empty? || (copies - declarations.map(&:first)).empty?
      (names & set_by_closures).each { @@any_volatile = scope.mark_volatile(_1) }
      compile(compiled.code, copies, scope.binding)
    end

    def set_by_closures
      return NONE unless may_assign? && may_have_block?
      @set_by_closures ||= MucglyBridge.analysis(@text, words).enclosed(%i[LASGN DASGN])
    end

    # The variables that this macro uses, and that code in the scope's binding cannot reach.
    def unreached_in(scope, names)
      in_top = reflects? ? LOCALS.keys : words.select { LOCALS.key?(_1) }
      (names - scope.reached) | in_top.reject { scope.binding.local_variable_defined?(_1) }
    end

    # The text, with what Mucgly adds to Ruby.
    def adapted(names)
      name = @text.strip.to_sym if @use == "value" && bare_name?
      return @text.sub(name.name) { or_field(name) } if name && !names.include?(name) && !LOCALS.key?(name)
      may_drop = @use == "effect" && (may_be_idle? || MucglyBridge.calls_definition?(words))
      return @text unless may_drop || MucglyBridge.weaves?(@text)
      locals = names + words.select { LOCALS.key?(_1) }
      MucglyBridge.analysis(@text, locals).rewritten(may_drop)
    end

    # Code for `name`, or else for @name. A keyword such as "end" can only mean that.
    def or_field(name)
      field = "@#{name}"
      return field if TOP.receiver.instance_variable_defined?(field) && !MucglyBridge.valid?(name.name)
      taken = words.empty? ? "defined?(#{name})" : "::MucglyBridge.reader?(:#{name})"
      "defined?(#{field}) && !#{taken} ? #{field} : #{name}"
    end

    def compile(code, names, binding)
      enter, leave = +"", +""
      names.each do |name|
        enter << "#{name} = __mucgly_#{name} = __mucgly.get(:#{name}); "
        leave << "__mucgly.update(:#{name}, __mucgly_#{name}, #{name}); " if may_assign?
      end
      head = "->(__mucgly#{"; " unless names.empty?}#{names.join(", ")}) do " \
        "#{"next ::Kernel.local_variables unless __mucgly; " if may_assign?}#{enter}begin\n"
      tail = "\n\n#{"ensure #{leave}" unless leave.empty?}end end"
      source = head.append_as_bytes(code, tail).force_encoding(code.encoding)
      binding.eval(source, @file || @path, (@line || 1) - 1)
    rescue SyntaxError
      # The code alone gives a message that says nothing of what is put round it here.
      RubyVM::InstructionSequence.compile(@text, @path)
      raise
    end
  end

  @programs = {}
  @calls = []
  @definitions = {}

  def prepare(_)
    environment, folder, options = ask(:operand)
    ENV.replace(environment.to_h)
    Dir.chdir(folder) if folder
    # This may be the copy of another interpreter.
    Random.srand
    @multipass = options["multipass"]
    Object.include(Oldest::Published) if options["published"]
    Object.include(Mucgly) if options["bareNames"]
    part "markup" if options["autoEscape"]
    nil
  end

  def assign(_)
    name, value = ask(:operand)
    TOP.receiver.instance_variable_set("@#{name}", value)
    nil
  rescue NameError
    # Data may have keys, such as "a-b", that no variable can be named after.
  end

  def effect(id) = run(program(id)).then { nil }
  def value(id) = text_of(run(program(id)))
  def test(id) = run(program(id)) ? true : false

  # The parser takes a "next" or a "break" only within a loop, so the code is given one.
  def own_jump(_) = analysis(as_code("while true do\n#{ask(:operand)}\nend"), []).jump_of_loop

  def text_of(value) = "#{value}"

  def program(id)
    @programs[id] ||= begin
      @programs.shift if @programs.size >= CACHE_SIZE
      Program.new(*ask(:code, id))
    end
  end

  def run(program)
    return program.run(scope) if @calls.empty?
    @calls.last.claiming(program, scope) { program.run(scope) }
  end

  def declare(scope, name)
    scope.declare(name)
    Call::DECLARED[name] = true unless @calls.empty? || scope.holder(name)
  end

  # Bytes that are not UTF-8 are no syntax error in binary code.
  def as_code(text) = text.valid_encoding? ? text : text.b

  def valid?(code)
    RubyVM::InstructionSequence.compile(code)
  rescue SyntaxError
    false
  end

  def analysis(text, locals)
    part "analysis"
    Analysis.new(text, locals)
  end

  def calls_definition?(words) = !@definitions.empty? && words.any? { definition?(_1) }

  def definition?(name) = @definitions.key?(name)

  # Whether interpolation in `text` has markup to keep.
  def weaves?(text) = @markup && text.b.include?('#{')

  # The text of a file of code, as it is to be compiled.
  def script(text, locals = [])
    text = as_code(text)
    weaves?(text) ? analysis(text, locals).rewritten(false) : text
  end

  def source(_) = evaluate(*ask(:operand))

  def evaluate(text, name)
    TOP.eval(script(text, @markup ? LOCALS.keys : []), name)
    nil
  rescue LocalJumpError => error
    raise unless error.reason == :return
  ensure
    TOP.local_variables.each { declared(_1, true) }
  end

  # Loops and trees are loaded when the first one comes, and replace these methods.
  { start_loop: %w[loops], run_tree: %w[loops trees definitions compiler] }.each do |name, parts|
    define_method(name) do |number|
      parts.each { part(_1) }
      __send__(name, number)
    end
  end
end
