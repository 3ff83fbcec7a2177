def part_name
  "part.txt"
end

def helper = File.basename(__FILE__)
