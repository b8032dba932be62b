#pragma once

// Most rows of a large table are plain: no quotes, padding or oddities, and of a kind that earlier
// rows have settled. Workers parse slices of such rows side by side, and look up the ids that are
// known already. The slices are then added in order, so new ids are numbered as they would be row
// by row. A slice with any other row is left to the ordinary reader, which has all the messages.

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

#include "dhnet/detail/machine/parallel.hpp"
#include "dhnet/io/collect/collection.hpp"
#include "dhnet/io/collect/layout.hpp"

namespace dhnet::detail {

/// What some rows have in common, as they spell it.
struct RowKind {
  std::array<std::string, 3> words;  // The two types and the relation.
  std::array<TypeId, 2> types;
  Stretch* stretch;
};

class PlainRows {
 public:
  PlainRows(Collection& collection, const Table& table, const EdgeLayout& layout,
            const std::vector<RowKind>& kinds)
      : collection_(collection), table_(table), layout_(layout), kinds_(kinds) {}

  /// Adds the plain rows that `text` begins with. `points` says that 1.5 is known to be a decimal.
  Table::Taken take(std::string_view text, bool points, std::size_t workers) {
    if (kinds_.empty() || !layout_.target.split.empty() || !collection_.listed_type.empty())
      return {};
    points_ = points;
    std::size_t count = 0;
    for (; !text.empty(); ++count) {
      if (count == slices_.size()) slices_.emplace_back();
      slices_[count].text =
          text.substr(0, text.find('\n', std::min(slice_bytes, text.size() - 1)) + 1);
      text.remove_prefix(slices_[count].text.size());
    }
    parallel_for(workers, count, [&](std::size_t index, std::size_t) {
      slices_[index].plain = parse_slice(slices_[index]);
    });
    Table::Taken taken;
    for (Slice& slice : std::span(slices_).first(count)) {
      if (!slice.plain) break;
      add(slice);
      taken.bytes += slice.text.size();
      taken.lines += slice.edges.size();
    }
    return taken;
  }

 private:
  static constexpr std::size_t slice_bytes = 1 << 15;
  /// This many look-ups are announced to the cache before the first is made.
  static constexpr std::size_t lookahead = 32;

  /// An id whose number is still to be filled in.
  struct Name {
    std::string_view text;
    std::uint64_t key;
    TypeId type;
    std::uint32_t slot;  // Twice the row, and one more for a target.
  };

  /// Rows of one kind, up to the row `end`.
  struct Run {
    const RowKind* kind;
    std::size_t end;
  };

  struct alignas(worker_alignment) Slice {
    std::string_view text;
    bool plain = false;
    bool weighted = false;
    std::vector<Edge> edges;
    std::vector<double> times;
    std::vector<double> weights;
    std::vector<Run> runs;
    std::vector<Name> names;
    std::vector<std::string_view> fields;

    NodeId& end_of(const Name& name) {
      return name.slot % 2 == 0 ? edges[name.slot / 2].source : edges[name.slot / 2].target;
    }
  };

  /// Splits the line at `at`, and returns where the next begins, or null if the line is not plain.
  const char* split_line(const char* at, std::span<std::string_view> fields) const {
    const char separator = table_.sample().separator;
    const char also = separator == blanks ? '\t' : separator;
    if (*at == '#' || *at == '%') return nullptr;
    for (std::string_view& field : fields) {
      const char* const start = at;
      while (*at != separator && *at != also && *at != '\n') ++at;
      field = {start, static_cast<std::size_t>(at - start)};
      // A no-break space begins with 0xC2 and ends with 0xA0.
      const bool padded = field.empty() ? separator == blanks
                                        : is_blank(*start) || is_blank(at[-1]) ||
                                              *start == '\xC2' || at[-1] == '\xA0';
      if (padded || (*at++ == '\n') != (&field == &fields.back())) return nullptr;
    }
    return at;
  }

  [[nodiscard]] bool is_kind(const RowKind& kind, Row row) const {
    const auto same = [](const std::string& word, std::string_view cell) {
      if (word.size() != cell.size()) return false;
      // The words are too short to be worth a call of memcmp.
      unsigned difference = 0;
      for (std::size_t at = 0; at < cell.size(); ++at)
        difference |= static_cast<unsigned>(word[at] ^ cell[at]);
      return difference == 0;
    };
    return same(kind.words[0], row[layout_.source.type_column]) &&
           same(kind.words[1], row[layout_.target.type_column]) &&
           same(kind.words[2], row[layout_.relation_column]) &&
           kind.stretch->timed != row[layout_.time].empty();
  }

