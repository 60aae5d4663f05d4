find_package(GTest REQUIRED)
include(GoogleTest)

add_library(fixed_format_device MODULE support/preload/fixed_format_device.cc)
add_library(stalling_device MODULE support/preload/stalling_device.cc)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cc)
list(FILTER test_sources INCLUDE REGEX ${LEXIVOX_TEST_FILES})
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_executable(lexivox_tests ${test_sources} ${support_sources})
target_link_libraries(lexivox_tests PRIVATE lexivox_tools GTest::gmock GTest::gtest_main)
# The tests spend their time in the product, and compile far quicker this way.
target_compile_options(lexivox_tests PRIVATE -O0)
target_compile_definitions(lexivox_tests PRIVATE
  LEXIVOX_PROGRAM_DIR="${PROJECT_BINARY_DIR}"
  LEXIVOX_COMMAND_DIR="${LEXIVOX_COMMAND_DIR}"
  LEXIVOX_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  LEXIVOX_MODEL_DIR="${LEXIVOX_MODEL_DIR}")

add_dependencies(lexivox_tests lexivox_program fixed_format_device stalling_device)
set(timeout 300)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(timeout 3000)
endif()
gtest_discover_tests(lexivox_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT ${timeout})

if(LEXIVOX_PYTHON)
  foreach(part package server vosk)
    add_test(NAME Python.${part}
      COMMAND ${Python_EXECUTABLE} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/python/${part})
    set_tests_properties(Python.${part} PROPERTIES TIMEOUT 300 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PYTHONDONTWRITEBYTECODE=1;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache")
  endforeach()
endif()

# The package's test builds this. It is here for the linter.
add_library(lexivox_example OBJECT EXCLUDE_FROM_ALL ../examples/stream.cc)
target_link_libraries(lexivox_example PRIVATE lexivox_decoder)

if(LEXIVOX_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

lexivox_link_models(${CMAKE_CURRENT_BINARY_DIR})
