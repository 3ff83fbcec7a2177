require_relative "second"
require_relative "second.rb"
require "json"
