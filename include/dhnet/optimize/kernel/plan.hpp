#pragma once

// What a search does, as data: the four algorithms, and every constant that steers the labels of
// more than one step, each with its reason. search/loop.hpp carries a plan out.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace dhnet::detail {

/// Below this many links, sharing out a step costs more than it saves.
inline constexpr std::size_t shared_links = 100'000;
/// From this many links on, a level outgrows the cache, and memory counts.
inline constexpr std::size_t large_links = 1'000'000;
/// Up to this many units fit in the cache, so they can be visited in any order at no cost.
inline constexpr std::uint32_t cached_units = 1 << 16;

// Moving.

/// A hub that chooses after its light neighbours sees groups instead of single units. That gives
/// a higher Q on average, while the paper's random order gives more varied restarts.
enum class Order { random, light_first };

/// Moving ends after a lap in which at most such a share of the units moved.
namespace calm {
/// The paper's Algorithm 1 moves units until none wants to move.
inline constexpr double none = 0;
/// With refinement, later levels and passes can still move any part of a community, so the last few
/// moves of a level are not worth the laps that it takes to find them.
inline constexpr double few = 0.005;
/// A first pass only has to give the next one a good start.
inline constexpr double rough = 0.2;
/// Before a relaxation, moves only have to gather units. That mostly takes two laps.
inline constexpr double gathered = 0.5;
inline constexpr double one_lap = 1;
}  // namespace calm

/// After the first laps every lap raises Q, so moving ends by itself. This bounds how long it may
/// creep.
inline constexpr int most_laps = 200;

/// The rules of one pass.
struct Pass {
  Order order;
  double calm;
  /// Whether communities are split into connected pieces before they merge, as Leiden does.
  bool refine = false;
  /// On a large level, the pass ends at once if fewer than this share of the units move.
  double settled = 0;
  /// Under signs: whether units may neither found a community nor be the last to leave one.
  bool closed = false;
  /// From single units, large sparse communities are slow to form, and the first that does can
  /// swallow others. So a large level goes on at twice the resolution after so many laps, and later
  /// steps join what that keeps apart.
  std::optional<int> wary_after{};
};

inline constexpr Pass louvain_pass{Order::random, calm::none};
inline constexpr Pass rough_pass{Order::light_first, calm::gathered};
inline constexpr Pass gathering_pass{
    .order = Order::light_first, .calm = calm::gathered, .wary_after = 0};
inline constexpr Pass light_pass{Order::light_first, calm::few, true};
inline constexpr Pass random_pass{Order::random, calm::few, true};
inline constexpr Pass closed_pass{
    .order = Order::random, .calm = calm::few, .refine = true, .closed = true};
/// A round has just searched the coarse levels, so many nodes must move for these to be worth
/// another look.
inline constexpr Pass mending_pass{Order::light_first, calm::few, true, 0.05};

// Relaxing.

/// So many communities are relaxed together. Their floats fill one cache line.
inline constexpr std::size_t lane_count = 16;

/// Smaller lanes are dropped, since their powers would be slow denormal numbers.
inline constexpr float least_lane = 0.01F;

/// Of a block that is taken as a network of its own. Finer parts than Q wants are worth having,
/// since one may belong to another community. At this resolution a community without structure
/// still stays nearly whole.
inline constexpr double least_own_resolution = 0.4;

/// The share of a level's units that may slide together. A relaxation copies their links, which on
/// a huge level would be the peak of a search's memory.
inline double block_share(std::size_t links) {
  return std::max(2.0 * large_links / static_cast<double>(links + 1), 1.0 / 8);
}

/// How a relaxation softens its units, at p = 1, and hardens them again, at p = 3.
struct Schedule {
  int soft_sweeps;
  /// Multiplies the null term in the soft sweeps.
  float soft_null = 1;
  /// A soft step goes this much further than the best vector lies, which saves sweeps.
  float momentum = 0.6F;
  int hard_sweeps = 3;
  /// Whether each block is taken as a network of its own.
  bool apart = false;
};

/// One sweep over the units of a block.
struct Sweep {
  bool soft;
  float null_share;
  float momentum;

  static Sweep of(Schedule schedule, int turn) {
    const bool soft = turn < schedule.soft_sweeps;
    return {soft, soft ? schedule.soft_null : 1, schedule.momentum};
  }
};

