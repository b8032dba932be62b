#pragma once

// Pajek's files, and Infomap's, which begin alike. A project holds several networks, of which one
// is read, beside partitions and vectors. Those that fit it become attributes of its nodes.

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "dhnet/io/document/opening.hpp"
#include "dhnet/io/graphs/infomap.hpp"
#include "dhnet/io/graphs/pajek_links.hpp"

namespace dhnet::detail {

class PajekParser {
 public:
  static bool recognizes(const Opening& file) {
    const std::string section = section_in(file.first_line("%#"));
    return is_among(section, "vertices network") || is_among(section, other_parts);
  }

  static bool is_infomap(const Opening& file) {
    const std::string section = section_in(file.first_line("#"));
    return InfomapLinks::owns(section) || is_among(section, "edges arcs");
  }

  static void parse(const Opening& file, Document& document) {
    PajekParser(file, document, false).run();
  }
  static void parse_infomap(const Opening& file, Document& document) {
    PajekParser(file, document, true).run();
  }

 private:
  static constexpr std::string_view other_parts = "partition vector permutation cluster hierarchy";

  /// Where the lines at hand belong.
  enum class Part { links, vertices, values, other_network, other };

  /// A partition or a vector.
  struct Values {
    std::string name;
    bool is_partition;
    std::vector<std::string> cells{};
  };

  PajekParser(const Opening& file, Document& document, bool infomap)
      : document_(document),
        lines_(file.source, document),
        vertices_(document, lines_),
        pajek_(document, lines_, vertices_) {
    if (infomap) infomap_.emplace(document, lines_, vertices_);
  }

  /// In lower case and without the star. Nothing for any other line.
  static std::string section_in(std::string_view line) {
    return line.starts_with('*') ? fold_case(line.substr(1, line.find_first_of(" \t") - 1)) : "";
  }

  /// Without a comment at the end of the line. In Pajek, #1 may be a name and #FF0000 a colour.
  Words words() {
    const Words all = lines_.words();
    const auto is_mark = [&](std::string_view word) {
      return word.starts_with('#') && (word.size() == 1 || infomap_);
    };
    const bool named = part_ == Part::vertices && all.size() > 1 && is_digit(lines_.text()[0]);
    const Words later = all.subspan(named ? 2 : 1);
    return {all.begin(), std::find_if(later.begin(), later.end(), is_mark)};
  }

  void run() {
    document_.declares_nodes = document_.labels_are_ids = true;
    while (lines_.next()) {
      const std::string_view text = lines_.text();
      if (text.empty() || text[0] == '%' || text[0] == '#') continue;
      if (text[0] == '*') {
        begin_section(section_in(text));
      } else if (part_ == Part::vertices) {
        vertices_.read(words());
      } else if (part_ == Part::links) {
        infomap_ ? infomap_->read(words()) : pajek_.read(words());
      } else if (part_ == Part::values) {
        for (const std::string_view cell : lines_.words()) values_.back().cells.emplace_back(cell);
      }
    }
    pajek_.end_section();
    report_choice();
    infomap_ ? infomap_->finish() : add_nodes();
  }

