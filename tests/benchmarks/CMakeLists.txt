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
