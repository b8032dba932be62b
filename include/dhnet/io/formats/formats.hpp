#pragma once

// The formats that are parsed into a Document. A new one is a file in graphs/ and a line here.

#include <algorithm>
#include <array>

#include "dhnet/io/graphs/gexf.hpp"
#include "dhnet/io/graphs/gml.hpp"
#include "dhnet/io/graphs/graphml.hpp"
#include "dhnet/io/graphs/metis.hpp"
#include "dhnet/io/graphs/multinet.hpp"
#include "dhnet/io/graphs/multiplex.hpp"
#include "dhnet/io/graphs/muxviz.hpp"
#include "dhnet/io/graphs/networkx.hpp"
#include "dhnet/io/graphs/pajek.hpp"
#include "dhnet/io/graphs/sif.hpp"
#include "dhnet/io/tables/matrix_csv.hpp"

namespace dhnet::detail {

struct DocumentFormat {
  Format format;
  bool (*recognizes)(const Opening&);
  void (*parse)(const Opening&, Document&);
  /// Whether its nodes have attributes, so that it can hold labels.
  bool has_node_attributes = false;
  /// How the file was read, where recognizing it is a guess that the user should hear of.
  const char* guess = nullptr;
};

/// Those that are surest to be recognized come first.
inline constexpr std::array document_formats{
    DocumentFormat{Format::graphml, GraphmlParser::recognizes, GraphmlParser::parse, true},
    DocumentFormat{Format::gexf, GexfParser::recognizes, GexfParser::parse, true},
    DocumentFormat{Format::pajek, PajekParser::recognizes, PajekParser::parse, true},
    DocumentFormat{Format::infomap, PajekParser::is_infomap, PajekParser::parse_infomap, true},
    DocumentFormat{Format::gml, GmlParser::recognizes, GmlParser::parse, true},
    DocumentFormat{Format::multinet, MultinetParser::recognizes, MultinetParser::parse, true},
    DocumentFormat{Format::edgelist, NetworkxParser::recognizes, NetworkxParser::parse},
    DocumentFormat{Format::sif, NeighbourListParser::is_sif, NeighbourListParser::parse_sif},
    DocumentFormat{Format::adjlist, NeighbourListParser::is_adjlist,
                   NeighbourListParser::parse_adjlist},
    DocumentFormat{Format::metis, MetisParser::recognizes, MetisParser::parse},
    DocumentFormat{Format::adjacency, MatrixCsvParser::is_adjacency,
                   MatrixCsvParser::parse_adjacency},
    DocumentFormat{Format::incidence, MatrixCsvParser::is_incidence,
                   MatrixCsvParser::parse_incidence, false,
                   "a matrix whose rows and columns are two types; --format incidence confirms it, "
                   "and --format adjacency or table says otherwise"},
    DocumentFormat{Format::multiplex, MultiplexParser::recognizes, MultiplexParser::parse, false,
                   "layer, source, target, weight; --format multiplex confirms it, and --format "
                   "table says otherwise"},
    DocumentFormat{Format::muxviz, MuxvizParser::recognizes, MuxvizParser::parse, false,
                   "node, layer, node, layer, weight; --format muxviz confirms it, and --format "
                   "table says otherwise"},
};

/// The format that was asked for or is recognized, or null if it is none of these.
inline const DocumentFormat* find_document_format(const Opening& file, Format wanted) {
  for (const DocumentFormat& format : document_formats) {
    if (wanted == Format::automatic ? format.recognizes(file) : wanted == format.format)
      return &format;
  }
  return nullptr;
}

}  // namespace dhnet::detail
