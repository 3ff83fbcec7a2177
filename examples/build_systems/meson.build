project('enums', 'c')

# Includes and modules are found through the depfile. The headers that :file writes need not be
# named, because enums.h includes them. The manifest removes those that are no longer written.
enums = custom_target(
  'enums',
  input: ['enums.rx.h', 'enums.yaml'],
  output: 'enums.h',
  depfile: 'enums.h.d',
  command: [
    find_program('mucgly'), '@INPUT0@', '--data', '@INPUT1@', '-o', '@OUTPUT@',
    '--manifest', '@OUTPUT@.sums', '--depfile', '@DEPFILE@', '--dep-target', '@OUTPUT@',
  ],
)

executable('app', 'main.c', enums)
