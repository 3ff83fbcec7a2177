# Adapts require, exit, printing and subprocesses to a Ruby that has no process of its own.
module MucglyBridge
  @required = {}

  # Loads a Ruby file through Mucgly, so that the sandbox allows it and a depfile lists it.
  def require_file(name, from)
    path, real = ask(:locate, name.end_with?(".rb") ? name : "#{name}.rb", from)
    return false if @required[real] || $LOADED_FEATURES.include?(real)
    begin
      @required[real] = true
      RubyVM::InstructionSequence.compile(script(ask(:library, path)), path, real).eval
      $LOADED_FEATURES << real
    ensure
      @required.delete(real)
    end
    true
  rescue MucglyError => error
    raise if error.cause || !error.message.start_with?("Cannot read \"#{path}\"")
    raise LoadError, "cannot load such file -- #{path.delete_suffix(".rb")}: #{error.message}"
  end

  # Puts the gems that come with Ruby, such as csv, on the load path. This is put off until a
  # `require` fails.
  def add_gems
    return false if @has_gems
    @has_gems = $LOAD_PATH.concat(Dir["#{LIBRARY}gems/*/gems/*/lib"])
  end
end

module Kernel
  alias_method :require_without_mucgly, :require
  private :require_without_mucgly

  module_function

  def require(name)
    name = File.path(name)
    return false if name == "mucgly"
    return MucglyBridge.require_file(name, nil) if name.start_with?("./", "../")
    begin
      require_without_mucgly(name)
    rescue LoadError
      MucglyBridge.add_gems ? retry : raise
    end
  end

  def require_relative(name)
    from = caller_locations(1, 1).first.path
    return require(File.expand_path("../#{name}", from)) if from.start_with?(MucglyBridge::LIBRARY)
    MucglyBridge.require_file(File.path(name), from)
  end

  # Ruby's own __dir__ would give the folder as it was typed, since a template is evaluated.
  def __dir__
    from = caller_locations(1, 1).first
    from.absolute_path ? File.dirname(from.absolute_path) : MucglyBridge.ask(:folder, from.path)
  end

  def abort(message = $!&.message || "The template has aborted") = raise(SystemExit.new(1, message))

  def exit!(status = false) = Kernel.exit(status)

  # The interpreter's own warnings are off, which would silence this too.
  def warn(*texts, category: nil, **) = ($stderr.puts(texts) unless texts.empty? || category)
end

# WebAssembly has no processes. Left alone, "system" would do nothing and return true.
refusal = proc { |*| raise NotImplementedError, "Cannot start a process" }
["system", "spawn", "exec", "`"].each do |name|
  Kernel.define_method(name, &refusal)
  Kernel.send(:module_function, name)
end
IO.define_singleton_method(:popen, &refusal)
Process.define_singleton_method(:spawn, &refusal)

# Every way of printing ends in "write".
def STDOUT.write(*values)
  values.map { "#{_1}" }.each { MucglyBridge.ask(:print, _1) }.sum(&:bytesize)
end
STDOUT.sync = true
