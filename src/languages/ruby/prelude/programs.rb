# Macros that run by themselves, and files of code.
module MucglyBridge
  CACHE_SIZE = 4096

  # One piece of code. It is compiled to a lambda, which copies the names of blocks in and out.
  class Program
    WORD = /(?<![\w@$[^\x00-\x7f]])(?<![^.]\.)[a-z_[^\x00-\x7f]][\w[^\x00-\x7f]]*/
    MAY_ASSIGN = /(?<![=!<>])=(?![=~>])|<<=|>>=|=>|\bin\b|\?</
    # A closure that may outlive the macro, or a look at its variables from outside.
    CAPTURES = /->|\b(?:lambda|proc|Proc|Enumerator|lazy|define_\w+|command|postprocess|expand)\b/
    # Code that may use a variable without naming it.
    REFLECTS = /\b(?:binding|\w*eval|local_variables)\b/
    BARE_NAME = /\A(\s*)([a-z_]\w*)(\s*)\z/

    # `fresh` are the variables that it would make.
    Compiled = Struct.new(:lambda, :fresh, :code)

    # `use` is "effect", "value" or "test". JavaScript knows the code by `path`. Given `file` and
    # `line`, those are where it seems to stand.
    def initialize(text, use, path, file = nil, line = nil)
      @text, @use, @path, @file, @line = MucglyBridge.as_code(text), use, path, file, line
      @plain = text.scrub("_")
      @reflects = REFLECTS.match?(@plain)
      @may_assign = @reflects || MAY_ASSIGN.match?(@plain)
      @compiled = {}
      @locals = LOCALS.size
    end

    attr_reader :text, :file, :line

    # All that may be the name of a local variable.
    def words = @words ||= @plain.scan(WORD).uniq.map(&:to_sym)

    def reflects? = @reflects

    def may_assign? = @may_assign

    def captures? = @captures.nil? ? @captures = @reflects || CAPTURES.match?(@plain) : @captures

    def run(scope)
      names = scope.equal?(ROOT) ? NONE : @reflects ? scope.all : words.select { scope.holder(_1) }
      compiled = among(names)
      unless compiled.fresh.empty?
        compiled.fresh.each { MucglyBridge.declare(scope, _1) }
        return run(scope)
      end
      inner = !names.empty? && captures? && reached_in?(scope, names)
      (inner ? compile(compiled.code, NONE, scope.binding) : compiled.lambda).call(scope)
    end

    # It as compiled where blocks have these names.
    def among(names)
      refresh unless @locals == LOCALS.size
      @compiled[names] ||= begin
        code = adapted(names)
        lambda = compile(code, names, TOP)
        Compiled.new(lambda, may_assign? ? fresh_in(lambda, names) : NONE, code)
      end
    end

    # The variables of TOP that it gives a first value: see Analysis#declarations.
    def declarations
      @declarations ||= may_assign? ? MucglyBridge.analysis(@text, words).declarations : NONE
    end

    private

    NONE = [].freeze

    def refresh
      @compiled.clear if @reflects || LOCALS.keys.drop(@locals).intersect?(words)
      @locals = LOCALS.size
    end

    def fresh_in(lambda, names)
      (lambda.call(nil) - names).reject { LOCALS.key?(_1) || _1.start_with?("__mucgly") }
    end

    def reached_in?(scope, names)
      (names - scope.reached).empty? &&
        (@reflects ? LOCALS.keys : words).all? { !LOCALS.key?(_1) || scope.binding.local_variable_defined?(_1) }
    end

    # The text, with what Mucgly adds to Ruby.
    def adapted(names)
      _, before, name, after = *BARE_NAME.match(@plain) if @use == "value"
      if name && !names.include?(name.to_sym) && !LOCALS.key?(name.to_sym)
        test = "defined?(@#{name}) && !::MucglyBridge.reader?(:#{name})"
        return "#{before}#{test} ? @#{name} : #{name}#{after}"
      end
      may_drop = @use == "effect" && (!may_assign? || MucglyBridge.calls_definition?(words))
      return @text unless may_drop || MucglyBridge.weaves?(@plain)
      locals = names + words.select { LOCALS.key?(_1) }
      MucglyBridge.analysis(@text, locals).rewritten(may_drop)
    end

    def compile(code, names, binding)
      olds = names.each_index.map { "__mucgly#{_1}" }
      enter = names.zip(olds).map { |name, old| "#{name} = #{old} = __mucgly.get(:#{name}); " }
      leave = names.zip(olds).map do |name, old|
        "__mucgly.set(:#{name}, #{name}) unless #{old}.__id__ == #{name}.__id__; "
      end
      head = "->(__mucgly#{"; " unless names.empty?}#{names.join(", ")}) do " \
        "next ::Kernel.local_variables unless __mucgly; #{enter.join}begin\n"
      tail = "\n\n#{"ensure #{leave.join}" if may_assign? && !names.empty?}end end"
      source = [head, code, tail].map(&:b).join.force_encoding(code.encoding)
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

  def analysis(text, locals)
    part "analysis"
    Analysis.new(text, locals)
  end

  def calls_definition?(words) = !@definitions.empty? && words.any? { definition?(_1) }

  def definition?(name) = @definitions.key?(name) || @definitions.key?(name[/.*(?=[?!])/]&.to_sym)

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

  # Trees and loops are loaded when the first one comes.
  %i[start_loop run_tree].each do |name|
    define_method(name) do |number|
      %w[trees loops definitions compiler].each { part(_1) }
      __send__(name, number)
    end
  end
end
