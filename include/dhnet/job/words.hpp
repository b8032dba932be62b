#pragma once

// The words by which users choose among options, such as "day-first" for DateOrder::day_first.
// They exist for the enumerations that a flag of the command sets, and for a separator as `char`.

#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "dhnet/io/options.hpp"
#include "dhnet/job/options.hpp"
#include "dhnet/simulate/settings.hpp"

namespace dhnet {
namespace detail {

template <class Value>
using Word = std::pair<std::string_view, Value>;

template <class Value>
inline constexpr std::nullptr_t words{};
template <>
inline constexpr auto words<char> = std::to_array<Word<char>>(
    {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"pipe", '|'}});
template <>
inline constexpr auto words<DateOrder> = std::to_array<Word<DateOrder>>(
    {{"day-first", DateOrder::day_first}, {"month-first", DateOrder::month_first}});
template <>
inline constexpr auto words<DecimalMark> = std::to_array<Word<DecimalMark>>(
    {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}});
template <>
inline constexpr auto words<TimeNumbers> =
    std::to_array<Word<TimeNumbers>>({{"plain", TimeNumbers::plain},
                                      {"years", TimeNumbers::years},
                                      {"yyyymmdd", TimeNumbers::yyyymmdd},
                                      {"seconds", TimeNumbers::seconds},
                                      {"milliseconds", TimeNumbers::milliseconds},
                                      {"serial", TimeNumbers::serial}});
template <>
inline constexpr auto words<Ids> = std::to_array<Word<Ids>>({{"clean", Ids::clean},
                                                             {"literal", Ids::literal}});
template <>
inline constexpr auto words<Untimed> = std::to_array<Word<Untimed>>({{"error", Untimed::error},
                                                                     {"drop", Untimed::drop},
                                                                     {"every", Untimed::every}});
template <>
inline constexpr auto words<Format> = std::to_array<Word<Format>>({{"auto", Format::automatic},
                                                                   {"table", Format::table},
                                                                   {"mtx", Format::matrix_market},
                                                                   {"pajek", Format::pajek},
                                                                   {"gml", Format::gml},
                                                                   {"graphml", Format::graphml},
                                                                   {"gexf", Format::gexf},
                                                                   {"metis", Format::metis},
                                                                   {"sif", Format::sif},
                                                                   {"adjlist", Format::adjlist},
                                                                   {"edgelist", Format::edgelist},
                                                                   {"multiplex", Format::multiplex},
                                                                   {"adjacency", Format::adjacency},
                                                                   {"incidence", Format::incidence},
                                                                   {"infomap", Format::infomap},
                                                                   {"multinet", Format::multinet},
                                                                   {"muxviz", Format::muxviz}});
template <>
inline constexpr auto words<Algorithm> =
    std::to_array<Word<Algorithm>>({{"auto", Algorithm::automatic},
                                    {"louvain", Algorithm::louvain},
                                    {"leiden", Algorithm::leiden},
                                    {"ensemble", Algorithm::ensemble}});
template <>
inline constexpr auto words<StoragePolicy> =
    std::to_array<Word<StoragePolicy>>({{"auto", StoragePolicy::automatic},
                                        {"sparse", StoragePolicy::sparse},
                                        {"dense", StoragePolicy::dense}});
template <>
inline constexpr auto words<Instructions> =
    std::to_array<Word<Instructions>>({{"auto", Instructions::automatic},
                                       {"plain", Instructions::plain},
                                       {"avx2", Instructions::avx2},
                                       {"avx512", Instructions::avx512}});
template <>
inline constexpr auto words<Device> = std::to_array<Word<Device>>({{"cpu", Device::cpu},
                                                                   {"gpu", Device::gpu}});
template <>
inline constexpr auto words<Baseline> =
    std::to_array<Word<Baseline>>({{"untyped", Baseline::untyped},
                                   {"aggregated", Baseline::aggregated},
                                   {"snapshot", Baseline::snapshot},
                                   {"per-type", Baseline::per_type}});
template <>
inline constexpr auto words<Scenario> = std::to_array<Word<Scenario>>({{"1", Scenario::dense},
                                                                       {"2", Scenario::sparse},
                                                                       {"S1", Scenario::dense_weak},
                                                                       {"S2",
                                                                        Scenario::sparse_weak}});

}  // namespace detail

/// All words for a type, such as "point|comma".
template <class Value>
std::string words_for() {
  std::string text;
  for (const auto& word : detail::words<Value>)
    text += detail::concat(text.empty() ? "" : "|", word.first);
  return text;
}

/// The word for a value. A default that no flag can name has none.
template <class Value>
std::string word_of(Value value) {
  for (const auto& [word, own] : detail::words<Value>) {
    if (own == value) return std::string(word);
  }
  return {};
}

/// The value of a word, in any case. Throws Error, naming `option`, if it has none.
template <class Value>
Value from_word(std::string_view word, std::string_view option) {
  for (const auto& [own, value] : detail::words<Value>) {
    if (detail::fold_case(own) == detail::fold_case(word)) return value;
  }
  detail::fail(option, ": ", detail::quote(word), " is not one of ", words_for<Value>());
}

}  // namespace dhnet
