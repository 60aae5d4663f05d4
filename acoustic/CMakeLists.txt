set(kernel_sources gmm/scoring/mixture_kernel.cc gmm/scoring/fixed_point_kernel.cc
  gmm/scoring/lookahead_kernel.cc gmm/scoring/product_kernel.cc)
lexivox_folder(lexivox_acoustic LINKS lexivox_frontend PkgConfig::yaml SKIP ${kernel_sources})

# Each copy of the kernel gets an Eigen namespace of its own. Otherwise the
# linker could keep one copy's inline functions for all of them.
function(add_scoring_kernel name)
  add_library(lexivox_kernel_${name} OBJECT ${kernel_sources})
  target_link_libraries(lexivox_kernel_${name} PRIVATE lexivox_frontend)
  target_compile_definitions(lexivox_kernel_${name} PRIVATE
    LEXIVOX_KERNEL=k${name}Kernel LEXIVOX_ISA=Isa${name} Eigen=Eigen${name} EIGEN_NO_DEBUG)
  target_compile_options(lexivox_kernel_${name} PRIVATE -O3 -ffp-contract=fast ${ARGN})
  target_sources(lexivox_acoustic PRIVATE $<TARGET_OBJECTS:lexivox_kernel_${name}>)
endfunction()

add_scoring_kernel(Baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_scoring_kernel(Avx2 -mavx2 -mfma)
  # GCC 12 warns of the undefined lanes in its own AVX-512 header.
  add_scoring_kernel(Avx512 -mavx512f -mavx512dq -mavx512bw -mfma
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)
endif()
