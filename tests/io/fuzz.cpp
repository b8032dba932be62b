// A libFuzzer target for the readers. The first three bytes choose the options, and the rest is the
// file. Any input must give a network or an Error. docs/architecture.md says how to run it.

#include <cstdint>
#include <cstdlib>
#include <dhnet/io.hpp>
#include <dhnet/io/expat.hpp>
#include <string>

namespace {

dhnet::ReadOptions options_for(unsigned first, unsigned second, unsigned third,
                               const std::string& text) {
  constexpr std::array units{"auto", "each", "hour", "week", "quarter", "year", "0.1", "1e300"};
  dhnet::ReadOptions options{.tables = {{"f"}},
                             .snapshot = units[first % 8],
                             .untimed = static_cast<dhnet::Untimed>(first / 8 % 3)};
  if ((first & 32) != 0)
    options.tables = {{"f", {"a", "1"}, {"b", "2"}, "3", "", "", "|"},
                      {"f", {"type", "2[]"}, {"", "1[]"}, "", "3", "kind", ";"}};
  if ((first & 64) != 0) options.nodes = {{"f"}};
  if ((first & 128) != 0) options.names = {{"f"}};
  constexpr int formats = static_cast<int>(dhnet::Format::muxviz) + 1;
  options.tables[0].format = static_cast<dhnet::Format>(third < 128 ? 0 : third % formats);
  options.text.parse_xml = dhnet::parse_with_expat;
  options.time_numbers = static_cast<dhnet::TimeNumbers>(second % 7);
  if ((second & 64) != 0)
    options.since = text.substr(text.size() - std::min<std::size_t>(text.size(), 10));
  if ((second & 128) != 0) options.directed = {"all"};
  if (third < 128) {
    options.time_zone = std::array{"utc", "written", "-05:00", "+18"}[third % 4];
    if ((third & 4) != 0) options.tables[0].network = "2";
    if ((third & 8) != 0)
      options.until = text.substr(text.size() - std::min<std::size_t>(text.size(), 4));
    if ((third & 16) != 0) options.tables = {{.path = "f", .start = "3", .end = "4"}};
    if ((third & 32) != 0) options.tables = {{"f1"}, {"f2"}};
    if ((third & 64) != 0) options.text.parts["f"] = {"0", "1", "2"};
  }
  // Form feeds cut the text into parts.
  options.text.open = [&text](const std::string& path) {
    const auto parts = dhnet::detail::split(text, "\f");
    const auto place = dhnet::detail::parse<std::size_t>(path);
    return dhnet::open_text(place ? std::string(parts[*place % parts.size()]) : text);
  };
  return options;
}

/// A size line may rightly ask for more nodes than the fuzzer has memory for.
bool asks_for_much_memory(const std::string& text) {
  std::size_t digits = 0;
  const std::string word = dhnet::detail::keyword(text);
  const bool matrix =
      word.find("coordinate") != std::string::npos || word.find("vertices") != std::string::npos;
  return matrix && std::any_of(text.begin(), text.end(), [&](char c) {
           if (c != 0) digits = dhnet::detail::is_digit(c) ? digits + 1 : 0;
           return digits > 4;
         });
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 3) return 0;
  const std::string text(data + 3, data + size);
  if (asks_for_much_memory(text)) return 0;
  for (const auto& reading : dhnet::detail::DateParser::parse(text).readings) {
    if (reading && !dhnet::detail::on_calendar(*reading)) std::abort();
  }
  try {
    const dhnet::ReadOptions options = options_for(data[0], data[1], data[2], text);
    const dhnet::Dataset read = dhnet::read_network(options);
    const dhnet::Network& network = read.network;
    const auto relations = network.relations();
    try {
      static_cast<void>(network.with_relations({relations.begin(), relations.end()}));
    } catch (const dhnet::Error&) {
      std::abort();  // An edge's end is out of range.
    }
    // The timeline has just the snapshots that have edges.
    std::vector<dhnet::Snapshot> named;
    for (const auto& entry : read.timeline.snapshots) named.push_back(entry.first);
    if (named != network.snapshots()) std::abort();
    dhnet::read_labels("f", network, options.text, {"", &read.timeline});
  } catch (const dhnet::Error&) {
    return 0;
  }
  return 0;
}
