cmake_minimum_required(VERSION 3.20)
project(enums C)
include(Mucgly.cmake)

mucgly_generate(TEMPLATE enums.rx.h DATA enums.yaml OUTPUTS enums.h)

add_executable(app main.c "${CMAKE_CURRENT_BINARY_DIR}/enums.h")
target_include_directories(app PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
