def width(field)
  # in bits
  field.fetch(:width)
end