  void begin_section(const std::string& section) {
    pajek_.end_section();
    std::string_view name = trim(
        lines_.text().substr(std::min(lines_.text().find_first_of(" \t"), lines_.text().size())));
    if (name.size() > 1 && name.front() == '"' && name.back() == '"')
      name = name.substr(1, name.size() - 2);
    // Each part of a project has one *Vertices of its own.
    if (section == "network" || (section == "vertices" && !awaits_vertices_))
      begin_network(section == "network" ? name : "");
    if (is_among(section, other_parts)) {
      part_ = is_among(section, "partition vector") ? Part::values : Part::other;
      if (part_ == Part::values)
        values_.push_back({stem_of(name.empty() ? section : name), section == "partition"});
    }
    awaits_vertices_ = section == "network" || is_among(section, other_parts);
    if (awaits_vertices_ || part_ == Part::other_network) return;
    if (part_ == Part::values || part_ == Part::other) {
      if (section == "vertices") return;
      // Links may go on after a partition.
      if (networks_.size() != chosen_) {
        part_ = Part::other_network;
        return;
      }
    }
    part_ = section == "vertices" ? Part::vertices : Part::links;
    if (part_ == Part::vertices) return vertices_.begin(words());
    // Only Infomap lets vertices go uncounted.
    const bool uncounted = !vertices_.size && !vertices_.listed.empty();
    if ((InfomapLinks::owns(section) || uncounted) && !infomap_)
      infomap_.emplace(document_, lines_, vertices_);
    infomap_ ? infomap_->begin(section, words()) : pajek_.begin(section, words());
  }

  void begin_network(std::string_view name) {
    networks_.push_back(name.empty() ? concat(networks_.size() + 1) : std::string(name));
    const std::string wanted = fold_case(document_.network);
    if (chosen_ == 0 && (wanted.empty() || wanted == concat(networks_.size()) ||
                         wanted == fold_case(name) || wanted == fold_case(stem_of(name))))
      chosen_ = networks_.size();
    part_ = chosen_ == networks_.size() ? Part::links : Part::other_network;
  }

  /// Pajek names each part after the file that it came from.
  static std::string stem_of(std::string_view name) {
    for (const char* extension : {".clu", ".vec", ".net"}) {
      const std::size_t dot = name.rfind(extension);
      if (dot != std::string_view::npos && dot > 0) {
        name = name.substr(0, dot);
        return std::string(name.substr(name.find_last_of("/\\") + 1));
      }
    }
    return std::string(name);
  }

  void report_choice() const {
    if (chosen_ == 0 && !document_.network.empty())
      fail(document_.name(), " has no network ", quote(document_.network), "; its networks are ",
           quote_all(networks_));
    if (networks_.size() > 1 && document_.network.empty())
      document_.warn(
          concat("of the networks ", quote_all(networks_),
                 ", the first was read; choose one by its name or number, as in --table '",
                 document_.name(), ",network=2'"));
  }

  void add_nodes() {
    if (!vertices_.size) lines_.refuse("a Pajek file needs *Vertices and their number");
    const std::size_t size = *vertices_.size;
    for (const auto& [number, vertex] : vertices_.listed) {
      if (number < 1 || number > size)
        document_.refuse(vertex.line, no_column, "a vertex must be from 1 to ", size, ", got ",
                         quote(concat(number)), "; --format infomap takes any numbers");
    }
    require_declared_size(document_, size, vertices_.listed.size() + document_.keys.size());
    std::erase_if(values_, [&](const Values& own) { return own.cells.size() != size; });
    if (std::count_if(values_.begin(), values_.end(), std::mem_fn(&Values::is_partition)) == 1)
      document_.own_labels =
          std::find_if(values_.begin(), values_.end(), std::mem_fn(&Values::is_partition))->name;
    for (std::size_t number = 1; number <= size; ++number) {
      Document::Attributes more;
      for (const Values& own : values_) {
        // Pajek writes these for a value that is not known.
        if (!is_among(own.cells[number - 1], "9999998 999999998"))
          more.push_back(document_.attribute(document_.nodes, own.name, own.cells[number - 1], 1));
      }
      vertices_.add(number,
                    vertices_.rows > 0 ? std::optional(number <= vertices_.rows) : std::nullopt,
                    more);
    }
  }

  Document& document_;
  Lines lines_;
  PajekVertices vertices_;
  PajekLinks pajek_;
  std::optional<InfomapLinks> infomap_;
  Part part_ = Part::links;
  bool awaits_vertices_ = false;
  std::vector<std::string> networks_;
  std::size_t chosen_ = 0;  // From 1.
  std::vector<Values> values_;
};

}  // namespace dhnet::detail
