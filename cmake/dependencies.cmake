# Used by the build and by the installed package alike, since what is optional depends on the
# compiler of the project that uses dhnet.

macro(dhnet_optional_libraries result)
  set(${result} "")
  if(NOT DEFINED DHNET_OPENMP OR DHNET_OPENMP)
    find_package(OpenMP QUIET COMPONENTS CXX)
    if(OpenMP_CXX_FOUND)
      list(APPEND ${result} OpenMP::OpenMP_CXX)
    endif()
  endif()
endmacro()

function(dhnet_add_mpi_target)
  if(NOT TARGET dhnet::mpi)
    add_library(dhnet_mpi INTERFACE)
    add_library(dhnet::mpi ALIAS dhnet_mpi)
    target_link_libraries(dhnet_mpi INTERFACE dhnet::dhnet MPI::MPI_CXX)
  endif()
endfunction()
