#pragma once

// All that dhnet asks of MPI, such that an error on one rank reaches all. A rank that fails goes
// straight to a checkpoint, and so meets the others at their next one. Each transfer therefore
// begins with one.

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "dhnet/detail/fail.hpp"
#include "dhnet/detail/peers.hpp"
#include "dhnet/optimize/search/team.hpp"

namespace dhnet::detail {

/// All ranks are throwing it, so none needs to be told.
class SharedError : public Error {
 public:
  using Error::Error;
};

/// MPI ends the program at an error, unless the host has asked it to return a code instead.
inline void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::string text(MPI_MAX_ERROR_STRING, ' ');
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  text.resize(static_cast<std::size_t>(length));
  // The ranks cannot count on MPI to tell each other.
  throw SharedError("MPI failed: " + text);
}

class Communicator final : public Peers {
 public:
  /// The transfers so far, and the bytes that they took from this rank to others.
  std::size_t rounds = 0;
  std::size_t bytes_sent = 0;

  /// MPI counts in int, so no message may be much longer than `piece` is by default. Where MPI has
  /// not been started, this is the only rank.
  explicit Communicator(MPI_Comm comm, std::size_t piece = std::size_t{1} << 30)
      : comm_(comm), piece_(piece) {
    int started = 0;
    int rank = 0;
    int size = 1;
    MPI_Initialized(&started);
    if (started != 0) check_mpi(MPI_Comm_rank(comm, &rank));
    if (started != 0) check_mpi(MPI_Comm_size(comm, &size));
    rank_ = static_cast<std::size_t>(rank);
    size_ = static_cast<std::size_t>(size);
    told_.resize(size_);
    heard_.resize(size_);
  }

  ~Communicator() override {
    int finished = 0;
    MPI_Finalized(&finished);
    // Freeing may wait for the other ranks, which do not yet know if this one has failed.
    if (private_ != MPI_COMM_NULL && finished == 0 && std::uncaught_exceptions() == 0)
      MPI_Comm_free(&private_);
  }

  void transfer(std::span<const Bytes> parts, const Room& room) override {
    if (size_ == 1) return Peers::transfer(parts, room);
    std::size_t pieces = 0;
    for (std::size_t rank = 0; rank < size_; ++rank) told_[rank] = parts[rank].size();
    compare_counts({});
    const std::vector<std::size_t> sizes(heard_.begin(), heard_.end());
    for (std::size_t rank = 0; rank < size_; ++rank)
      pieces += 2 + (parts[rank].size() + sizes[rank]) / piece_;
    auto* next = static_cast<std::byte*>(room(sizes));
    std::vector<MPI_Request> requests;
    requests.reserve(pieces);
    // Making room may have failed. From here on nothing can.
    checkpoint({});
    if (private_ == MPI_COMM_NULL) check_mpi(MPI_Comm_dup(comm_, &private_));
    for (std::size_t rank = 0; rank < size_; next += sizes[rank++]) {
      if (rank == rank_) {
        keep(parts[rank], next);
        continue;
      }
      const auto peer = static_cast<int>(rank);
      for_each_piece(sizes[rank], [&](std::size_t at, int count) {
        check_mpi(
            MPI_Irecv(next + at, count, MPI_BYTE, peer, 0, private_, &requests.emplace_back()));
      });
      for_each_piece(parts[rank].size(), [&](std::size_t at, int count) {
        check_mpi(MPI_Isend(&parts[rank][at], count, MPI_BYTE, peer, 0, private_,
                            &requests.emplace_back()));
      });
      bytes_sent += parts[rank].size();
    }
    check_mpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
    ++rounds;
  }

  template <class Value>
  void broadcast_value(Value& value, std::size_t root) {
    broadcast_bytes(&value, sizeof value, root);
  }

