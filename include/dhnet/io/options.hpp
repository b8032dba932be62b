#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dhnet/io/memory_table.hpp"
#include "dhnet/io/source.hpp"
#include "dhnet/network/degree_filter.hpp"

namespace dhnet {

/// How to read a date such as 01/02/2020.
enum class DateOrder {
  automatic,   ///< The whole column decides. It is an error if it cannot.
  day_first,   ///< 1 February.
  month_first  ///< 2 January.
};

/// How to read a weight such as 1,234.
enum class DecimalMark {
  automatic,  ///< The whole column decides. It is an error if it cannot.
  point,      ///< 1234.
  comma       ///< 1.234.
};

/// What a time means that is a bare number.
enum class TimeNumbers {
  automatic,     ///< By the column's range: years, YYYYMMDD, Unix time or plain.
  plain,         ///< No calendar, only order and distance.
  years,         ///< 2020.
  yyyymmdd,      ///< 20201231, perhaps with HH, HHMM or HHMMSS after it.
  seconds,       ///< Since 1970.
  milliseconds,  ///< Since 1970.
  serial         ///< A spreadsheet's days since 30 December 1899.
};

/// What to do with rows without a time in a relation whose other rows have one.
enum class Untimed {
  error,  ///< Refuse them.
  drop,   ///< Leave them out, with a warning.
  every   ///< Count them in every snapshot.
};

/// How to read ids such as NA, or 2.0 in a column of whole numbers.
enum class Ids {
  automatic,  ///< As `clean`, but as `literal` in a table that has the form of write_edges().
  clean,      ///< NA is a missing value and 2.0 is 2, with a warning.
  literal     ///< As they stand.
};

/// What kind of file holds the edges.
enum class Format {
  automatic,      ///< By the content and the extension.
  table,          ///< A row for each edge.
  matrix_market,  ///< A coordinate file.
  pajek,          ///< A .net file.
  gml,            ///< The Graph Modelling Language.
  graphml,        ///< Needs TextOptions::parse_xml.
  gexf,           ///< Needs TextOptions::parse_xml.
  metis,          ///< A size line, then each node's neighbours.
  sif,            ///< Cytoscape's rows of a node, a relation and its targets.
  adjlist,        ///< NetworkX's rows of a node and its neighbours.
  edgelist,       ///< NetworkX's rows of two nodes and a dictionary.
  multiplex,      ///< Rows of a layer, two nodes and a weight.
  adjacency,      ///< A matrix whose rows and columns are the same nodes.
  incidence,      ///< A matrix whose rows and columns are two types.
  infomap,        ///< Sections such as *Links, *Bipartite and *Intra.
  multinet,       ///< An .mpx file.
  muxviz          ///< Rows of a node, its layer, a node, its layer and a weight.
};

/// What an XML parser reports, in UTF-8. Any of these may throw.
struct XmlEvents {
  /// The names and values of an element's attributes.
  using Attributes = std::vector<std::pair<std::string_view, std::string_view>>;

