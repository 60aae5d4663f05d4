set(kernel_sources gmm/scoring/mixture_kernel.cc gmm/scoring/fixed_point_kernel.cc
  gmm/scoring/lookahead_kernel.cc gmm/scoring/product_kernel.cc)
set(network_sources neural/kernels/products.cc neural/kernels/rows.cc)
lexivox_folder(lexivox_acoustic LINKS lexivox_frontend PkgConfig::sentencepiece PkgConfig::yaml
  SKIP ${kernel_sources} ${network_sources})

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

function(add_network_kernel name)
  set(target lexivox_network_kernel_${name})
  add_library(${target} OBJECT ${network_sources})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${hwy_INCLUDE_DIRS})
  target_compile_definitions(${target} PRIVATE
    LEXIVOX_KERNEL=k${name}NetworkKernel LEXIVOX_ISA=Network${name} LEXIVOX_ISA_NAME="${name}"
    HWY_COMPILE_ONLY_STATIC HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C)
  target_compile_options(${target} PRIVATE -O2 ${ARGN})
  target_sources(lexivox_acoustic PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_scoring_kernel(Baseline)
  add_scoring_kernel(Avx2 -mavx2 -mfma)
  # GCC 12 warns of the undefined lanes in its own AVX-512 header.
  set(avx512 -mavx512f -mavx512dq -mavx512bw -mfma
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)
  add_scoring_kernel(Avx512 ${avx512})

  # Each undoes any wider -march of the whole build.
  set(avx2 -march=x86-64 -mavx2 -mfma -mbmi -mbmi2)
  add_network_kernel(Baseline -march=x86-64)
  add_network_kernel(Ssse3 -march=x86-64 -mssse3)
  add_network_kernel(Avx2 ${avx2})
  add_network_kernel(AvxVnni ${avx2} -mavxvnni)
  add_network_kernel(Avx512Vnni ${avx2} ${avx512} -mavx512vl -mavx512vnni)
  add_network_kernel(Avx512Bf16 ${avx2} ${avx512} -mavx512vl -mavx512vnni -mavx512bf16)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # Every such processor has NEON. The plain kernels are there to be compared with.
  add_scoring_kernel(Baseline -march=armv8-a+nosimd)
  add_scoring_kernel(Neon -march=armv8-a)
  add_network_kernel(Baseline -march=armv8-a+nosimd)
  # Highway marks its NEON functions as needing the cryptographic instructions, which a Pi 4
  # lacks. None that we call uses them.
  add_network_kernel(Neon -march=armv8-a+crypto -ffp-contract=fast)
  add_network_kernel(NeonDot -march=armv8.2-a+crypto+dotprod -ffp-contract=fast)
else()
  add_scoring_kernel(Baseline)
  add_network_kernel(Baseline)
endif()
