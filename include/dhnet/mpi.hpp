#pragma once

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/optimize/detect.hpp"

namespace dhnet {
namespace detail {

class Communicator {
 public:
  explicit Communicator(MPI_Comm comm) : comm_(comm) {
    MPI_Comm_rank(comm, &rank_);
    MPI_Comm_size(comm, &size_);
  }

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  template <class Value>
  void broadcast_value(Value& value, int root) const {
    MPI_Bcast(&value, sizeof value, MPI_BYTE, root, comm_);
  }

  /// For a string, or a vector of plain values. MPI counts in int, so it goes in pieces.
  template <class Items>
  void broadcast(Items& items, int root) const {
    std::size_t count = items.size();
    broadcast_value(count, root);
    items.resize(count);
    constexpr std::size_t piece = (std::size_t{1} << 30) / sizeof items[0];
    for (std::size_t at = 0; at < count; at += piece) {
      MPI_Bcast(&items[at], static_cast<int>(std::min(piece, count - at) * sizeof items[0]),
                MPI_BYTE, root, comm_);
    }
  }

  /// Runs `work` on every rank. If it throws on one, all throw Error with that message. A rank that
  /// fails goes straight to a checkpoint, and so meets the others at their next one.
  void together(const std::function<void()>& work) {
    std::string message;
    try {
      work();
    } catch (const std::exception& error) {
      if (failed_) throw;
      message = concat("rank ", rank_, ": ", error.what());
    }
    checkpoint(message);
  }

  void share(std::vector<Outcome>& outcomes, Keep keep, Halt& halt) {
    checkpoint({});
    std::vector<double> values;
    for (const Outcome& outcome : outcomes) values.push_back(outcome.quality);
    values.push_back(static_cast<int>(halt));
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                  comm_);
    halt = static_cast<Halt>(static_cast<int>(values.back()));
    for (std::size_t index = 0; index < outcomes.size(); ++index)
      outcomes[index].quality = values[index];
    const std::size_t best = best_of(outcomes);
    for (std::size_t index = 0; index < outcomes.size(); ++index) {
      if (keep == Keep::all || index == best)
        broadcast(outcomes[index].labels, static_cast<int>(index) % size_);
    }
  }

 private:
  void checkpoint(std::string message) {
    int culprit = message.empty() ? size_ : rank_;
    MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, comm_);
    if (culprit == size_) return;
    broadcast(message, culprit);
    failed_ = true;
    throw Error(message);
  }

  MPI_Comm comm_;
  int rank_ = 0;
  int size_ = 1;
  bool failed_ = false;
};

/// Sends rank 0's network to the others, piece by piece, so that no rank holds it twice.
class NetworkBroadcast {
 public:
  NetworkBroadcast(const Communicator& team, const Network& network)
      : team_(team), network_(network), root_(team.rank() == 0) {}

  [[nodiscard]] Network run() const {
    std::vector<NodeType> types(value(network_.type_count()));
    for (TypeId type = 0; type < types.size(); ++type) types[type] = node_type(type);
    std::vector<Relation> relations;
    const Relation nothing({}, {});
    for (std::size_t index = 0, count = value(network_.relations().size()); index < count;
         ++index) {
      relations.push_back(relation(root_ ? network_.relations()[index] : nothing));
    }
    return root_ ? network_ : Network(std::move(types), std::move(relations));
  }

 private:
  template <class Value>
  [[nodiscard]] Value value(Value own) const {
    team_.broadcast_value(own, 0);
    return own;
  }

  template <class Items>
  [[nodiscard]] Items items(Items own) const {
    team_.broadcast(own, 0);
    return own;
  }

  [[nodiscard]] NodeType node_type(TypeId type) const {
    NodeType result{items(root_ ? network_.type_name(type) : "")};
    std::string text;
    std::vector<std::size_t> ends{0};
    for (NodeId index = 0; root_ && index < network_.node_count(type); ++index) {
      const std::string name = network_.node_name(network_.first_node(type) + index);
      if (index == result.numbered && name == concat(index)) {
        ++result.numbered;
      } else {
        ends.push_back((text += name).size());
      }
    }
    result.numbered = value(result.numbered);
    team_.broadcast(text, 0);
    team_.broadcast(ends, 0);
    for (std::size_t at = 1; !root_ && at < ends.size(); ++at)
      result.names.intern(text.substr(ends[at - 1], ends[at] - ends[at - 1]));
    return result;
  }

  [[nodiscard]] Relation relation(const Relation& own) const {
    const RelationKind& kind = own.kind();
    RelationKind shared{value(kind.source_type), value(kind.target_type), items(kind.name),
                        value(kind.directed), value(kind.timed)};
    std::vector<Layer> layers;
    const Layer nothing;
    for (std::size_t index = 0, count = value(own.layers().size()); index < count; ++index) {
      const Layer& layer = root_ ? own.layers()[index] : nothing;
      std::vector<double> weights;
      layer.for_each_edge([&](Edge, double weight) { weights.push_back(weight); });
      if (std::all_of(weights.begin(), weights.end(), [](double weight) { return weight == 1; }))
        weights = {};
      Layer received{value(layer.snapshot()),
                     items(std::vector(layer.edges().begin(), layer.edges().end())),
                     items(std::move(weights))};
      if (!root_) layers.push_back(std::move(received));
    }
    return {std::move(shared), std::move(layers)};
  }

  const Communicator& team_;
  const Network& network_;
  bool root_;
};

}  // namespace detail

/// Restarts spread over MPI ranks. Every rank of the communicator makes each call, from the thread
/// that initialised MPI. If one rank fails, all throw Error with its message.
namespace mpi {

/// Calls load() on rank 0, and returns its network on every rank. Each then holds all of it.
inline Network broadcast(const std::function<Network()>& load, MPI_Comm comm = MPI_COMM_WORLD) {
  detail::Communicator team(comm);
  Network network;
  team.together([&] {
    if (team.rank() == 0) network = load();
  });
  return detail::NetworkBroadcast(team, network).run();
}

/// dhnet::detect(), with the same labels on every rank and for any number of ranks. All must pass
/// the same network and options, apart from `threads`, `progress` and `cancel`.
inline Result detect(const Network& network, const Options& options = {},
                     MPI_Comm comm = MPI_COMM_WORLD) {
  detail::Communicator team(comm);
  const auto share = [&](std::vector<detail::Outcome>& outcomes, detail::Keep keep,
                         detail::Halt& halt) { team.share(outcomes, keep, halt); };
  Result result;
  team.together([&] {
    result = detail::detect_in_team(
        network, options,
        {static_cast<std::size_t>(team.rank()), static_cast<std::size_t>(team.size()), share});
  });
  return result;
}

}  // namespace mpi
}  // namespace dhnet
