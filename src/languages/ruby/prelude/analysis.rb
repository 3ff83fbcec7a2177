# Reads a macro's syntax tree to find its variables, its jumps and forgotten dots, and rewrites its
# interpolations to keep markup.
module MucglyBridge
  PLAIN = [Integer, Float, Symbol, String, Array, Range, NilClass, TrueClass, FalseClass]

  # Reports a forgotten dot if `value` is the text that a defined block has just given.
  def dropping(value)
    ask(:dropped, "text") if String === value && value.equal?(@last_text) && value.b.match?(/\S/)
    value
  end

  # Reports a forgotten dot, unless an operand is an object whose operators may have an effect.
  def idle(*operands)
    ask(:dropped, "value") if operands.all? do |operand|
      kind = Kernel.instance_method(:class).bind_call(operand)
      PLAIN.include?(kind) || kind == Hash && !operand.default_proc
    end
  end

  class Analysis
    Node = RubyVM::AbstractSyntaxTree::Node

    VARIABLES = %i[LVAR DVAR IVAR GVAR CONST COLON2]
    KEYWORDS = %i[
      __ENCODING__ __FILE__ __LINE__ _1 _2 _3 _4 _5 _6 _7 _8 _9 alias and begin break case class def do
      else elsif end ensure false for if in module next nil not or redo rescue retry return self super
      then true undef unless until when while yield
    ]
    LITERALS = %i[INTEGER FLOAT STR SYM TRUE FALSE]
    PURE = %i[
      + - * / % ** == != < > <= >= & | ^ >> -@ ! [] size length first last
      to_s to_i upcase downcase capitalize strip
    ]
    # Methods that make no use of what their block gives.
    LOOPS = /\A(?:each(?:_\w+)?|reverse_each|times|upto|downto|step|loop)\z/
    QUOTED = /\A(?:".*"|%Q?[^\w\s].*|<<[~-]?"?\w+"?)\z/m

    # Code that does not parse is left as it is, for the compiler to report.
    def initialize(text, locals)
      @text = text
      @locals = locals - KEYWORDS
      @preamble = "#{@locals.map { "#{_1} = " }.join}nil\n"
      @statements = parse(text) || []
    end

    # Returns the names that the code sets without reading them first. Each comes with a flag that
    # is true if the assignment always runs.
    def declarations
      found = {}
      @statements.each do |statement|
        read = nodes(statement).filter_map { _1.children[0] if %i[LVAR DVAR].include?(_1.type) }
        sure = [statement, *(nodes(statement.children[1]) if statement.type == :MASGN)]
        nodes(statement).each do |node|
          next unless %i[LASGN DASGN].include?(node.type) && !read.include?(node.children[0])
          found[node.children[0]] ||= sure.any? { _1.node_id == node.node_id }
        end
      end
      found.to_a
    end

    # The variables that the code's blocks and lambdas use. Code that does not parse may use any.
    # `types` are the kinds of use that count.
    def enclosed(types = %i[LVAR DVAR LASGN DASGN])
      return @locals if @statements.empty?
      blocks = @statements.flat_map { nodes(_1) }.select { _1.type == :SCOPE }
      blocks.flat_map { nodes(_1) }.filter_map { _1.children[0] if types.include?(_1.type) }
    end

    # For text that is one "while" loop, returns "next" or "break" if such a jump acts on that loop.
    def jump_of_loop = @statements[0] && jump_in(@statements[0].children[1])

    # Returns the text with added calls that keep markup. With `may_drop`, further calls report a
    # forgotten dot.
    def rewritten(may_drop)
      @insertions = []
      @statements.each { watch_calls(_1) } if may_drop
      @statements.each { weave(_1) } if MucglyBridge.weaves?(@text)
      watch_idle(@statements[0]) if may_drop && @statements.size == 1
      return @text if @insertions.empty?
      result = @text.b
      @insertions.each_with_index.sort_by { |(at, _, closes), i| [at, closes ? -i : i] }
        .reverse_each { |(at, inserted), _| result.insert(at, inserted.b) }
      parse(result.force_encoding(@text.encoding)) ? result : @text
    end

    private

    # Parses `text` after the preamble, which declares the locals. Returns the statements of `text`,
    # or nil for a syntax error.
    def parse(text)
      source = (@preamble.b + text.b).force_encoding(text.encoding)
      body = RubyVM::AbstractSyntaxTree.parse(source).children[2]
      statements = body&.type == :BLOCK ? body.children : [body]
      statements.select { Node === _1 && _1.first_lineno > 1 }
    rescue SyntaxError, EncodingError
      nil
    end

    def jump_in(node)
      return if !(Node === node) || %i[SCOPE WHILE UNTIL].include?(node.type)
      return node.type.name.downcase if %i[NEXT BREAK].include?(node.type)
      node.children.filter_map { jump_in(_1) }.first
    end

    def nodes(node) = Node === node ? [node, *node.children.flat_map { nodes(_1) }] : []

    def range(node)
      @starts ||= @text.b.each_line.inject([0]) { |starts, line| starts << starts.last + line.size }
      first = @starts[node.first_lineno - 2] + node.first_column
      first...(@starts[node.last_lineno - 2] + node.last_column)
    end

    def source(node) = @text.b[range(node)]

    def wrap(range, before, after)
      @insertions << [range.begin, before, false] << [range.end, after, true]
    end

    # Adds a check for a forgotten dot to calls of defined blocks in `node`, whose value is unused.
    def watch_calls(node)
      return unless Node === node
      parts = node.children
      case node.type
      when :FCALL, :VCALL
        wrap(range(node), "::MucglyBridge.dropping((", "))") if MucglyBridge.definition?(parts[0])
      when :BLOCK, :BEGIN then parts.each { watch_calls(_1) }
      when :IF, :UNLESS, :AND, :OR, :CASE, :WHEN, :WHILE, :UNTIL
        parts.drop(1).each { watch_calls(_1) }
      when :ITER, :FOR
        name = parts[0].children.grep(Symbol)[0]
        watch_calls(parts[1].children[2]) if node.type == :FOR || LOOPS.match?(name)
      end
    end

    def watch_idle(node)
      operands = VARIABLES.include?(node.type) ? [] : operands(node)
      return unless operands
      check = "::MucglyBridge.idle(#{operands.map { source(_1) }.join(", ")})"
      @insertions << [range(node).end, "; #{check}", true] unless source(node).include?("<<")
    end

    # Returns the variables in an expression that has only variables, literals and operators. Any
    # other expression gives nil.
    def operands(node)
      return [] if !(Node === node) || LITERALS.include?(node.type)
      return [node] if VARIABLES.include?(node.type)
      case node.type
      when :OPCALL, :CALL
        receiver, name = node.children
        # What comes out of a list may be anything, such as a lambda.
        return if !PURE.include?(name) || receiver.type == :CALL
      when :DSTR, :EVSTR, :LIST, :BEGIN then return if node.children.none?
      # The check would read a constant in a branch that is not taken, and that one need not exist.
      when :IF, :AND, :OR then return if nodes(node).any? { %i[CONST COLON2].include?(_1.type) }
      else return
      end
      parts = node.children.map { operands(_1) }
      parts.flatten if parts.all?
    end

    # Wraps each string that has an interpolation, so that it keeps markup: see FENCE in markup.rb.
    def weave(statement)
      return if @text.b.include?("%W")
      nodes(statement).each do |node|
        next unless node.type == :DSTR && QUOTED.match?(source(node))
        _, first, rest = node.children
        holes = [first, *rest&.children].select { _1&.type == :EVSTR && source(_1).start_with?('#{') }
        next if holes.empty?
        wrap(range(node), "::MucglyMarkup.woven(", ")")
        holes.each { wrap((range(_1).begin + 2)...(range(_1).end - 1), "::MucglyMarkup.hide((", "))") }
      end
    end
  end
end
