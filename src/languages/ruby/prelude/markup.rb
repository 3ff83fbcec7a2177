# Defines markup, the text that --auto-escape leaves alone, and keeps track of it when strings are
# cut and joined. This file is loaded only under that flag. It mirrors src/base/markup.ts.

# Markup behaves as a string with its text. Its mask is a copy of that text in which each special
# character that came from data is replaced by "_". The two are cut and joined at the same offsets,
# counted in bytes.
class MucglyMarkup < String
  # Ruby's interpolation gives a plain string. So `hide` puts the text and the mask of each value
  # between these fences, and `woven` takes the result apart again. No other text contains a fence.
  FENCE = MucglyBridge.ask(:mark).then { "#{_1}m" }

  class << self
    def of(text, mask) = allocate.tap { _1.marshal_load([text, mask]) }

    # Returns the mask of any string. In a plain string, no special character is trusted.
    def mask(text)
      self === text ? text.mask : text.b.tr("&<>\"'", "_").force_encoding(text.encoding)
    end

    def joined(parts)
      of(parts.inject(+"") { _1 << _2 }, parts.inject(+"") { _1 << mask(_2) })
    end

    # Returns `text` as markup whose mask is joined from those of `parts`. If the parts do not add
    # up to `text`, it stays plain.
    def spelt(text, parts)
      return text unless parts.inject("".b) { _1 << _2.b } == text.b
      of(text, parts.inject("".b) { _1 << mask(_2).b }.force_encoding(text.encoding))
    end

    def hide(value)
      value = value.to_s unless String === value
      self === value ? "#{FENCE}#{value}#{FENCE}#{value.mask}#{FENCE}" : value
    end

    def woven(text)
      return text unless text.b.include?(FENCE)
      parts = text.b.split(FENCE, -1).map { _1.force_encoding(text.encoding) }
      joined(parts.each_slice(3).flat_map { |plain, *markup| [plain, *(of(*markup) if markup[0])] })
    end
  end

  def marshal_load((text, mask))
    replace(text)
    @text, @mask = String.new(text), mask
  end

  def marshal_dump = [plain, mask]

  # YAML is to see a string, and not an object of this class.
  def encode_with(coder) = coder.represent_object(nil, plain)

  # Markup that has been changed in place is not trusted at all.
  def mask = self == @text && encoding == @text.encoding ? @mask : MucglyMarkup.mask(plain)

  def cross
    MucglyBridge.push(marshal_dump)
    MucglyBridge::PIPE.eval("m")
  end

  def to_s = self
  def to_str = self

  def <<(other)
    return super unless String === other
    tap { marshal_load((self + other).marshal_dump) }
  end

  def concat(*others) = others.map(&:dup).inject(self, :<<)

  # These methods depend only on positions, letters and white space, which are the same in the text
  # and in its mask. So they can be applied to both.
  %i[strip lstrip rstrip chop upcase downcase capitalize swapcase reverse *].each do |name|
    define_method(name) { |*values| alike(super(*values), mask.public_send(name, *values)) }
  end

  %i[ljust rjust center].each do |name|
    define_method(name) do |width, filler = " "|
      alike(super(width, filler), mask.public_send(name, width, MucglyMarkup.mask(filler.to_str)))
    end
  end

  %i[chomp delete_suffix].each do |name|
    define_method(name) { |*values| part_at(super(*values), 0) }
  end

  def delete_prefix(prefix) = super.then { part_at(_1, bytesize - _1.bytesize) }

  def [](selector, *rest)
    found = super
    case found && selector
    when nil then nil
    when Regexp then part_at(found, $~.byteoffset(rest[0] || 0)[0])
    when String then part_at(found, byteindex(selector))
    else alike(found, mask[selector, *rest])
    end
  rescue IndexError
    # A group that is counted from the end has no offset.
    found or raise
  end
  alias slice []

  %i[chars partition rpartition].each do |name|
    define_method(name) do |*values, &block|
      block ? super(*values, &block) : parts_at(super(*values), starts_of(super(*values)))
    end
  end

  def lines(*values, **keywords, &block)
    return super if block
    parts_at(super, starts_of(plain.lines(*values)))
  end

  def split(separator = nil, *limit, &block)
    parts = super
    return parts if block
    parts_at(parts, Regexp === separator ? starts_after(separator) : starts_between(parts, separator))
  end

  %i[sub gsub].each do |name|
    define_method(name) do |pattern, *replacement, &block|
      next plain.public_send(name, pattern) if replacement.empty? && !block
      parts, copied = [], 0
      text = plain.public_send(name, pattern) do
        match = $~
        added = replacement.empty? ? yielded(match, block) : substituted(match, replacement[0])
        parts << cut(copied, match.byteoffset(0)[0]) << added
        copied = match.byteoffset(0)[1]
        added
      end
      MucglyMarkup.spelt(text, parts << cut(copied, bytesize))
    end
  end

  # Any other method gives plain text, which is escaped.

  private

  def plain = String.new(self)

  def alike(text, mask) = text.bytesize == mask.bytesize ? MucglyMarkup.of(text, mask) : text

  def cut(from, to) = MucglyMarkup.of(byteslice(from...to), mask.byteslice(from...to))

  # Returns `part` with this text's mask at `start`, or plain if it does not stand there.
  def part_at(part, start)
    return part unless part && start && byteslice(start, part.bytesize) == part
    cut(start, start + part.bytesize)
  end

  def parts_at(parts, starts) = parts.zip(starts).map { |part, start| part_at(part, start) }

  # Where each of `parts` starts, if `gap` bytes lie between them.
  def starts_of(parts, gap = 0) = parts.inject([0]) { _1 << _1.last + _2.bytesize + gap }

  # Where the parts start that `split` makes at a string, or at white space.
  def starts_between(parts, separator)
    return starts_of(parts, separator.to_str.bytesize) unless separator.nil? || separator == " "
    bytes, at = b, 0
    parts.map { |part| bytes.index(/[^\s\0]|\z/, at).tap { at = _1 + part.bytesize } }
  end

  # Where the parts start that `split` makes at a pattern, whose groups are parts too.
  def starts_after(pattern)
    starts = [0]
    plain.scan(pattern) do
      match = $~
      # An empty match directly after the last separator does not split.
      next if match.byteoffset(0)[1] == starts.last
      starts.push(*(1...match.size).filter_map { match.byteoffset(_1)[0] }, match.byteoffset(0)[1])
    end
    starts
  end

  def group(match, key) = part_at(match[key], match.byteoffset(key)[0]) || ""

  # Calls the block of `sub` for a match. The block reads $1 and the like from its own binding, so
  # $~ is first set there.
  def yielded(match, block)
    setter_in(block)&.call(match)
    MucglyBridge.text_of(block.call(group(match, 0)))
  end

  def setter_in(block)
    block.binding.eval("proc { |match| $~ = match }")
  rescue ArgumentError
    # A block that is made from a symbol has no binding.
  end

  # Fills in the references, such as \1, in the replacement of `sub`.
  def substituted(match, replacement)
    return MucglyBridge.text_of(replacement[match[0]]) if Hash === replacement
    return replacement unless replacement.to_str.include?("\\")
    from, to = match.byteoffset(0)
    parts = replacement.to_str.split(/(\\(?:[\d&`'+\\]|k<\w+>))/, -1).each_slice(2).map do |text, name|
      meaning = case name = name && String.new(name[1..])
      when nil then ""
      when "\\" then name
      when "&", "0" then group(match, 0)
      when "+" then (1...match.size).select { match[_1] }.last&.then { group(match, _1) } || ""
      when "`" then cut(0, from)
      when "'" then cut(to, bytesize)
      when /\Ak/ then group(match, name[2...-1])
      # In a pattern with named groups, a numbered reference stands for nothing.
      else name.to_i < match.size && match.names.empty? ? group(match, name.to_i) : ""
      end
      text + meaning
    end
    MucglyMarkup.joined(parts)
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
    return text unless MucglyMarkup === separator || flatten.any?(MucglyMarkup)
    items = map { Array === _1 ? _1.join(separator) : MucglyBridge.text_of(_1) }
    MucglyMarkup.spelt(text, items.flat_map { [separator&.to_str || "", _1] }.drop(1))
  end
end)

module MucglyBridge
  @markup = MucglyMarkup

  def text_of(value)
    text = String === value ? value : value.to_s
    MucglyMarkup === text ? text : "#{text}"
  end
end
