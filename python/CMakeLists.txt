find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

pybind11_add_module(_native NO_EXTRAS src/module.cpp)
target_link_libraries(_native PRIVATE dhnet_cli)
dhnet_set_warnings(_native)
dhnet_offer_gpu(_native)
# Python may have loaded other versions of the libraries that are linked in.
target_link_options(_native PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
if(SKBUILD)
  install(TARGETS _native LIBRARY DESTINATION dhnet)
endif()
