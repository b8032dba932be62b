#pragma once

#include <mpi.h>

#include <functional>
#include <memory>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "dhnet/mpi/read/read_share.hpp"
#include "dhnet/mpi/restarts.hpp"
#include "dhnet/mpi/search/split_search.hpp"
#include "dhnet/mpi/share/join_networks.hpp"
#include "dhnet/mpi/share/outputs.hpp"

namespace dhnet::mpi {

/// Throws Error, naming the option, if a job needs the whole network in one process. Call it before
/// the long work of reading. It involves no other rank.
inline void require_splittable(const Job& job) { detail::require_splittable(job); }

/// A network that is too large for one machine. Each rank holds a share of its edges and names, and
/// a few numbers for every node. Only the accessors may be called without the other ranks.
class SplitNetwork {
 public:
  /// Reads edge tables as read_network() does, each rank a part of their bytes. All must pass the
  /// same options and see the same files. Other formats, node lists, display names, `min_degree`,
  /// `binary` and `signed_weights` are an Error.
  static SplitNetwork read(const ReadOptions& options, MPI_Comm comm = MPI_COMM_WORLD) {
    SplitNetwork network(comm);
    network.together([&] { network.share_ = detail::read_share(options, *network.ranks_); });
    return network;
  }

  /// The sum of the networks that the ranks have built, each from its own edges. Types, nodes and
  /// relations are matched by name, so it does not matter who has which edge. A rank may have none.
  /// `own` is copied, and may then go.
  static SplitNetwork join(const Network& own, MPI_Comm comm = MPI_COMM_WORLD) {
    SplitNetwork network(comm);
    network.together([&] {
      network.share_ = detail::NetworkJoiner(own, *network.ranks_).run(network.own_ids_);
    });
    return network;
  }

  /// The nodes of the whole network.
  [[nodiscard]] NodeId node_count() const { return share_.data.network.node_count(); }

  /// Its edges, as for Network::edge_count().
  [[nodiscard]] std::size_t edge_count() const { return share_.data.network.edge_count(); }

  /// As Dataset::warnings, and the same on every rank.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return share_.data.warnings; }

  /// After join(): the id in the whole network of each node of `own`, by which to find its label.
  [[nodiscard]] std::span<const NodeId> own_ids() const { return own_ids_; }

  /// Runs the search of dhnet::detect(), but a named algorithm makes one restart by default. Every
  /// rank gets the labels of all nodes, and they are the same for any number of ranks and threads.
  [[nodiscard]] Result detect(const Options& options = {}) const {
    Result result;
    together([&] { result = detail::search_share(share_.data.network, options, *ranks_); });
    return result;
  }

  /// As dhnet::write_labels(), to the stream of rank 0. The others' streams get nothing.
  void write_labels(std::ostream& out, std::span<const Community> labels,
                    bool guard_formulas = true) const {
    together([&] { detail::write_share_labels(out, share_, labels, guard_formulas, *ranks_); });
  }

  /// What write_summary() and findings_json() need to describe the `top` largest communities. They
  /// hold neither the edges nor the labels.
  [[nodiscard]] Findings findings(const Result& result, std::size_t top = 10) const {
    Findings found;
    together([&] {
      found = detail::share_findings(share_, result, top, *ranks_);
      found.split->ranks = ranks_->size();
      found.split->rounds = ranks_->rounds;
      found.split->bytes = ranks_->sum(ranks_->bytes_sent);
    });
    return found;
  }

 private:
  explicit SplitNetwork(MPI_Comm comm) : ranks_(std::make_unique<detail::Communicator>(comm)) {}

  void together(const std::function<void()>& work) const { ranks_->together(work, true); }

  std::unique_ptr<detail::Communicator> ranks_;
  detail::Share share_;
  std::vector<NodeId> own_ids_;
};

}  // namespace dhnet::mpi
