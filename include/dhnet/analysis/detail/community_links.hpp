#pragma once

// Where each node's links lead, weighed as in Q and without direction. Ties and overlap read this.

#include <span>
#include <string_view>

#include "dhnet/model/detail/links.hpp"
#include "dhnet/network/detail/partition.hpp"

namespace dhnet::detail {

class CommunityLinks {
 public:
  const Partition partition;
  SparseRows<double> links;

  /// `purpose` is for the error that a signed network gets.
  CommunityLinks(const Network& network, std::span<const Community> labels,
                 const Objective& objective, std::string_view purpose)
      : partition(labels), sums_(partition.size()) {
    require_complete(network, labels);
    refuse_signed(network, purpose);
    links = build_links<double>(network, matrix_terms(network, objective), Diagonal::keep);
  }

  /// Calls visit(community, weight) for each community that a node has links to, by compact label.
  template <class Visit>
  void for_each_community(NodeId node, const Visit& visit) {
    for (const Entry<double>& link : links[node])
      sums_.add(partition.labels[link.index], link.value);
    sums_.drain(visit);
  }

 private:
  Tally sums_;
};

}  // namespace dhnet::detail
