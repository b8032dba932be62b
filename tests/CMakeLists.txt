find_package(Catch2 REQUIRED)
find_package(Threads REQUIRED)

# The linker keeps the first copy of each inline function, and the search's are the most optimised.
function(dhnet_link_library_first name)
  if(DHNET_COMPILED)
    set(objects $<TARGET_OBJECTS:dhnet_compiled>)
    target_link_options(${name} PRIVATE $<FILTER:${objects},INCLUDE,compiled/search> ${objects})
  endif()
endfunction()

set(sources threads.cpp)
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  list(APPEND sources
    detail/basics.cpp detail/limits.cpp
    network/builder.cpp
    model/modularity.cpp
    optimize/kernel/gains.cpp optimize/kernel/relax.cpp optimize/detect.cpp
    optimize/search/rounds.cpp optimize/search/steps.cpp optimize/search/significance.cpp
    optimize/search/weights.cpp optimize/signed.cpp gpu/steps.cpp gpu/search.cpp
    analysis/measures.cpp analysis/prediction.cpp analysis/questions.cpp analysis/overlap.cpp
    place/assign.cpp describe/over_time.cpp describe/traits.cpp
    simulate/dhsbm.cpp
    track/track.cpp track/assess.cpp track/numbers.cpp
    io/text/dialects.cpp io/text/encodings.cpp io/tables/layouts.cpp io/memory/tables.cpp
    io/memory/arrow.cpp
    io/time/times.cpp io/time/spans.cpp io/output.cpp io/graphs/documents.cpp
    job/jobs.cpp)
