enums:
  color: [red, green]
  shape: [circle, square]
