#pragma once

// What has been read so far. Edges wait here with their raw times, because the snapshots can be
// chosen only when all times are known.

#include <deque>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "dhnet/io/collect/direction.hpp"
#include "dhnet/io/text/columns.hpp"
#include "dhnet/io/time/time_list.hpp"
#include "dhnet/network/detail/draft.hpp"
#include "dhnet/network/network.hpp"

namespace dhnet::detail {

/// Numbers words such as type names, in any case. Each keeps its first spelling.
class Vocabulary {
 public:
  std::uint32_t intern(std::string_view spelling) {
    const std::uint32_t index = spellings_.intern(spelling);
    if (index == word_of_.size()) {
      word_of_.push_back(folded_.intern(fold_case(spelling)));
      if (word_of_.back() == words_.size()) words_.emplace_back(spelling);
    }
    return word_of_[index];
  }

  const std::string& operator[](std::uint32_t word) const { return words_[word]; }

 private:
  NameTable spellings_;
  NameTable folded_;
  std::vector<std::uint32_t> word_of_;
  std::vector<std::string> words_;
};

/// The timed or the untimed edges that one table gave to one relation. Where they have spells, an
/// edge has a row for each.
struct Stretch : TimeList {
  std::size_t table = 0;
  RelationDrafts::Place place{0, false};
  bool timed = false;
  std::vector<Edge> edges{};
  std::vector<double> weights{};  // Empty while every weight is 1.
  bool fixed_time = false;        // Whether the one time was given for the whole table.
  bool always = false;    // Whether its format says that an edge without a time is always there.
  bool timeless = false;  // Whether the user said that its edges have no times.
  Direction direction = Direction::unmarked;
  bool asked_directed = false;  // Whether --directed selects its relation.
  /// The first edge from each part of its table. Empty if all are from the last part.
  std::vector<std::size_t> part_starts{};

  [[nodiscard]] double weight(std::size_t index) const {
    return weights.empty() ? 1 : weights[index];
  }

  /// For an untimed stretch.
  void add(Edge edge, double weight) {
    if (weight != 1 || !weights.empty()) {
      weights.resize(edges.size(), 1);
      weights.push_back(weight);
    }
    edges.push_back(edge);
  }

  /// Frees the rows.
  void clear() {
    edges = std::vector<Edge>();
    weights = std::vector<double>();
    times = std::vector<double>();
    spells = std::vector<SpellMark>();
  }

  /// For a timed stretch. It leaves `spells` as they are.
  template <class Keep>
  void keep_rows(const Keep& keep) {
    std::size_t kept = 0;
    for (std::size_t row = 0; row < edges.size(); ++row) {
      if (!keep(row)) continue;
      if (!weights.empty()) weights[kept] = weights[row];
      edges[kept] = edges[row];
      times[kept++] = times[row];
    }
    edges.resize(kept);
    times.resize(kept);
    weights.resize(std::min(kept, weights.size()));
  }
};

/// When some nodes are there. An edge lasts only while both its ends do.
struct Lifetimes : TimeList {
  static constexpr std::size_t all_tables = no_column;
  /// In `nodes`: the spell is that of the whole network, and open spans reach so far.
  static constexpr std::pair<TypeId, NodeId> whole_network{unlabelled, 0};

  /// Whose edges they hold for.
  std::size_t table = all_tables;
  /// One for each spell.
  std::vector<std::pair<TypeId, NodeId>> nodes{};
};

struct Collection {
  /// In `listed_type`: the node lists have the id under several types.
  static constexpr TypeId several_types = unlabelled;