/// The lanes of a soft unit sum to more than 1, so the full null term would push too hard. That of
/// negative edges pulls, and without all of it they would stay hard.
constexpr Schedule sliding(bool is_signed) { return {2, is_signed ? 1 : 0.8F}; }

/// Random lanes need longer to take shape. A block's own null cannot stand for that of signs.
constexpr Schedule parting(bool is_signed) { return {.soft_sweeps = 4, .apart = !is_signed}; }

/// They need longest where enemies are all there is to go by.
inline constexpr Schedule finding_camps{24};

/// Faint groups: see melt.hpp.
namespace melting {
/// Moves find about once a community's chance in pure noise, and up to this with uneven degrees.
inline constexpr double doubtful = 1.3;
/// One in so many nodes tells whether any communities are in doubt.
inline constexpr std::uint32_t glance = 8;
/// Among fewer nodes, rounds find the groups that there are.
inline constexpr std::size_t least_nodes = 2000;
/// A try that gains this share of chance is repeated, and one that loses twice as much is the last.
inline constexpr double change = 0.01;
inline constexpr int most_tries = 24;
/// A group in two lanes can have a little more Q than the whole one, by fitting noise. So tries are
/// compared as if the resolution were lower by this many times the share that chance explains.
inline constexpr double parsimony = 0.15;
/// With more joins at once, the right number of lanes may be passed over.
inline constexpr std::size_t lanes_per_join = 8;
/// Where there are more groups than lanes, some share one, and are as faint within it.
inline constexpr Schedule parting{.soft_sweeps = 16, .momentum = 0.8F, .apart = true};

/// Groups stand out from random lanes by a constant factor with each sweep, and sooner with less of
/// the null term. `chance` is the share of the links that chance explains. If the null term is
/// eased by about twice that, all become one community.
inline Schedule schedule(bool first, std::size_t nodes, double chance) {
  return {first ? static_cast<int>(std::bit_width(nodes)) - 2 : parting.soft_sweeps,
          static_cast<float>(std::max(1 - (first ? 1.1 : 1.4) * chance, 0.1)), parting.momentum};
}
}  // namespace melting

// Whole searches.

/// How one answer is drawn.
struct Recipe {
  enum class From {
    start,    ///< Single nodes, or the user's labels.
    outline,  ///< An outline of these.
    dealt,    ///< A few communities, dealt at random.
    best,     ///< The best answer so far.
    shaken    ///< That, with a few communities broken up or thrown together.
  };

  From from = From::start;
  Pass pass = random_pass;
  int passes = 1;
  /// Whether a round follows.
  bool reworked = false;

  /// Light first finds the outline of the communities within a few laps. Random order does not.
  [[nodiscard]] Pass at(int turn) const {
    Pass own = pass;
    if (turn == 0 && passes > 1 && own.order == Order::light_first) {
      own.calm = calm::rough;
      own.wary_after = 2;
    }
    return own;
  }
};

/// Draws answers, combines them, and improves the outcome in rounds.
struct Stage {
  int draws = 0;
  /// The draws take these in turn.
  std::vector<Recipe> recipes{};
  /// Searches of what the answers dispute. With none, the best answer wins.
  int tries = 0;
  int most_rounds = 0;
  /// The share of Q that a round must gain for another to follow.
  double clear_gain = 0;
  /// Whether a restart runs beside each round. A round may gain more, but a restart cannot lose.
  bool hedged = false;
  /// Whether it goes without reports of progress.
  bool quiet = false;
  /// Whether the user is told the Q of its rounds, in place of that of its draws.
  bool told_by_rounds = false;
};

/// Combining ends once the searches agree on all but a few of the units.
inline constexpr double agreed_share = 0.98;

struct Plan {
  Stage first;
  /// An ensemble goes on with so many stages. It has one that opens, one that draws fresh answers
  /// and one that shakes the best.
  int later_count = 0;
  std::vector<Stage> later{};

  /// `age` counts the stages that have built on one another. Two are fresh, and then every fourth.
  [[nodiscard]] const Stage& stage(int count, int age) const {
    return later[count == 0 ? 0 : age == 0 || age % 4 == 1 ? 1 : 2];
  }
};

/// What a plan is made for.
struct Circumstances {
  std::size_t links;
  std::size_t nodes;
  bool is_signed;
  /// Whether the start is the user's answer, whose Q must not fall.
  bool warm;
  /// Whether the units are the states of nodes in snapshots.
  bool changing;
};

