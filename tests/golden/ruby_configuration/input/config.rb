require_relative "lib/first"
@order << "config"
Mucgly.sethook("<%", "]]")
include Mucgly
