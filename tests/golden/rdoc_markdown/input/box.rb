# Holds things.
class Box
  # The most that fits.
  MAX = 3

  attr_reader :label

  # Adds +thing+, up to MAX.
  def add(thing, count = 1)
    yield thing
  end
  alias << add

  def secret # :nodoc:
  end
end