/// From single nodes, all restarts of a signed network join the same friends first, which can shut
/// out the best camps. So they begin in several ways.
inline Recipe varied(Recipe recipe, std::size_t index, Circumstances given) {
  using enum Recipe::From;
  if (given.is_signed && !given.warm)
    recipe.from = std::array{start, outline, dealt, dealt}[index % 4];
  return recipe;
}

/// Above 1 for a network on which a restart takes over a few hundredths of a second.
inline double expense(std::size_t links) { return std::sqrt(static_cast<double>(links + 1) / 1e5); }

/// An outline can be wrong in a way that no round notices, and all outlines in the same way.
/// Restarts in random order make other mistakes. The smaller a network, the more it can afford.
/// Signs give a tiny one many more answers that no move improves. Where communities change, answers
/// differ in which part of a splitting one keeps its number, and only combining them mends that.
inline int second_opinions(Circumstances given) {
  const double afforded = 1 / expense(given.links);
  const double if_signed = std::max(afforded, 1e4 / static_cast<double>(given.links + 1));
  const double least = given.changing ? 5 : 0;
  return static_cast<int>(
      std::max(least, given.is_signed ? std::min(if_signed, 200.0) : std::min(afforded, 10.0)));
}

/// All answers of one stage can miss that two groups are apart for a while. So where communities
/// change and the network is small, the default search goes on as an ensemble.
inline int further_stages(Circumstances given) {
  return given.changing && expense(given.links) < 1 ? 4 : 0;
}

/// Rounds for as long as they gain. The next one tends to gain a tenth as much as the last, and far
/// less on a large network.
inline Stage rounds_alone(std::size_t links) {
  return {.most_rounds = 8, .clear_gain = std::clamp(0.01 * expense(links), 0.02, 0.1)};
}

inline Plan automatic_plan(Circumstances given, int opinions) {
  Stage stage = rounds_alone(given.links);
  stage.recipes = {given.warm ? Recipe{} : Recipe{.from = Recipe::From::outline, .passes = 0}};
  for (int index = 1; index <= opinions && !given.warm; ++index)
    stage.recipes.push_back(varied({.passes = 2}, stage.recipes.size(), given));
  stage.draws = static_cast<int>(stage.recipes.size());
  stage.tries = 1;
  stage.told_by_rounds = true;
  return {stage};
}

inline Plan louvain_plan(int restarts) { return {{restarts, {{.pass = louvain_pass}}}}; }

/// In a large network a community that forms early can swallow others, in every restart alike, so
/// rounds follow. A single restart stays just that.
inline Plan leiden_plan(Circumstances given, int restarts, int passes) {
  const bool large = given.links >= large_links && given.nodes >= 50'000;
  Stage stage = large && restarts > 1 && !given.warm ? rounds_alone(given.links) : Stage{};
  stage.draws = restarts;
  for (std::size_t index = 0; index < 4; ++index) {
    const Recipe recipe{.pass = index % 2 == 0 ? light_pass : random_pass, .passes = passes};
    stage.recipes.push_back(varied(recipe, index, given));
  }
  return {stage};
}

/// It begins with the default search, so it never ends below that. Many stages of a few `members`
/// then gain more than a few of many.
inline Plan ensemble_plan(Circumstances given, int first_members, std::optional<int> members,
                          int stages) {
  using enum Recipe::From;
  // Outlines are the better starts, and passes in random order the more varied. Plain restarts
  // never lower the Q of a warm start.
  Stage fresh{.draws = members.value_or(4),
              .recipes = {{.from = outline, .passes = 0, .reworked = true}, {.reworked = true}},
              .tries = std::max(members.value_or(0), 6),
              .most_rounds = 8,
              .clear_gain = 0.001,
              .hedged = true};
  if (given.warm) fresh.recipes = leiden_plan(given, 1, 2).first.recipes;
  // Where all restarts make the same mistake, combining them cannot mend it.
  Stage shaking = fresh;
  shaking.recipes = {{.from = shaken, .reworked = true}};
  Stage opening = fresh;
  opening.draws = first_members;
  opening.recipes = {{.from = best}};
  for (std::size_t index = 1; std::cmp_less(index, first_members); ++index)
    opening.recipes.push_back(fresh.recipes[index % fresh.recipes.size()]);
  Stage first = automatic_plan(given, second_opinions(given)).first;
  first.quiet = true;
  return {first, stages, {opening, fresh, shaking}};
}

}  // namespace dhnet::detail
