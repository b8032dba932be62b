#pragma once

// Label files: which column or attribute holds the communities.

#include <array>
#include <set>
#include <string>

#include "dhnet/io/collect/label_rows.hpp"
#include "dhnet/io/formats/answer_format.hpp"
#include "dhnet/io/formats/formats.hpp"
#include "dhnet/io/read_labels.hpp"
#include "dhnet/io/tables/node_reader.hpp"

namespace dhnet {
namespace detail {

inline constexpr std::string_view community_words =
    "community cluster modularityclass class group truth membership";

/// "label" means a community in some files and a display name in others, where each is different.
inline std::size_t community_column(const Table& table, const LabelLayout& layout) {
  const std::size_t column = unique_column(table, concat(community_words, " label"));
  const auto is_names = [&](std::size_t at) {
    const auto cells = table.cells(at);
    return cells.size() > 2 && std::set(cells.begin(), cells.end()).size() * 10 > cells.size() * 9;
  };
  const Cells& header = table.header();
  if (column != no_column && (keyword(header[column]) != "label" || !is_names(column)))
    return column;
  std::vector<std::size_t> others;
  for (std::size_t at = index_columns(header); at < table.width(); ++at) {
    if (at != column && at != layout.type && at != layout.node && at != layout.time &&
        !is_among(keyword(header[at]), "name stability"))
      others.push_back(at);
  }
  const std::string cure = concat("name the column as in '", table.name(), ",community=COLUMN'");
  if (others.size() > 1)
    table.refuse_layout("cannot tell which of ", quote_all(header), " holds the communities; ",
                        cure);
  if (column == no_column) return others.empty() ? no_column : others[0];
  table.warn(others.empty()
                 ? concat("nearly all values of ", quote(header[column]),
                          " differ, as names do, but they were read as communities")
                 : concat(quote(header[column]), " holds names, so ", quote(header[others[0]]),
                          " was read as the community; otherwise ", cure));
  return others.empty() ? column : others[0];
}

inline LabelLayout start_label_table(Table& table, const std::string& wanted) {
  const std::string label_words =
      wanted.empty() ? concat(community_words, " label") : keyword(wanted);
  const auto is_header = [&](const Cells& cells) {
    return find_column(cells, node_words) != no_column &&
           (find_column(cells, label_words) != no_column ||
            (cells.size() > 2 && find_column(cells, "id") != no_column));
  };
  const bool known = table.start_at_header(is_header);
  if (!known) {
    const Sample& sample = table.sample();
    const std::size_t row = sample.first_row();
    table.start_at(row, row < sample.rows.size() &&
                            find_column(sample.rows[row].cells,
                                        concat(type_words, ' ', label_words)) != no_column);
  }
  if (is_stored_labels(table)) table.keep_quoted_padding();
  LabelLayout layout{unique_column(table, type_words), unique_column(table, node_words), no_column,
                     find_column(table.header(), concat("snapshot ", time_words))};
  if (layout.type == 0) table.forbid_leading_hash();
  if (!wanted.empty()) {
    layout.label = referenced_column(table, wanted);
  } else {
    layout.label = known ? community_column(table, layout) : unique_column(table, label_words);
  }
  if (layout.label == layout.type && known && !wanted.empty()) layout.type = no_column;
  if (known && layout.label != no_column) return layout;
  if (table.width() == 3 && is_unnamed(table) && wanted.empty()) layout.type = 0;
  const std::size_t first = layout.type == 0 ? 1 : 0;
  if (known || (table.width() != first + 2 && wanted.empty()) ||
      (layout.type != 0 && layout.type != no_column) || layout.label <= first)
    table.refuse_layout("a label file needs the columns type, node and community");
  return {layout.type, first, wanted.empty() ? first + 1 : layout.label};
}

/// Rows that repeat a node are its communities, though they may be its history or a slip.
inline void take_overlap(const Table& table, const LabelLayout& layout, const LabelRows& rows,
                         NodeId nodes, const LabelOptions& options, LabelFile& file) {
  Affiliations all = rows.affiliations();
  file.labels.assign(nodes, unlabelled);
  bool repeats = false;
  for (const Affiliation& row : all) {
    Community& label = file.labels[row.node];
    if (label == unlabelled) label = row.community;
    repeats = repeats || label != row.community;
  }
  if (!repeats) return;
  file.overlap = std::move(all);
  const Cells& header = table.header();
  // As write_overlap() leaves it, each node's own community comes first.
  const std::size_t strength = find_column(header, "strength");
  if (strength != no_column && !rows.scatters_nodes()) return;
  if (options.needed == LabelOptions::Needed::all)
    table.warn("some nodes have several communities, and Q counts each in that of its first row");
  for (std::size_t at = index_columns(header); at < header.size(); ++at) {
    if (at == layout.type || at == layout.node || at == layout.label || at == strength ||
        keyword(header[at]) == "name")
      continue;
    return table.warn(
        concat("nodes with several rows were read as being in several communities at once; if ",
               quote(header[at]), " holds times, call it snapshot"));
  }
}

inline void read_label_table(Table& table, const Network& network, const LabelOptions& options,
                             LabelFile& file) {
  const LabelLayout layout = start_label_table(table, options.column);
  LabelRows rows(table, network, layout);
  table.for_each_row({layout.node, layout.label, layout.type, layout.time},
                     [&](Row row) { rows.add(row); });
  rows.finish(options.skip_noise);
  file.unknown = rows.unknown.count;
  // A column of years may just describe the nodes, but then each has one row.
  if (options.timeline != nullptr && layout.time != no_column &&
      (keyword(table.header()[layout.time]) == "snapshot" || rows.repeats_nodes())) {
    file.history = rows.history(*options.timeline);
  } else if (options.overlapping) {
    take_overlap(table, layout, rows, network.node_count(), options, file);
  } else {
    file.labels = rows.labels();
  }
}

inline void read_label_attribute(Document& document, const Network& network,
                                 const LabelOptions& options, LabelFile& file) {
  const DocumentNodes nodes(document, {});
  const AttributeColumn labels(document, document.nodes, options.column,
                               concat(community_words, ' ', keyword(document.own_labels)));
  if (!labels) {
    fail(document.name(), ": cannot tell which of the node attributes ",
         quote_all(AttributeColumn::names_of(document.nodes)),
         " holds the communities; name it as in '", document.name(), ",community=NAME'");
  }
  document.name_fields({});
  LabelRows rows(document, network,
                 {nodes.typed() && network.type_count() > 1 ? 0 : no_column, 1, 2});
  for (std::size_t item = 0; item < document.nodes.list.size(); ++item) {
    const Document::Item& node = document.nodes.list[item];
    const std::array<std::string_view, 3> fields{
        nodes.type(node.source).empty() ? default_type : nodes.type(node.source),
        nodes.id(node.source), labels[item]};
    rows.add({fields.data(), node.line});
  }
  rows.finish(options.skip_noise);
  file.unknown = rows.unknown.count;
  file.labels = rows.labels();
}

inline LabelFile labels_for(const SavedAnswer& answer, const Network& network) {
  LabelFile file{carry_labels(answer.nodes(), answer.labels(), network), answer.labels().size()};
  for (const Community label : file.labels)
    file.unknown -= static_cast<std::size_t>(label != unlabelled && file.unknown > 0);
  if (file.unknown > 0)
    file.warnings.push_back(
        concat("the network lacks ", count_of(file.unknown, "node"), " of the saved answer"));
  return file;
}

inline void read_label_file(const std::string& path, const Network& network,
                            const TextOptions& text, const LabelOptions& options, LabelFile& file) {
  const Opening opening(path, text);
  if (opening.start.starts_with(answer_mark)) {
    file = labels_for(read_answer(opening.source, input_name(path)), network);
    return;
  }
  const DocumentFormat* format = find_document_format(opening, Format::automatic);
  if (format == nullptr || !format->has_node_attributes) {
    TextTable table(opening.source, path, text, file.warnings);
    return read_label_table(table, network, options, file);
  }
  Document document(path, text, file.warnings);
  document.network = options.network;
  format->parse(opening, document);
  read_label_attribute(document, network, options, file);
}

/// dhnet writes labels in UTF-8, so those that are that must not be recoded as the edges are.
inline TextOptions label_text_options(const std::string& path, TextOptions text) {
  if (!is_recoded(text)) return text;
  std::string bytes;
  for (const ByteSource source = text.open(path); read_more(source, bytes, 1 << 20);) {
  }
  if (valid_utf8(bytes) == bytes.size() && bytes.find('\0') == std::string::npos)
    text.encoding = "utf-8";
  text.open = [bytes = std::move(bytes)](const std::string&) { return open_text(bytes); };
  return text;
}

inline void require_labels(const LabelFile& file, const std::string& name, const Network& network,
                           const LabelOptions& options) {
  using Needed = LabelOptions::Needed;
  if (network.node_count() == 0) return;
  Labels any = file.labels;
  any.resize(network.node_count(), unlabelled);
  for (const Membership& entry : file.history) any[entry.node] = entry.community;
  if (options.needed != Needed::none &&
      std::count(any.begin(), any.end(), unlabelled) == std::ssize(any))
    fail(name, " labels no node of the network");
  if (options.fixed && file.unknown > 2 * any.size())
    fail(name, " labels ", file.unknown, " nodes beyond the ", any.size(),
         " of this network, which is too small a piece to tell what chance would do. To place "
         "newcomers, save the answer with detect --save, and use assign; otherwise give all the "
         "edges, or only the labels of these nodes");
  const auto gap = static_cast<NodeId>(std::find(any.begin(), any.end(), unlabelled) - any.begin());
  if (options.needed == Needed::all && gap < any.size())
    fail(name, ": every node needs a label, but ", network.type_name(network.type_of(gap)), ' ',
         quote(network.node_name(gap)), " has none");
}

}  // namespace detail

DHNET_ENTRY LabelFile read_labels(const std::string& path, const Network& network,
                                  const TextOptions& options, const LabelOptions& label_options) {
  LabelFile file;
  if (options.in_memory.contains(path)) {
    detail::TypedTable table(path, options, file.warnings);
    detail::read_label_table(table, network, label_options, file);
  } else {
    detail::read_label_file(path, network, detail::label_text_options(path, options), label_options,
                            file);
  }
  detail::require_labels(file, detail::input_name(path), network, label_options);
  return file;
}

}  // namespace dhnet