  /// For a string, or a vector of plain values.
  template <class Items>
  void broadcast(Items& items, std::size_t root) {
    std::size_t count = items.size();
    broadcast_value(count, root);
    items.resize(count);
    broadcast_bytes(items.data(), count * sizeof items[0], root);
  }

  /// Runs `work` on every rank. If it throws on some, all throw Error with the first one's message.
  /// That begins with its rank, except for an Error where `errors_say_where`.
  void together(const std::function<void()>& work, bool errors_say_where = false) {
    std::string message;
    try {
      work();
    } catch (const SharedError&) {
      throw;
    } catch (const std::exception& error) {
      const bool plain = errors_say_where && dynamic_cast<const Error*>(&error) != nullptr &&
                         *error.what() != '\0';
      message = plain ? error.what() : concat("rank ", rank_, ": ", error.what());
    } catch (...) {
      message = concat("rank ", rank_, " threw something that is no std::exception");
    }
    checkpoint(message);
  }

  void share(std::vector<Outcome>& outcomes, Keep keep, Halt& halt) {
    std::vector<double> values;
    for (const Outcome& outcome : outcomes) values.push_back(outcome.quality);
    for (const Outcome& outcome : outcomes) values.push_back(outcome.finished ? 0 : 1);
    values.push_back(static_cast<int>(halt));
    reduce_each(values, Most());
    halt = static_cast<Halt>(static_cast<int>(values.back()));
    for (std::size_t index = 0; index < outcomes.size(); ++index) {
      outcomes[index].quality = values[index];
      outcomes[index].finished = values[outcomes.size() + index] == 0;
    }
    const std::size_t best = best_of(outcomes);
    for (std::size_t index = 0; index < outcomes.size(); ++index) {
      if (keep == Keep::all || index == best) broadcast(outcomes[index].labels, index % size_);
    }
  }

 private:
  static constexpr int most_message_bytes = 4096;
  /// As a count: its rank has failed.
  static constexpr std::uint64_t failed = std::numeric_limits<std::uint64_t>::max();

  template <class Visit>
  void for_each_piece(std::size_t bytes, const Visit& visit) const {
    for (std::size_t at = 0; at < bytes; at += piece_)
      visit(at, static_cast<int>(std::min(piece_, bytes - at)));
  }

  void broadcast_bytes(void* data, std::size_t bytes, std::size_t root) {
    checkpoint({});
    for_each_piece(size_ == 1 ? 0 : bytes, [&](std::size_t at, int count) {
      check_mpi(MPI_Bcast(static_cast<std::byte*>(data) + at, count, MPI_BYTE,
                          static_cast<int>(root), comm_));
    });
  }

  /// `message` is empty unless this rank has failed.
  void checkpoint(const std::string& message) {
    std::fill(told_.begin(), told_.end(), message.empty() ? 0 : failed);
    compare_counts(message);
  }

  /// Tells each rank its count and hears its own, and throws if any has failed.
  void compare_counts(std::string message) {
    heard_[0] = told_[0];
    if (size_ > 1)
      check_mpi(MPI_Alltoall(told_.data(), 1, MPI_UINT64_T, heard_.data(), 1, MPI_UINT64_T, comm_));
    const auto culprit = std::find(heard_.begin(), heard_.end(), failed);
    if (culprit == heard_.end()) return;
    message.resize(most_message_bytes);
    if (size_ > 1)
      check_mpi(MPI_Bcast(message.data(), most_message_bytes, MPI_BYTE,
                          static_cast<int>(culprit - heard_.begin()), comm_));
    throw SharedError(message.substr(0, message.find('\0')));
  }

  MPI_Comm comm_;
  /// A copy, so that no message of the program's own is taken for one of these.
  MPI_Comm private_ = MPI_COMM_NULL;
  std::size_t piece_;
  /// A count for each rank, and one from each.
  std::vector<std::uint64_t> told_;
  std::vector<std::uint64_t> heard_;
};

}  // namespace dhnet::detail
