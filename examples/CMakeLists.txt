find_package(CLI11 2.1 REQUIRED)
find_package(Threads REQUIRED)

if(DHNET_COMPILED)
  dhnet_optimize_lightly(study/main.cpp named_edges.cpp eigen_blocks.cpp mpi_restarts.cpp)
endif()

add_executable(dhnet_command cli/main.cpp)
dhnet_set_warnings(dhnet_command)
target_link_libraries(dhnet_command PRIVATE dhnet_cli)
set_target_properties(dhnet_command PROPERTIES OUTPUT_NAME dhnet)
dhnet_offer_gpu(dhnet_command)

dhnet_add_program(dhnet-study study/main.cpp)
target_link_libraries(dhnet-study PRIVATE CLI11::CLI11 Threads::Threads)
target_include_directories(dhnet-study PRIVATE .)

set_target_properties(dhnet_command dhnet-study PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

dhnet_add_program(named_edges named_edges.cpp)
dhnet_add_program(eigen_blocks eigen_blocks.cpp)
if(DHNET_MPI)
  dhnet_add_program(mpi_restarts mpi_restarts.cpp)
  target_link_libraries(mpi_restarts PRIVATE dhnet::mpi)
endif()
