# Compiles and runs single macros, and files of code.
module MucglyBridge
  CACHE_SIZE = 4096

  # One piece of code, compiled to a lambda. The lambda copies the variables of the enclosing blocks
  # in before the code runs, and copies changed ones back afterwards.
  class Program
    # The code as compiled for the block variables `names`. `fresh` lists the new variables that it
    # assigns to, which have to be declared before it runs.
    Compiled = Struct.new(:lambda, :fresh, :code, :names)
    NONE = [].freeze

    # Whether any scope has a volatile variable, which is one that a closure assigns to. Until then,
    # no macro needs to look for them.
    @@any_volatile = false

    # `use` is "effect", "value" or "test". `flags` and `words` come from traits.ts. JavaScript
    # knows the code by `path`. If `file` and `line` are given, Ruby reports those as the code's
    # place.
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

    # Compiles this macro in the scope's own binding, for when it has to share the blocks' variables
    # with a closure and cannot work on copies. That binding lacks the variables that TOP has gained
    # since the scope was made, so those are copied instead. Returns nil if the usual lambda is
    # enough, or if the other copies would be no safer.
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

    # Returns the text with Mucgly's additions to Ruby: a lone name may mean @name, a forgotten dot
    # is reported, and interpolation keeps markup.
    def adapted(names)
      name = @text.strip.to_sym if @use == "value" && bare_name?
      return @text.sub(name.name) { name_or_field(name) } if name && !names.include?(name) && !LOCALS.key?(name)
      may_drop = @use == "effect" && (may_be_idle? || MucglyBridge.calls_definition?(words))
      return @text unless may_drop || MucglyBridge.weaves?(@text)
      locals = names + words.select { LOCALS.key?(_1) }
      MucglyBridge.analysis(@text, locals).rewritten(may_drop)
    end

    # Returns code that reads @name if that is set and `name` is no usable method, and otherwise
    # reads `name`. A keyword such as "end" can only mean @end.
    def name_or_field(name)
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
      # Compiling the text by itself raises an error that does not show the code added round it.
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
    # This interpreter may have started from a copy of another's memory, and so with its random
    # seed.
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

  # Returns "next" or "break" if the macro has one outside its own blocks and loops. The parser
  # accepts those words only within a loop, so the code is wrapped in one.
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

  # Marks text that is not valid UTF-8 as binary, so that its bytes are not a syntax error.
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

  # Whether `text` has an interpolation that must be rewritten to keep markup.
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

  # The files for loops and trees are loaded at the first call of these methods, and redefine them.
  { start_loop: %w[loops], run_tree: %w[loops trees definitions compiler] }.each do |name, parts|
    define_method(name) do |number|
      parts.each { part(_1) }
      __send__(name, number)
    end
  end
end
