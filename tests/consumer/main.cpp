// Prints labels that must be the same under every compiler and way of linking.

#include <dhnet/dhnet.hpp>
#include <iostream>
#ifdef WITH_FORMATS
#include <dhnet/io/expat.hpp>
#include <dhnet/io/gzip.hpp>
#include <dhnet/io/iconv.hpp>
#endif
#ifdef WITH_GPU
#include <dhnet/gpu.hpp>
#endif

int main() {
#ifdef WITH_FORMATS
  // This links only if the component brings its libraries.
  const dhnet::TextOptions text{.open = dhnet::open_maybe_gzip,
                                .parse_xml = dhnet::parse_with_expat,
                                .recode = dhnet::recode_with_iconv};
#endif
  dhnet::NetworkBuilder builder;
  for (int node = 0; node < 60; ++node) {
    builder.add_edge({"user", std::to_string(node)}, {"user", std::to_string((node + 1) % 60)});
    builder.add_edge({"user", std::to_string(node)}, {"shop", std::to_string(node * node % 17)},
                     {.snapshot = node % 3});
  }
  const dhnet::Result result = dhnet::detect(builder.build());
  for (const dhnet::Community label : result.labels) std::cout << label << ' ';
  // The shops say nothing about the ring, so the default does not follow them.
  const dhnet::Result equal = dhnet::detect(builder.build(), {.equal_weights = true});
  for (const dhnet::Community label : equal.labels) std::cout << label << ' ';
  return result.turned_down.size() == 1 && equal.modularity > 0.3 ? 0 : 1;
}
