execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cc)
# The stable ABI is used only in a wheel, and from Python 3.12 on.
nanobind_add_module(lexivox_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})

# Our warnings and lint rules are not for nanobind's own source.
foreach(library nanobind-static nanobind-static-abi3)
  if(TARGET ${library})
    target_compile_options(${library} PRIVATE -w)
    set_target_properties(${library} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
  endif()
endforeach()

target_link_libraries(lexivox_python PRIVATE lexivox_vosk_parts lexivox_decoder)
set(package ${CMAKE_CURRENT_BINARY_DIR}/lexivox)
set_target_properties(lexivox_python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})

# With these links, build/python serves as PYTHONPATH.
file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/lexivox ${package}/bin/lexivox SYMBOLIC)
file(GLOB members CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/lexivox lexivox/*)
list(REMOVE_ITEM members __pycache__)
foreach(member ${members})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/lexivox/${member} ${package}/${member} SYMBOLIC)
endforeach()
lexivox_link_models(${package})