  bool parse_values(Row row, const Stretch& stretch, Slice& slice) const {
    const std::string_view text = row[layout_.weight];
    std::optional<double> weight = layout_.weight == no_column ? 1 : parse_digits(text);
    if (!weight && points_) weight = parse<double>(text);
    std::optional<double> time = 0;
    if (stretch.timed)
      time = stretch.dates ? parse_iso_time(row[layout_.time]) : parse_digits(row[layout_.time]);
    if (!weight || !is_weight(*weight) || !time) return false;
    slice.weighted = slice.weighted || *weight != 1;
    slice.weights.push_back(*weight);
    slice.times.push_back(*time);
    return true;
  }

  bool parse_id(Row row, std::size_t side, TypeId type, Slice& slice) const {
    const EndLayout& end = side == 0 ? layout_.source : layout_.target;
    const std::string_view id = row[end.id];
    if (id.empty() || id[0] == '\'' || !end.ids.is_plain(id)) return false;
    if (side == 0 && end.id < table_.header().size() && id == table_.header()[end.id]) return false;
    const std::uint64_t key = NameTable::key_of(id);
    collection_.types[type].names.prefetch_key(key);
    slice.names.push_back(
        {id, key, type, static_cast<std::uint32_t>(2 * slice.edges.size() + side)});
    return true;
  }

  /// Fills in the known ones among the names from `first` on, and keeps the others.
  void look_up(Slice& slice, std::size_t first) const {
    for (const Name& name : std::span(slice.names).subspan(first)) {
      const auto node = collection_.types[name.type].names.find(name.text, name.key);
      if (node) slice.end_of(name) = *node;
      if (!node) slice.names[first++] = name;
    }
    slice.names.resize(first);
  }

  bool parse_slice(Slice& slice) const {
    if (slice.text.size() > 2 * slice_bytes || slice.text.find('"') != std::string_view::npos)
      return false;
    slice.edges.clear();
    slice.times.clear();
    slice.weights.clear();
    slice.runs.clear();
    slice.names.clear();
    slice.weighted = false;
    slice.fields.resize(table_.full_width());
    const Row row{slice.fields.data(), 0};
    std::size_t unknown = 0;
    for (const char* at = slice.text.data(); at != slice.text.data() + slice.text.size();) {
      at = split_line(at, slice.fields);
      if (at == nullptr) return false;
      if (slice.runs.empty() || !is_kind(*slice.runs.back().kind, row)) {
        const auto kind = std::find_if(kinds_.begin(), kinds_.end(),
                                       [&](const RowKind& own) { return is_kind(own, row); });
        if (kind == kinds_.end()) return false;
        slice.runs.push_back({&*kind, 0});
      }
      const RowKind& kind = *slice.runs.back().kind;
      if (!parse_values(row, *kind.stretch, slice) || !parse_id(row, 0, kind.types[0], slice) ||
          !parse_id(row, 1, kind.types[1], slice))
        return false;
      slice.edges.emplace_back();
      slice.runs.back().end = slice.edges.size();
      if (slice.names.size() < unknown + lookahead) continue;
      look_up(slice, unknown);
      unknown = slice.names.size();
    }
    look_up(slice, unknown);
    return true;
  }

  void add(Slice& slice) {
    for (std::size_t at = 0; at < slice.names.size(); ++at) {
      const Name& later = slice.names[std::min(at + lookahead / 2, slice.names.size() - 1)];
      collection_.types[later.type].names.prefetch_key(later.key);
      const Name& name = slice.names[at];
      slice.end_of(name) = collection_.types[name.type].names.intern(name.text, name.key);
      if (slice.end_of(name) == max_nodes)
        fail(table_.name(), ": more than the limit of ", max_nodes, " nodes");
    }
    std::size_t begin = 0;
    for (const Run& run : slice.runs) {
      Stretch& stretch = *run.kind->stretch;
      const auto append = [&](auto& target, const auto& source) {
        reserve_more(target, run.end - begin);
        target.insert(target.end(), source.data() + begin, source.data() + run.end);
      };
      if (slice.weighted || !stretch.weights.empty()) {
        stretch.weights.resize(stretch.edges.size(), 1);
        append(stretch.weights, slice.weights);
      }
      for (std::size_t row = begin; stretch.place.flipped && row < run.end; ++row)
        slice.edges[row] = stretch.place.orient(slice.edges[row]);
      append(stretch.edges, slice.edges);
      if (stretch.timed) append(stretch.times, slice.times);
      begin = run.end;
    }
  }

  Collection& collection_;
  const Table& table_;
  const EdgeLayout& layout_;
  const std::vector<RowKind>& kinds_;
  bool points_ = false;
  std::vector<Slice> slices_;
};

}  // namespace dhnet::detail
