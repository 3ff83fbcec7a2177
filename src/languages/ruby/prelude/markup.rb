# Text that --auto-escape leaves alone, and how it stays so when it is joined with other text. This
# is loaded only under that flag. It follows src/base/markup.ts.

# To code it is its text. What "." writes is `html`, in which all that was no markup is escaped.
class MucglyMarkup < String
  ENTITIES = { "&" => "&amp;", "<" => "&lt;", ">" => "&gt;", '"' => "&quot;", "'" => "&#39;" }

  # Within an interpolation, markup is hidden behind these, which no other text holds.
  FENCE = MucglyBridge.ask(:mark).then { "#{_1}m" }

  class << self
    def of(text, html) = allocate.tap { _1.marshal_load([text, html]) }

    def html(value)
      return value.html if self === value
      text = "#{value}"
      text.b.gsub(/[&<>"']/, ENTITIES).force_encoding(text.encoding)
    end

    def joined(parts)
      of(parts.inject(+"") { _1 << _2 }, parts.inject(+"") { _1 << html(_2) })
    end

    def hide(value)
      value = value.to_s unless String === value
      self === value ? "#{FENCE}#{value}#{FENCE}#{value.html}#{FENCE}" : value
    end

    def woven(text)
      return text unless text.b.include?(FENCE)
      parts = text.b.split(FENCE, -1).map { _1.force_encoding(text.encoding) }
      joined(parts.each_slice(3).flat_map { |plain, *markup| [plain, *(of(*markup) if markup[0])] })
    end
  end

  def marshal_load((text, html))
    replace(text)
    @text, @html = String.new(text), html
  end

  def marshal_dump = [String.new(self), html]

  # Once it has been changed in place, it is plain text.
  def html = self == @text ? @html : MucglyMarkup.html(String.new(self))

  def cross
    MucglyBridge.push([String.new(self), html])
    MucglyBridge::PIPE.eval("m")
  end

  def to_s = self

  def <<(other)
    return super unless String === other
    tap { marshal_load((self + other).marshal_dump) }
  end

  def concat(*others) = others.inject(self, :<<)

  # Any other method gives plain text, which is escaped.
  %i[strip lstrip rstrip chomp upcase downcase *].each do |name|
    define_method(name) { |*values| MucglyMarkup.of(super(*values), html.public_send(name, *values)) }
  end

  %i[\[\] slice lines split].each do |name|
    define_method(name) do |*values, **keywords, &block|
      result = super(*values, **keywords, &block)
      next result if html != self || result.nil? || block
      Array === result ? result.map { MucglyMarkup.of(_1, _1) } : MucglyMarkup.of(result, result)
    end
  end

  # Their second argument is text that they add, which must not become markup by that.
  %i[sub gsub ljust rjust center].each do |name|
    define_method(name) do |first, *added, &block|
      text = String.new(self).public_send(name, first, *added, &block)
      next text if html != self || block || !(String === text) || !added.all?(String)
      MucglyMarkup.of(text, html.public_send(name, first, *added.map { MucglyMarkup.html(_1) }))
    end
  end
end

String.prepend(Module.new do
  def +(other)
    marked = MucglyMarkup === self || MucglyMarkup === other
    marked && String === other ? MucglyMarkup.joined([self, other]) : super
  end
end)

Array.prepend(Module.new do
  def join(separator = nil)
    text = super
    parts = flatten
    return text unless MucglyMarkup === separator || parts.any?(MucglyMarkup)
    MucglyMarkup.of(text, parts.map { MucglyMarkup.html(_1) }.join(MucglyMarkup.html(separator)))
  end
end)

module MucglyBridge
  @markup = MucglyMarkup

  def text_of(value)
    text = String === value ? value : value.to_s
    MucglyMarkup === text ? text : "#{text}"
  end
end
