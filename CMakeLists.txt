cmake_minimum_required(VERSION 3.21)

file(STRINGS include/dhnet/version.hpp dhnet_version REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" dhnet_version "${dhnet_version}")
project(dhnet VERSION ${dhnet_version} LANGUAGES CXX
  DESCRIPTION "Community detection in dynamic networks with several kinds of node")

option(DHNET_OPENMP "Use OpenMP where it is present" ON)
option(DHNET_EXAMPLES "Build the dhnet command and the other examples" ${PROJECT_IS_TOP_LEVEL})
option(DHNET_INSTALL "Make install rules and packages" ${PROJECT_IS_TOP_LEVEL})
option(DHNET_MPI "Provide dhnet::mpi, and build its example and test" OFF)
option(DHNET_TESTS "Build the tests" OFF)
option(DHNET_BENCHMARKS "Build the benchmarks" OFF)
option(DHNET_WERROR "Treat warnings in dhnet's own programs as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

add_library(dhnet_headers INTERFACE)
add_library(dhnet::dhnet ALIAS dhnet_headers)
set_target_properties(dhnet_headers PROPERTIES EXPORT_NAME dhnet)
target_compile_features(dhnet_headers INTERFACE cxx_std_20)
target_include_directories(dhnet_headers INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 REQUIRED NO_MODULE)
endif()
dhnet_optional_libraries(dhnet_optional)
target_link_libraries(dhnet_headers INTERFACE Eigen3::Eigen "$<BUILD_INTERFACE:${dhnet_optional}>")

if(DHNET_MPI)
  find_package(MPI REQUIRED COMPONENTS CXX)
  dhnet_add_mpi_target()
endif()

if(DHNET_EXAMPLES OR DHNET_TESTS OR DHNET_BENCHMARKS)
  include(cmake/programs.cmake)
endif()
if(DHNET_EXAMPLES)
  add_subdirectory(examples)
endif()
if(DHNET_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(DHNET_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(DHNET_INSTALL)
  include(cmake/install.cmake)
endif()
