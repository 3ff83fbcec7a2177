# mucgly_generate(TEMPLATE file OUTPUTS file... [DATA file...] [ARGS argument...])
#
# Expands TEMPLATE into the first of OUTPUTS, in the current binary folder. The template may write
# more files with :file. Name those in OUTPUTS that CMake must know of, such as sources to compile.
# A header need not be named if the first output includes it.
#
# Includes and modules are found through the depfile. A file that the template no longer writes is
# removed through the manifest. This needs CMake 3.20.
find_program(MUCGLY mucgly REQUIRED)

function(mucgly_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "TEMPLATE" "OUTPUTS;DATA;ARGS")
  if(NOT arg_TEMPLATE OR NOT arg_OUTPUTS OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "Usage: mucgly_generate(TEMPLATE file OUTPUTS file... [DATA file...] [ARGS argument...])")
  endif()

  cmake_path(ABSOLUTE_PATH arg_TEMPLATE OUTPUT_VARIABLE template)
  set(outputs)
  foreach(output IN LISTS arg_OUTPUTS)
    cmake_path(ABSOLUTE_PATH output BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    list(APPEND outputs "${output}")
  endforeach()
  list(GET outputs 0 first)
  set(data_flags)
  foreach(data IN LISTS arg_DATA)
    cmake_path(ABSOLUTE_PATH data)
    list(APPEND data_flags --data "${data}")
  endforeach()

  # There is no --if-changed: Make would run the command at every build while an output stayed old.
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${MUCGLY}" "${template}" -o "${first}" ${data_flags} ${arg_ARGS}
            --manifest "${first}.sums" --depfile "${first}.d" --dep-target "${first}"
    DEPENDS "${template}"
    DEPFILE "${first}.d"
    VERBATIM)
endfunction()