  /// An element begins, in this line of the file.
  std::function<void(std::string_view name, const Attributes& attributes, std::size_t line)> open;
  /// A piece of text.
  std::function<void(std::string_view text)> text;
  /// The innermost element ends.
  std::function<void()> close;
};

/// What all readers share.
struct TextOptions {
  /// Such as "windows-1251". It needs `recode`. Empty: UTF-8, or for XML what it declares.
  std::string encoding{};
  /// Unset: detected. A space stands for any run of spaces and tabs.
  std::optional<char> separator{};
  /// Turns a path into bytes. open_maybe_gzip() unpacks them too.
  std::function<ByteSource(const std::string& path)> open = open_file;
  /// Parses GraphML and GEXF, which are refused without it. `name` is for its messages.
  /// See parse_with_expat().
  std::function<void(const ByteSource& source, const std::string& name, const XmlEvents& events)>
      parse_xml{};
  /// Turns bytes in `encoding` into UTF-8. See recode_with_iconv().
  std::function<ByteSource(ByteSource source, const std::string& name, const std::string& encoding)>
      recode{};
  /// See Ids.
  Ids ids = Ids::automatic;
  /// Tables that are read in place of the files of these names, be they edges, nodes, names or
  /// labels. `encoding` and `separator` do not touch them.
  std::map<std::string, MemoryTable> in_memory{};
  /// For each of these names, the files that are read as one table in its place. See parts_of().
  std::map<std::string, std::vector<std::string>> parts{};
};

/// A column by its header, or by its number from 1, and the type of the nodes in it.
struct NodeColumn {
  /// Its name, or a column with each row's type. Empty: "node", or what a node list says.
  std::string type{};
  std::string column{};  ///< Such as "userId" or "1".
};

/// A file of edges. With only a path, its header or its layout says what the columns are.
struct EdgeFile {
  std::string path;                   ///< "-" is standard input. See also parts_of().
  NodeColumn from{};                  ///< The sources.
  NodeColumn to{};                    ///< The targets.
  std::string time{};                 ///< A column or attribute, or "none". Empty: detected.
  std::string weight{};               ///< A column or attribute. Empty: detected, or 1.
  std::string relation{};             ///< The column or attribute so called, or else a name.
  std::string split{};                ///< Separates several ids in one field, such as "|".
  std::optional<bool> header{};       ///< Whether the first row is a header. Unset: detected.
  Format format = Format::automatic;  ///< See Format.
  std::string type{};                 ///< The node attribute that holds types. Empty: detected.
  std::string name{};  ///< The node attribute that holds display names. Empty: detected.
  std::string at{};    ///< One time for all its edges, such as "2019", in place of `time`.
  /// In place of `time`: the column or attribute with the first time at which each edge is there.
  std::string start{};
  std::string end{};      ///< The same for the last. An empty cell lasts to the last snapshot.
  std::string network{};  ///< In a Pajek project, by its name or number. Empty: the first.
};

/// A file with a row for each node.
struct NodeFile {
  std::string path;              ///< "-" is standard input.
  NodeColumn id{};               ///< Unset parts come from the header, or the first column.
  std::string name{};            ///< The column of display names. Empty: detected.
  std::optional<bool> header{};  ///< Whether the first row is a header. Unset: detected.
  std::string type{};            ///< The column of types, or else a name. It goes before `id.type`.
};

/// A table that says something about nodes, such as each customer's country and age. A node may
/// have several rows.
struct AttributeFile {
  std::string path;                       ///< "-" is standard input.
  NodeColumn id{};                        ///< As in NodeFile.
  std::vector<std::string> columns{};     ///< The attributes. Empty: all other columns.
  std::vector<std::string> categories{};  ///< Those whose numbers are codes, and have no mean.
  std::string split{};                    ///< Separates several values in one cell, such as "|".
  std::optional<bool> header{};           ///< As in NodeFile.
  std::string type{};                     ///< As in NodeFile.
};

/// What read_network() reads, and how.
struct ReadOptions {
  /// Files of edges. One file may stand here several times, and is still read once.
  std::vector<EdgeFile> tables{};
  /// Lists of nodes. They are kept even without edges, and give types to edges that have none.
  std::vector<NodeFile> nodes{};
  /// Lists of display names, which add no nodes.
  std::vector<NodeFile> names{};
  /// "auto", "each", "hour", "day", "week", "month", "quarter", "year", or a width: in seconds
  /// for dates and Unix times, and otherwise in the times' own unit.
  std::string snapshot = "auto";
  /// Leaves out timed edges before this time, and nodes that have no others.
  std::string since{};
  /// The same for edges after it. "2020" and "2020-12" include all of that year or month.
  std::string until{};
  /// The relations to read as directed, as for Network::select_relations(); "all" means all.
  std::vector<std::string> directed{};
  Untimed untimed = Untimed::error;                   ///< See Untimed.
  DateOrder date_order = DateOrder::automatic;        ///< See DateOrder.
  DecimalMark decimal = DecimalMark::automatic;       ///< See DecimalMark.
  TimeNumbers time_numbers = TimeNumbers::automatic;  ///< See TimeNumbers.
  TextOptions text{};                                 ///< See TextOptions.
  /// Ignores the direction that a file declares, and does not warn of it.
  bool undirected = false;
  /// As Options::threads. It never changes the network.
  int threads = 0;
  /// Drops nodes, as filter_by_degree() does. It is an Error if none is left.
  std::vector<MinDegree> min_degree{};
  /// Then counts each pair once per snapshot, as binarize() does.
  bool binary = false;
  /// Where days begin: "utc", an offset such as "-05:00", or "written" for the clock that each time
  /// shows. It moves only Unix times and those that are written with a zone.
  std::string time_zone = "utc";
  /// For a job that needs snapshots, such as track(). If no edge has a time, files whose names
  /// differ only in a number or a date get that as their time, as they do under any `snapshot` but
  /// "auto". If their names do not, an Error says how to give them.
  bool needs_times = false;
  /// Lets a negative weight mean opposition. Otherwise it is an Error, since −1 often stands for a
  /// missing value.
  bool signed_weights = false;
  /// Tables for Dataset::attributes. They add no nodes and no edges.
  std::vector<AttributeFile> describe{};

  /// @cond
  /// Where the first and the last snapshot of a network start, if it has any.
  struct Earlier {
    double first = std::numeric_limits<double>::infinity();
    double last = -first;
  };
  /// Set for a few more edges of that network. They need not have all its relations, signs or
  /// times, and how one is read does not depend on the times of the others.
  std::optional<Earlier> adds_to{};
  /// @endcond
};

namespace detail {

// Far above real use. Past them the input is most likely not what the user thinks it is.
inline constexpr std::size_t most_field_bytes = std::size_t{1} << 20;
inline constexpr std::size_t most_row_bytes = std::size_t{16} << 20;
inline constexpr std::size_t most_row_edges = 1'000'000;
inline constexpr std::size_t most_nesting = 100;
inline constexpr std::size_t most_unlisted_nodes = 10'000'000;
inline constexpr std::size_t most_types = 1000;
inline constexpr std::size_t most_relations = 100'000;

using Warnings = std::vector<std::string>;

}  // namespace detail
}  // namespace dhnet
