cmake_minimum_required(VERSION 3.22)
project(
  Lexivox
  VERSION 0.1.0
  DESCRIPTION "Fast streaming speech recognition"
  LANGUAGES CXX)

option(LEXIVOX_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LEXIVOX_BENCHMARKS "Build the benchmarks" OFF)
option(LEXIVOX_FUZZ "Build the fuzz targets; needs Clang" OFF)
option(LEXIVOX_PYTHON "Build the Python package; needs nanobind" OFF)
option(LEXIVOX_WERROR "Treat warnings as errors" OFF)
set(LEXIVOX_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")
set(LEXIVOX_TEST_FILES "_test.cc$" CACHE STRING "A pattern for the test files to build")
set(LEXIVOX_MODEL_DIR "/usr/share/pocketsphinx/model/en-us" CACHE PATH
    "Holds the acoustic model, dictionary and language model of pocketsphinx-en-us")

include(GNUInstallDirs)
include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(base)
add_subdirectory(frontend)
add_subdirectory(acoustic)
add_subdirectory(graph)
add_subdirectory(decoder)
add_subdirectory(training)
add_subdirectory(tools)

if(LEXIVOX_PYTHON)
  add_subdirectory(python)
endif()

if(SKBUILD)
  include(cmake/Wheel.cmake)
else()
  include(cmake/Install.cmake)
endif()

if(LEXIVOX_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(LEXIVOX_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
