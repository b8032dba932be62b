# How dhnet's own code is built. None of its flags reaches a project that uses the library.

function(dhnet_set_warnings name)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
      $<$<BOOL:${DHNET_WERROR}>:-Werror>)
  endif()
  # g++ 12 sees overlaps that cannot happen in std::string (GCC bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${name} PRIVATE -Wno-restrict)
  endif()
endfunction()

# For sources that gain little from a full Release, which takes two thirds longer to compile. The
# readers' few hot loops are written to be as fast without it.
function(dhnet_optimize_lightly)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND CMAKE_BUILD_TYPE STREQUAL "Release")
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -O1)
  endif()
endfunction()

function(dhnet_add_compiled_target)
  # The slowest to compile comes first, so that no core waits for it at the end.
  add_library(dhnet_compiled STATIC cmake/compiled/search.cpp cmake/compiled/readers.cpp
    cmake/compiled/jobs.cpp)
  dhnet_optimize_lightly(cmake/compiled/jobs.cpp)
  # Unlike files, DataFrames are read up to a fifth faster in a full Release.
  if(NOT DHNET_PYTHON_MODULE)
    dhnet_optimize_lightly(cmake/compiled/readers.cpp)
  endif()
  add_library(dhnet::compiled ALIAS dhnet_compiled)
  set_target_properties(dhnet_compiled PROPERTIES
    EXPORT_NAME compiled OUTPUT_NAME dhnet POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_compile_definitions(dhnet_compiled PUBLIC DHNET_COMPILED)
  target_link_libraries(dhnet_compiled PUBLIC dhnet::dhnet)
  # An installed library needs the threads that it was built with, whatever its user chooses.
  if(dhnet_threads)
    target_link_libraries(dhnet_compiled INTERFACE "$<INSTALL_INTERFACE:${CMAKE_THREAD_LIBS_INIT}>")
  endif()
  dhnet_set_warnings(dhnet_compiled)
endfunction()

# What the project's own programs link.
set(dhnet_library $<IF:$<BOOL:${DHNET_COMPILED}>,dhnet::compiled,dhnet::dhnet>)

function(dhnet_add_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE ${dhnet_library})
  dhnet_set_warnings(${name})
endfunction()

# In a build that has the GPU's steps, lets a program use them.
function(dhnet_offer_gpu name)
  if(DHNET_GPU)
    target_sources(${name} PRIVATE ${PROJECT_SOURCE_DIR}/gpu/offer.cpp)
    target_link_libraries(${name} PRIVATE dhnet::gpu)
  endif()
endfunction()
