# A fused multiply-add rounds differently, and both machines must give the same labels.

if(DHNET_TESTS OR DHNET_BENCHMARKS)
  add_library(dhnet_loops STATIC loops.cpp)
  target_include_directories(dhnet_loops PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(dhnet_loops PUBLIC dhnet::dhnet)
  # The assertions check every index.
  target_compile_options(dhnet_loops PRIVATE -ffp-contract=off -UNDEBUG)
  dhnet_set_warnings(dhnet_loops)
endif()

if(DHNET_GPU)
  # CMake knows this flag only from 3.25.2 on.
  set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
  add_library(dhnet_gpu STATIC cuda.cu)
  add_library(dhnet::gpu ALIAS dhnet_gpu)
  set_target_properties(dhnet_gpu PROPERTIES EXPORT_NAME gpu POSITION_INDEPENDENT_CODE ON
    CUDA_STANDARD 20 CUDA_STANDARD_REQUIRED ON CUDA_VISIBILITY_PRESET hidden CUDA_RUNTIME_LIBRARY None)
  target_include_directories(dhnet_gpu PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(dhnet_gpu PRIVATE ${dhnet_thread_definitions})
  target_link_libraries(dhnet_gpu INTERFACE dhnet::dhnet PRIVATE CUDA::cudart_static)
  target_compile_options(dhnet_gpu PRIVATE --extended-lambda --expt-relaxed-constexpr
    --fmad=false -Xcompiler=-Wall,-Wextra $<$<BOOL:${DHNET_WERROR}>:--Werror=all-warnings>)
endif()
