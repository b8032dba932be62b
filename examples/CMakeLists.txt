find_package(CLI11 2.1 REQUIRED)
find_package(Threads REQUIRED)

dhnet_add_program(dhnet_command cli/main.cpp cli/commands.cpp)
target_link_libraries(dhnet_command PRIVATE CLI11::CLI11 dhnet::formats dhnet::json)
set_target_properties(dhnet_command PROPERTIES OUTPUT_NAME dhnet)

dhnet_add_program(dhnet-study study/main.cpp)
target_link_libraries(dhnet-study PRIVATE CLI11::CLI11 Threads::Threads)

foreach(program dhnet_command dhnet-study)
  target_include_directories(${program} PRIVATE .)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()

dhnet_add_program(named_edges named_edges.cpp)
dhnet_add_program(eigen_blocks eigen_blocks.cpp)
if(DHNET_MPI)
  target_sources(dhnet_command PRIVATE cli/split.cpp)
  target_link_libraries(dhnet_command PRIVATE dhnet::mpi)
  target_compile_definitions(dhnet_command PRIVATE DHNET_COMMAND_MPI OMPI_SKIP_MPICXX)
  dhnet_add_program(mpi_restarts mpi_restarts.cpp)
  target_link_libraries(mpi_restarts PRIVATE dhnet::mpi)
endif()
