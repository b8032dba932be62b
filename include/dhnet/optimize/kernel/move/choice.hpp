#pragma once

// Where one unit should go. Moving and refining both decide by this.
//
// Joining community c is worth link(c) − null(c), and a move raises L² Q by twice the difference
// between the new worth and the old. Mostly the null term is not negative, so only linked
// communities and an empty one can win, and one whose link is below the best worth so far needs no
// product. For a unit with negative edges neither holds: see magnets.hpp.

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/detail/random.hpp"
#include "dhnet/detail/row_sum.hpp"
#include "dhnet/optimize/kernel/steps/signature_sums.hpp"

namespace dhnet::detail {

/// As a target: a community that has no members yet.
inline constexpr Community empty_community = unlabelled;

struct Choice {
  Community target;
  double gain;       // The new worth minus the old.
  double link_gain;  // The links' part of the gain.
  double noise;  // A gain up to this may be rounding, and acting on it could go round in circles.
};

/// One worker's scratch for choosing.
class alignas(worker_alignment) Chooser {
 public:
  static constexpr std::size_t most_offers = RowSum::spare_entries;

  void prepare(const Signatures<float>& signatures) { probe_.aim(signatures); }

  /// Takes up a unit. Its links lead to community_of(neighbour), which is below `count`; those for
  /// which foreign(community) is false are its inner links.
  template <class Graph, class CommunityOf, class Foreign>
  void gather(const Graph& graph, NodeId unit, std::size_t count, const CommunityOf& community_of,
              const Foreign& foreign) {
    if (links_.size() <= graph.degree(unit)) links_.resize(graph.degree(unit) + 1);
    Link* end = links_.data();
    double total = 0;
    double magnitude = 0;
    graph.for_each_link(unit, [&](NodeId other, double weight) {
      const Community community = community_of(other);
      *end = {community, weight};
      end += static_cast<std::ptrdiff_t>(foreign(community));
      total += weight;
      magnitude += std::abs(weight);
    });
    const std::span<const Link> links(links_.data(), end);
    sums_.start(links.size(), count);
    sums_.collect([&](const auto& add) {
      for (const Link& link : links) {
        add(link.index, link.value);
        total -= link.value;
      }
    });
    inner_link_ = total;
    magnitude_ = magnitude;
    probe_.load(graph.signatures[unit]);
  }

  /// The best community for the gathered unit, which is `own` unless another is better beyond
  /// noise. Ties go by `salt`.
  Choice choose(const SignatureSums& nulls, Community own, double self_null, std::uint64_t salt) {
    return decide(nulls, own, self_null, 0,
                  [&](double floor) { return best_above(floor, nulls, salt); });
  }

  /// Has the gathered unit also try a foreign community that it may have no link to. Up to
  /// `most_offers` may be made, and only the choices "of all" heed them.
  void offer(Community community) {
    sums_.collect([&](const auto& add) { add(community, 0); });
  }

  /// As choose(), but for a null term of any sign, and with an empty community worth `alone`.
  Choice choose_of_all(const SignatureSums& nulls, Community own, double self_null, double alone,
                       std::uint64_t salt) {
    return decide(nulls, own, self_null, alone,
                  [&](double floor) { return best_of_all(floor, nulls, salt); });
  }

  /// As choose_for_loner(), for a null term of any sign.
  Community choose_of_all_for_loner(const SignatureSums& nulls, std::uint64_t salt) {
    return best_of_all(0, nulls, salt).community;
  }

  /// The best community for a gathered unit that is alone, or empty_community if none is better.
  Community choose_for_loner(const SignatureSums& nulls, std::uint64_t salt) {
    return best_above(0, nulls, salt).community;
  }

