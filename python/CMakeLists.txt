find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

pybind11_add_module(_native NO_EXTRAS src/module.cpp)
target_link_libraries(_native PRIVATE ${dhnet_library} dhnet::formats dhnet::json)
dhnet_set_warnings(_native)
dhnet_offer_gpu(_native)
