find_package(CLI11 2.1 REQUIRED)

# The command without its main(), for the program and for the Python package. As a target of their
# own, its sources compile beside the library and not after it.
add_library(dhnet_cli OBJECT jobs.cpp command.cpp)
target_include_directories(dhnet_cli PUBLIC ..)
target_link_libraries(dhnet_cli PUBLIC ${dhnet_library} CLI11::CLI11 dhnet::formats dhnet::json)
set_target_properties(dhnet_cli PROPERTIES OPTIMIZE_DEPENDENCIES ON POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
dhnet_set_warnings(dhnet_cli)
dhnet_optimize_lightly(command.cpp)
if(DHNET_COMPILED)
  dhnet_optimize_lightly(jobs.cpp)
endif()
if(DHNET_MPI)
  target_sources(dhnet_cli PRIVATE split.cpp)
  target_link_libraries(dhnet_cli PUBLIC dhnet::mpi)
  target_compile_definitions(dhnet_cli PRIVATE DHNET_COMMAND_MPI OMPI_SKIP_MPICXX)
endif()
