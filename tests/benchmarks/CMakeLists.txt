find_package(benchmark REQUIRED)

# Each source is a program; run.py runs them.
add_custom_target(lexivox_benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *.cc)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE lexivox_tools benchmark::benchmark)
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
  add_dependencies(lexivox_benchmarks ${name})
endforeach()

# The peers of our own kernels.
target_link_libraries(product_benchmark PRIVATE dnnl XNNPACK)

lexivox_link_models(${CMAKE_CURRENT_BINARY_DIR})

# The front end has no kernels to choose from, so a second program has it without NEON.
if(CMAKE_CROSSCOMPILING)
  file(GLOB features ${PROJECT_SOURCE_DIR}/frontend/features/*.cc)
  add_executable(plain_instruction_benchmark EXCLUDE_FROM_ALL instruction_benchmark.cc ${features})
  target_compile_options(plain_instruction_benchmark PRIVATE -march=armv8-a+nosimd)
  target_compile_definitions(plain_instruction_benchmark PRIVATE EIGEN_MAX_ALIGN_BYTES=16)
  target_link_libraries(plain_instruction_benchmark PRIVATE lexivox_decoder)
  # The first definition wins, which is the plain one.
  target_link_options(plain_instruction_benchmark PRIVATE LINKER:--allow-multiple-definition)
endif()
