#pragma once

// Files that people give in place of a table. Some are text, and could pass for one.

#include <string>
#include <string_view>

#include "dhnet/detail/fail.hpp"

namespace dhnet::detail {

/// Ids such as {7} and [a] begin with a bracket too.
inline bool begins_as_json(std::string_view start) {
  const std::size_t next = start.find_first_not_of(" \t\r\n", 1);
  if (next == std::string_view::npos) return false;
  return start[0] == '{' ? start[next] == '"'
                         : start[0] == '[' && (start[next] == '{' || start[next] == '[');
}

/// Tagged records, as bibliographies export them: Web of Science, RIS, PubMed and BibTeX.
inline bool begins_as_records(std::string_view start) {
  const std::string line = fold_case(start.substr(0, start.find_first_of("{\r\n")));
  return (start.starts_with("FN ") && start.find("VR 1.0") != std::string_view::npos) ||
         start.starts_with("TY  - ") || start.starts_with("PMID- ") ||
         (is_among(line, "@article @inproceedings @book @incollection @misc @conference") &&
          start.substr(line.size()).starts_with('{'));
}

inline void refuse_foreign(std::string_view start, const std::string& name) {
  // The first page of a Parquet file begins with the byte 0x15.
  if (start.starts_with("PAR1\x15"))
    fail(name, " is a Parquet file. Python's dhnet reads those; for the command, pipe it in as CSV",
         ", as in: duckdb -csv -c \"FROM '", name, "'\" | dhnet detect -");
  if (start.starts_with({"ARROW1\0", 7}))
    fail(name, " is an Arrow file; export it as CSV, or give Python's dhnet its table");
  start.remove_prefix(std::min(start.find_first_not_of("\xEF\xBB\xBF \t\r\n"), start.size()));
  if (begins_as_json(start))
    fail(name, " is JSON, and no table; export it as CSV, or give Python's dhnet its graph, as ",
         "networkx.node_link_graph makes it");
  if (start.starts_with("<?xml") || start.starts_with("<!DOCTYPE"))
    fail(name, " is a web page or XML that is neither GraphML nor GEXF; export it as CSV");
  if (begins_as_records(start))
    fail(name, " is a bibliography in tagged lines, and no table; export it as CSV or with tabs");
}

}  // namespace dhnet::detail