  /// The same, but any gain will do if it is with the heaviest link, and of those the largest
  /// community. Ties would otherwise go to single units, and the next level would be nearly as
  /// large as this one. What is still tied goes by `salt`, and not by the order of the links.
  Community choose_in_haste(const SignatureSums& nulls, const NodeId* sizes, std::uint64_t salt) {
    Link* const first = links_.data();
    Link* end = first;
    Link best{empty_community, 0};
    const auto claim = [&](Community community) {
      const std::uint32_t hash = community * 0x9E3779B9U;
      return std::uint64_t{sizes[community]} << 32 | (hash ^ (salt >> 32));
    };
    sums_.drain([&](Community community, double link) {
      *end++ = {community, link};
      if (link > best.value ||
          (link == best.value && link > 0 && claim(community) > claim(best.index)))
        best = end[-1];
    });
    if (best.index == empty_community || best.value > nulls.times(probe_, best.index))
      return best.index;
    sums_.add(std::span(first, end));
    return choose_for_loner(nulls, salt);
  }

  /// The null term between a unit and itself, which stays the same wherever it goes.
  double self_null(Signature signature) {
    probe_.load(signature);
    return probe_.times(signature);
  }

  /// The null term's part of the gain of a move, before taking off the unit's self_null().
  double null_gain(const SignatureSums& nulls, Signature signature, Community from, Community to) {
    probe_.load(signature);
    const double before = nulls.times(probe_, from);
    return to == empty_community ? before : before - nulls.times(probe_, to);
  }

 private:
  using Link = Entry<double>;

  /// Links are stored in single precision, so the two ends of one may differ by this share.
  static constexpr double link_rounding = 0x1p-23;
  /// The sums of signatures are in double precision, and drift a little as units come and go.
  static constexpr double null_rounding = 1e-10;

  struct Best {
    Community community;
    double link;
    double worth;

    void consider(Link other, double other_worth, std::uint64_t salt) {
      if (other_worth < worth) return;
      const auto wins_tie = [&] {
        return community != empty_community &&
               scramble(salt + other.index) < scramble(salt + community);
      };
      if (other_worth > worth || wins_tie()) *this = {other.index, other.value, other_worth};
    }
  };

  template <class FindBest>
  Choice decide(const SignatureSums& nulls, Community own, double self_null, double alone,
                const FindBest& find_best) {
    const double own_null = nulls.times(probe_, own);
    const double stay = inner_link_ - (own_null - self_null);
    const double noise = link_rounding * magnitude_ + null_rounding * std::abs(own_null);
    const Best best = find_best(std::max(stay + noise, alone));
    if (best.community == empty_community && stay + noise >= alone) return {own, 0, 0, noise};
    return {best.community, best.worth - stay, best.link - inner_link_, noise};
  }

  Best best_of_all(double floor, const SignatureSums& nulls, std::uint64_t salt) {
    Best best{empty_community, 0, floor};
    sums_.drain([&](Community community, double link) {
      best.consider({community, link}, link - nulls.times(probe_, community), salt);
    });
    return best;
  }

  Best best_above(double floor, const SignatureSums& nulls, std::uint64_t salt) {
    Best best{empty_community, 0, floor};
    Link* const first = links_.data();
    Link* end = first;
    double heaviest = 0;
    sums_.drain([&](Community community, double link) {
      *end = {community, link};
      end += static_cast<std::ptrdiff_t>(link > floor);
      heaviest = std::max(heaviest, link);
    });
    if (end == first) return best;
    const auto consider = [&](Link link) {
      // No member's null term is below 0, so the rest cannot save a community that has lost.
      const auto lost = [&](double null) { return link.value - null < best.worth; };
      best.consider(link, link.value - nulls.times(probe_, link.index, lost), salt);
    };
    // Trying the heaviest link first lets most of the others be pruned.
    Link* const likeliest =
        std::find_if(first, end - 1, [&](Link link) { return link.value == heaviest; });
    consider(*likeliest);
    *likeliest = *--end;
    Link* kept = first;
    for (const Link link : std::span(first, end)) {
      *kept = link;
      kept += static_cast<std::ptrdiff_t>(link.value >= best.worth);
    }
    for (const Link& link : std::span(first, kept)) nulls.prefetch_community(link.index);
    for (const Link& link : std::span(first, kept)) {
      if (link.value >= best.worth) consider(link);
    }
    return best;
  }

  Buffer<Link> links_;
  RowSum sums_;
  Probe probe_;
  double inner_link_ = 0;
  double magnitude_ = 0;
};

}  // namespace dhnet::detail