  const ReadOptions& options;
  /// The ranks that hold the other rows. All have the same types and stretches.
  Peers& peers = Peers::none();
  Warnings warnings{};
  std::vector<NodeType> types{};
  RelationDrafts relations{};
  std::deque<Stretch> stretches{};
  std::deque<Lifetimes> lifetimes{};
  std::vector<std::string> table_names{};
  /// By path, for the tables that are in parts.
  std::map<std::string, std::vector<std::string>> parts{};
  /// For each type, how many of its first nodes came from node lists.
  std::vector<NodeId> listed_count{};
  NameTable listed_ids{};
  NameTable missing_words_listed{};
  std::vector<TypeId> listed_type{};
  /// The id spaces whose nodes have other types than the space's name.
  std::set<std::string> typed_spaces{};
  std::vector<bool> directed_used = std::vector<bool>(options.directed.size());
  Vocabulary type_words{};
  Vocabulary relation_words{};
  /// Whether the times are snapshots that dhnet wrote, which must not be cut again.
  bool cut_already = false;

  TypeId type(std::string_view name, const Origin& table, std::size_t line, std::size_t column) {
    if (name.empty()) table.refuse(line, column, "the type is empty");
    const TypeId id = type_words.intern(name);
    if (id < types.size()) return id;
    if (id == most_types)
      table.refuse(line, column, "more than the limit of ", most_types,
                   " node types; is this the right column?");
    types.push_back({std::string(name)});
    return id;
  }

  /// What `listed_ids` calls an id within an id space.
  static std::string key_in(std::string_view space, std::string_view id) {
    return concat(space, '\0', id);
  }

  /// Notes the type that a node list gives, and returns whether the key is new.
  bool list_type(std::string_view key, TypeId type) {
    const std::uint32_t index = listed_ids.intern(key);
    const bool is_new = index == listed_type.size();
    listed_type.resize(listed_ids.size(), type);
    if (listed_type[index] != type) listed_type[index] = several_types;
    return is_new;
  }

  /// The type of an id that its own file gives none.
  [[nodiscard]] std::string_view type_of_untyped(std::string_view id, const Origin& table,
                                                 std::size_t line, std::size_t column,
                                                 std::string_view space = {}) const {
    if (listed_type.empty()) return default_type;
    const auto index = space.empty() ? listed_ids.find(id) : listed_ids.find(key_in(space, id));
    if (!index)
      table.refuse(line, column, quote(id), " is not in the node list, so it has no type");
    if (listed_type[*index] == several_types)
      table.refuse(line, column, quote(id), " has several types in the node list");
    return types[listed_type[*index]].name;
  }

  /// Starts a stretch for the rows of a table from `line` on.
  Stretch& open_stretch(RelationKind kind, Direction direction, std::size_t table_index,
                        const Origin& table, std::size_t line, std::size_t column) {
    const std::string& source = types[kind.source_type].name;
    const std::string& target = types[kind.target_type].name;
    if (options.undirected) direction = Direction::unmarked;
    bool asked = false;
    for (std::size_t index = 0; index < options.directed.size(); ++index) {
      std::string selector = options.directed[index];
      std::replace(selector.begin(), selector.end(), '>', '-');
      if (selector == "all" || selects(selector, source, target, kind.name))
        directed_used[index] = asked = true;
    }
    kind.directed = direction == Direction::unmarked ? asked : direction != Direction::edge;
    const RelationDrafts::Place place = relations.find_or_add(kind);
    if (relations.size() > most_relations)
      table.refuse(line, no_column, "more than the limit of ", most_relations, " relations");
    Stretch& stretch = stretches.emplace_back(
        Stretch{{table.place(line, column)}, table_index, place, kind.timed});
    stretch.direction = direction;
    stretch.asked_directed = asked;
    return stretch;
  }

  /// The lists of times that one table gave, or all.
  std::vector<TimeList*> time_lists(std::optional<std::size_t> table = {}) {
    std::vector<TimeList*> lists;
    for (Stretch& own : stretches) {
      if (own.timed && table.value_or(own.table) == own.table) lists.push_back(&own);
    }
    for (Lifetimes& own : lifetimes) {
      if (table.value_or(own.table) == own.table) lists.push_back(&own);
    }
    return lists;
  }
};

}  // namespace dhnet::detail