endif()
dhnet_add_program(dhnet-tests ${sources})
dhnet_link_library_first(dhnet-tests)
target_include_directories(dhnet-tests PRIVATE .)
target_link_libraries(dhnet-tests PRIVATE Threads::Threads dhnet::formats dhnet_loops)
# One reading of the headers serves all the files.
set_target_properties(dhnet-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # With g++ this compiles in half the time of -O1, and the tests run as fast.
  target_compile_options(dhnet-tests PRIVATE -Og -UNDEBUG)
endif()
# Sanitized code takes minutes to optimise, and only the search is worth that. The long cases
# measure how good the answers are, or compare threads, which ThreadSanitizer does.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize" AND DHNET_COMPILED AND DHNET_EXAMPLES)
  set(cases "~[long]")
  foreach(target dhnet-tests dhnet_compiled dhnet_cli)
    target_compile_options(${target} PRIVATE -O0)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endforeach()
  set_property(SOURCE ../cmake/compiled/search.cpp DIRECTORY .. PROPERTY COMPILE_OPTIONS -O1)
  dhnet_link_library_first(dhnet_command)
endif()

if(Catch2_VERSION VERSION_LESS 3)
  add_library(dhnet-test-main STATIC main.cpp)
  target_compile_options(dhnet-test-main PRIVATE -O0)
  target_link_libraries(dhnet-test-main PUBLIC Catch2::Catch2)
  set(catch_main dhnet-test-main)
else()
  set(catch_main Catch2::Catch2WithMain)
endif()
target_link_libraries(dhnet-tests PRIVATE ${catch_main})
include(Catch)
catch_discover_tests(dhnet-tests TEST_SPEC ${cases} PROPERTIES TIMEOUT 600)

if(dhnet_threads AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  dhnet_add_program(dhnet-host-threads host/threads.cpp)
  target_compile_options(dhnet-host-threads PRIVATE -O0)
  foreach(case fork no_thread variables pinned)
    add_test(NAME host.${case} COMMAND dhnet-host-threads ${case})
  endforeach()
  set_tests_properties(host.variables PROPERTIES ENVIRONMENT "OMP_NUM_THREADS=1,4;OMP_THREAD_LIMIT=3")
  set_tests_properties(host.pinned PROPERTIES ENVIRONMENT OMP_NUM_THREADS=4)
endif()

if(DHNET_GPU)
  dhnet_add_program(dhnet-gpu-test gpu/card.cpp)
  dhnet_link_library_first(dhnet-gpu-test)
  target_include_directories(dhnet-gpu-test PRIVATE .)
  target_link_libraries(dhnet-gpu-test PRIVATE dhnet::gpu dhnet_loops)
  target_compile_options(dhnet-gpu-test PRIVATE -O0)
  add_test(NAME gpu.card COMMAND dhnet-gpu-test)
  set_tests_properties(gpu.card PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endif()

# It can be built and run only where the processor has AVX2.
include(CheckCXXSourceRuns)
check_cxx_source_runs([[int main() { return __builtin_cpu_supports("avx2") ? 0 : 1; }]] DHNET_HAS_AVX2)
if(DHNET_COMPILED AND DHNET_HAS_AVX2)
  dhnet_add_program(dhnet-wide-vectors host/wide_vectors.cpp)
  target_compile_options(dhnet-wide-vectors PRIVATE -O0 -mavx2)
  add_test(NAME host.wide_vectors COMMAND dhnet-wide-vectors)
endif()

if(DHNET_EXAMPLES)
  # Make builds the targets that it is given in turn, but the parts of one target side by side.
  add_custom_target(dhnet-tests-and-command)
  add_dependencies(dhnet-tests-and-command dhnet-tests dhnet_command)

  foreach(example named_edges eigen_blocks)
    add_test(NAME example.${example} COMMAND ${example})
  endforeach()
  set_tests_properties(example.named_edges PROPERTIES PASS_REGULAR_EXPRESSION "2 communities, Q = 0.347222")
  set_tests_properties(example.eigen_blocks PROPERTIES PASS_REGULAR_EXPRESSION "labels: 0 0 1 1 0 1")

  # The system's Python is the one that sees the system's igraph.
  find_program(DHNET_PYTHON python3 HINTS /usr/bin REQUIRED)
  foreach(part detect track output paper exports cases formats tables databases time signed overlap weights assign reading stored)
    add_test(NAME command.${part} COMMAND ${DHNET_PYTHON} -B -m unittest -v test_${part}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(command.${part} PROPERTIES ENVIRONMENT DHNET_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 600)
  endforeach()
endif()

if(DHNET_MPI)
  dhnet_add_program(dhnet-mpi-test mpi/main.cpp)
  dhnet_link_library_first(dhnet-mpi-test)
  target_include_directories(dhnet-mpi-test PRIVATE .)
  target_link_libraries(dhnet-mpi-test PRIVATE dhnet::mpi)
  target_compile_options(dhnet-mpi-test PRIVATE -O0)
  file(STRINGS mpi/environment.txt mpi_environment REGEX "^OMPI")
  foreach(ranks 1 2 3)
    foreach(part restarts split)
      add_test(NAME mpi.${part}.${ranks} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks}
        $<TARGET_FILE:dhnet-mpi-test> ${part})
      set_tests_properties(mpi.${part}.${ranks} PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 300)
    endforeach()
    # These ranks meet thousands of times, which takes very long while other tests have the cores.
    set_tests_properties(mpi.split.${ranks} PROPERTIES PROCESSORS ${ranks})
  endforeach()
  if(DHNET_EXAMPLES)
    foreach(part ranks split)
      add_test(NAME command.${part} COMMAND ${DHNET_PYTHON} -B -m unittest -v test_${part}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
      set_tests_properties(command.${part} PROPERTIES TIMEOUT 300
        ENVIRONMENT "${mpi_environment};DHNET_BUILD=${PROJECT_BINARY_DIR};DHNET_MPIEXEC=${MPIEXEC_EXECUTABLE}")
    endforeach()
    set_tests_properties(command.split PROPERTIES PROCESSORS 3)
    add_test(NAME example.mpi_restarts COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2
      $<TARGET_FILE:mpi_restarts> ${PROJECT_SOURCE_DIR}/examples/data/birdstrikes.csv mpi-labels.csv)
    set_tests_properties(example.mpi_restarts PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 300
      PASS_REGULAR_EXPRESSION "communities, Q = 0.1[89]")
  endif()
endif()
