#pragma once

// read_network() for a split network.

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "dhnet/detail/stopwatch.hpp"
#include "dhnet/io/assemble/assemble.hpp"
#include "dhnet/io/assemble/checks.hpp"
#include "dhnet/mpi/read/align.hpp"
#include "dhnet/mpi/read/piece_reader.hpp"
#include "dhnet/mpi/share/refusals.hpp"
#include "dhnet/mpi/share/share.hpp"
#include "dhnet/mpi/share/share_degrees.hpp"

namespace dhnet::detail {

/// Those of all ranks, by file. What several say of one file counts once, whatever line they name.
inline Warnings pool_warnings(const std::map<std::size_t, Warnings>& own, Peers& peers) {
  std::string message;
  for (const auto& [file, warnings] : own) {
    for (const std::string& warning : warnings) pack(message, file, warning);
  }
  const Parcels<char> received = peers.gather(message);
  std::map<std::pair<std::size_t, std::string>, std::size_t> tellers;
  std::multimap<std::size_t, std::string> kept;
  for (std::size_t rank = 0; rank < peers.size(); ++rank) {
    for (std::span<const char> rest = received[rank]; !rest.empty();) {
      std::size_t file = 0;
      std::string warning;
      unpack(rest, file, warning);
      std::string gist = warning;
      if (const std::size_t line = gist.find(", line "); line != std::string::npos)
        gist.erase(line, gist.find_first_of(",:", line + 1) - line);
      if (tellers.try_emplace({file, gist}, rank).first->second == rank)
        kept.emplace(file, warning);
    }
  }
  Warnings all;
  for (auto& entry : kept) all.push_back(std::move(entry.second));
  return all;
}

/// Sends the names to their ranks. The collection's nodes then go by their index in the whole.
inline std::vector<Directory> number_nodes(Collection& collection) {
  std::vector<Directory> directories(collection.types.size());
  std::vector<std::vector<NodeId>> index_of;
  std::vector<NodeType> names;
  for (TypeId type = 0; type < directories.size(); ++type) {
    index_of.push_back(directories[type].enter(std::exchange(collection.types[type], {}),
                                               Numbering::by_appearance, collection.peers));
  }
  collection.types = numbered_types(directories);
  for (Stretch& stretch : collection.stretches) {
    const RelationKind& kind = collection.relations.kind(stretch.place.index);
    for (Edge& edge : stretch.edges)
      edge = {index_of[kind.source_type][edge.source], index_of[kind.target_type][edge.target]};
  }
  for (Directory& directory : directories) names.push_back(std::move(directory.own));
  warn_of_similar_names(names, collection);
  for (TypeId type = 0; type < directories.size(); ++type)
    directories[type].own = std::move(names[type]);
  return directories;
}

/// The new index of each node of each type, where those that have no edge on any rank go.
inline std::vector<std::vector<NodeId>> linked_indexes(const Network& own, Peers& peers) {
  std::vector<bool> here(own.node_count());
  mark_linked(own, here);
  std::vector<std::uint8_t> linked(here.begin(), here.end());
  peers.reduce_each(linked, Most());
  std::vector<std::vector<NodeId>> indexes(own.type_count());
  for (TypeId type = 0; type < own.type_count(); ++type) {
    NodeId next = 0;
    for (const std::uint8_t stays :
         std::span(linked).subspan(own.first_node(type), own.node_count(type)))
      indexes[type].push_back(stays != 0 ? next++ : unlabelled);
  }
  return indexes;
}

/// The share of a network whose ranks agree on all but the layers. With `only_linked`, nodes
/// without edges go, and so do the types and relations that this leaves without nodes.
inline Network finish_share(const Network& own, bool only_linked, std::vector<Directory>& names,
                            Peers& peers) {
  std::vector<TypeId> type_of = singletons(names.size());
  std::vector<std::vector<NodeId>> index_of;
  if (only_linked) {
    index_of = linked_indexes(own, peers);
    TypeId next = 0;
    for (TypeId type = 0; type < names.size(); ++type) {
      names[type].renumber(index_of[type]);
      type_of[type] = names[type].size > 0 ? next++ : unlabelled;
    }
    std::erase_if(names, [](const Directory& type) { return type.size == 0; });
  }
  std::vector<Relation> relations;
  for (const Relation& relation : own.relations()) {
    RelationKind kind = relation.kind();
    std::map<Snapshot, Layer> layers = changed_layers(relation, [&](Edge edge) {
      if (!only_linked) return edge;
      return Edge{index_of[kind.source_type][edge.source], index_of[kind.target_type][edge.target]};
    });
    kind.source_type = type_of[kind.source_type];
    kind.target_type = type_of[kind.target_type];
    if (kind.source_type != unlabelled && kind.target_type != unlabelled)
      relations.emplace_back(std::move(kind), pool_layers(std::move(layers), peers));
  }
  return {numbered_types(names), std::move(relations)};
}

/// Ranks divide files, so each part becomes a table of its own.
inline ReadOptions with_parts_as_tables(ReadOptions options) {
  for (const EdgeFile& file : std::exchange(options.tables, {})) {
    for (const std::string& part : parts_of(file.path, options.text))
      options.tables.emplace_back(file).path = part;
  }
  return options;
}

inline Share read_share(const ReadOptions& given, Peers& peers) {
  require_splittable(given);
  const ReadOptions options = with_parts_as_tables(given);
  const std::vector<FileTables> files = plan_reading(options);
  const Stopwatch watch;
  PieceReader reader(files, options, peers);
  reader.run();

  Collection collection{options, peers};
  for (const FileTables& tables : files)
    collection.table_names.insert(collection.table_names.end(), tables.size(), tables[0]->path);
  Aligner(reader.collection, collection).run();
  finish_files(files, collection);
  Share share{.data = {}, .names = number_nodes(collection)};
  warn_of_unrelated_tables(collection);
  warn_of_idle_zone(collection);
  Assembler assembler(collection);
  Dataset& data = share.data;
  data.network = assembler.with_all_nodes();
  data.network = finish_share(data.network, assembler.dropped, share.names, peers);
  data.timeline = std::move(assembler.timeline);
  data.edges = assembler.edges;
  warn_of_thin_snapshots<ShareDegrees>(data.network, collection.warnings, peers);
  reader.warnings[files.size()] = std::move(collection.warnings);
  data.warnings = pool_warnings(reader.warnings, peers);
  data.seconds = watch.seconds();
  return share;
}

}  // namespace dhnet::detail
