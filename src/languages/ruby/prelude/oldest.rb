# Implements the methods of the original Mucgly 0.0.x, whose names start with an underscore, by
# calls of today's members.
require "stringio"

module MucglyBridge
  module Oldest
    extend self

    Separators = Class.new do
      { escapeChar: :hookesc, hookBegChars: :hookbeg, hookEndChars: :hookend }.each do |old, new|
        define_method(old) { Mucgly.public_send(new) }
        define_method(:"#{old}=") { Mucgly.public_send(:"set#{new}", _1) }
      end
    end

    # An Input or Output always acts on the current input or output, and not on the one that was
    # current when the object was made.
    Input = Class.new do
      def filename = Mucgly.ifilename
      def line = Mucgly.ilinenumber
      def close = Mucgly.closeinput
    end

    Output = Class.new do
      def filename = Mucgly.ofilename
      def line = Mucgly.olinenumber
      def close = Oldest._closeOutput
      def puts(*values) = Mucgly.puts(*values)
      def write(*values) = values.each { Mucgly.write(_1) }.then { nil }
      def <<(value) = tap { write(value) }
      alias_method :print, :write
    end

    # For each output that these methods have opened, the object that gets its text, if any.
    @outputs = []

    def _processFilePair(pair) = Mucgly.processfile(*pair)
    def _processFilePairs(pairs) = pairs.each { _processFilePair(_1) }

    def _pushInput(file) = Mucgly.pushinput(File.path(file))
    def _closeInput = Mucgly.closeinput
    def _inIO = Input.new
    alias_method :_openInput, :_pushInput
    alias_method :_inIO=, :_pushInput

    def _pushOutput(target)
      stream = target if IO === target || !target.respond_to?(:to_path) && target.respond_to?(:write)
      raise ArgumentError, "This output is the current one already" if Output === stream
      stream ? MucglyBridge.ask(:open_string) : Mucgly.pushoutput(target)
      @outputs << stream
      stream
    end
    alias_method :_openOutput, :_pushOutput
    alias_method :_outIO=, :_pushOutput

    def _openString(*) = _pushOutput(StringIO.new)

    def _closeOutput
      stream = @outputs.pop
      return Mucgly.closeoutput unless stream
      MucglyBridge.ask(:close_string).tap { stream.write(_1) }
    end

    def _outIO = Output.new

    %i[ofilename olinenumber ifilename ilinenumber].each do |name|
      define_method(:"_#{name}") { Mucgly.public_send(name) }
    end

    def _eval(code) = TOP.receiver.instance_eval(code)

    def _separators = Separators.new
  end
end
