# pip brings the tools of a build, but no C++ libraries. Where the system lacks any, all come from
# conda-forge, and are linked into the module.

set(DHNET_LIBRARIES "" CACHE PATH "Fetch the libraries into this folder, even if the system has them")
foreach(header Eigen/Core CLI/CLI.hpp nlohmann/json.hpp zlib.h expat.h)
  unset(found)
  find_path(found ${header} PATH_SUFFIXES eigen3 NO_CACHE)
  if(NOT found AND NOT DHNET_LIBRARIES)
    message(STATUS "${header} was not found, so the libraries are fetched from conda-forge")
    set(DHNET_LIBRARIES ${PROJECT_BINARY_DIR}/libraries)
  endif()
endforeach()
if(NOT DHNET_LIBRARIES)
  return()
endif()

execute_process(RESULT_VARIABLE failed COMMAND ${Python_EXECUTABLE} ${CMAKE_CURRENT_LIST_DIR}/libraries.py
  ${DHNET_LIBRARIES} eigen=3.4 cli11=2 nlohmann_json=3 zlib=1 expat=2)
if(failed)
  message(FATAL_ERROR "conda-forge cannot be reached. Install Eigen 3.4, CLI11, nlohmann-json, zlib and Expat "
    "with their headers, and try again.")
endif()
list(PREPEND CMAKE_PREFIX_PATH ${DHNET_LIBRARIES})
set(ZLIB_LIBRARY ${DHNET_LIBRARIES}/lib/libz.a CACHE FILEPATH "" FORCE)
set(EXPAT_LIBRARY ${DHNET_LIBRARIES}/lib/libexpat.a CACHE FILEPATH "" FORCE)
foreach(package eigen cli11 nlohmann_json zlib expat)
  install(DIRECTORY ${DHNET_LIBRARIES}/licences/${package} DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
endforeach()
