#include <dhnet/detect.hpp>
#include <iostream>

int main() {
  dhnet::NetworkBuilder builder;
  builder.add_edge({"user", "ann"}, {"user", "bo"});  // static
  builder.add_edge({"user", "cy"}, {"user", "di"});
  builder.add_edge({"user", "ann"}, {"business", "cafe"}, {.snapshot = 2019, .weight = 2.0});
  builder.add_edge({"user", "cy"}, {"business", "gym"}, {.snapshot = 2019});
  const dhnet::Network network = builder.build();

  const dhnet::Result result = dhnet::detect(network, {.seed = 7});
  std::cout << result.communities << " communities, Q = " << result.modularity << '\n'
            << "the cafe is in " << result.labels[network.node("business", "cafe")] << '\n';
}
