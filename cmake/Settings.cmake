if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Debian's OpenFst does not compile as C++20.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

# Parsing Eigen and OpenFst once for many files halves a whole build.
option(CMAKE_UNITY_BUILD "Turn off for quicker rebuilds" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16 CACHE STRING "Files compiled together")

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wshadow -Wnon-virtual-dtor)
add_link_options(LINKER:--as-needed)
# No binary names the folders that it was built in.
add_compile_options(-ffile-prefix-map=${PROJECT_SOURCE_DIR}=. -ffile-prefix-map=${PROJECT_BINARY_DIR}=.)
# As on x86, so that both work out the same fingerprints of models.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  add_compile_options(-fsigned-char -ffp-contract=off -Wno-psabi)
endif()
if(LEXIVOX_WERROR)
  add_compile_options(-Werror)
endif()
if(LEXIVOX_SANITIZE)
  add_compile_options(-fsanitize=${LEXIVOX_SANITIZE} -fno-sanitize-recover=all
    -fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/sanitizer_ignores.txt)
  add_link_options(-fsanitize=${LEXIVOX_SANITIZE})
  add_compile_definitions(_GLIBCXX_ASSERTIONS LEXIVOX_SANITIZED)
endif()

if(LEXIVOX_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Makes the current folder a library of its sources. LINKS names what it may
# use, and SKIP the sources that are built another way.
function(lexivox_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINKS;SKIP")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
  list(REMOVE_ITEM sources ${arg_SKIP} "")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${arg_LINKS})
endfunction()

# Lets the binaries in a folder of the build find the source tree's models.
function(lexivox_link_models folder)
  file(MAKE_DIRECTORY ${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/models ${folder}/lexivox-models SYMBOLIC)
endfunction()
lexivox_link_models(${PROJECT_BINARY_DIR})

# What runs `lexivox` on this machine. After a cross build that is an emulator.
set(LEXIVOX_COMMAND_DIR ${PROJECT_BINARY_DIR})
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(LEXIVOX_COMMAND_DIR ${PROJECT_BINARY_DIR}/emulated)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT ${LEXIVOX_COMMAND_DIR}/lexivox
    CONTENT "#!/bin/sh\nexec '${emulator}' '${PROJECT_BINARY_DIR}/lexivox' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()
