# How dhnet's own programs are built. None of this reaches a project that uses the library.

function(dhnet_add_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE dhnet::dhnet)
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
