-<+
# Comments, regular expressions and %Q{} are Ruby's business.
WIDTH = 8
@names = %w[ctrl_reg status_reg]
count = 0

def short(name)
  name.sub(/_reg$/, "").upcase
end

class Register
  def initialize(name, index)
    @name, @index = name, index
  end

  def to_s
    %Q{#define #{short(@name)} #{@index * WIDTH}}
  end
end
>-
-<+@names.each_with_index { |name, i| Mucgly.puts Register.new(name, i); count += 1 }>-
count: -<.count>-
statements: -<.a = 2; b = 3; a * b>-
to_s: [-<.nil>-] -<.:symbol>- -<.1.5>- -<.[1, "a"]>- -<Mucgly.write 2**70>-
silent: [-<1 + 1>-] [-</ a comment >-] [-<:comment another>-]
nested: -<.-<.WIDTH>- + 1>-
deferred: -<#.WIDTH>- -<##.WIDTH>-
