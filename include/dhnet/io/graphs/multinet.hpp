#pragma once

// The .mpx files of multinet. Headings such as #LAYERS declare what the rows under #ACTORS and
// #EDGES hold. A layer has no parallel edges, so a repeat only replaces the attributes.

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "dhnet/io/document/layers.hpp"
#include "dhnet/io/document/opening.hpp"

namespace dhnet::detail {

class MultinetParser {
 public:
  /// Comments in a table look like headings too, but are seldom in capitals.
  static bool recognizes(const Opening& file) {
    const std::string_view line = file.first_line("-");
    const std::string_view word = line.substr(0, line.find_first_of(" ,;\t"));
    const bool heading = is_among(section_in(line), sections);
    if (file.extension == "mpx")
      return heading || line.find_first_of(",;") != std::string_view::npos;
    return heading && is_among(word, "#TYPE #VERSION #LAYERS #ACTORS #ACTOR #EDGE");
  }

  static void parse(const Opening& file, Document& document) {
    MultinetParser(file, document).run();
  }

 private:
  static constexpr std::string_view sections =
      "version type typemultiplex typemultilayer layers actors vertices vertexes nodes edges "
      "actorattributes edgeattributes nodeattributes vertexattributes layerattributes";

  MultinetParser(const Opening& file, Document& document)
      : document_(document), lines_(file.source, document), edges_(document) {
    // Only the rows of edges are sure to have several fields.
    const std::size_t edges = file.start.rfind("\n#");
    const char found = detect_separator(
        std::string_view(file.start).substr(edges == std::string::npos ? 0 : edges + 1));
    separator_ = document.options.separator.value_or(found == blanks ? ',' : found);
  }

  static std::string section_in(std::string_view line) {
    return line.starts_with('#') ? keyword(line) : "";
  }

  void run() {
    while (lines_.next()) {
      const std::string_view text = lines_.text();
      if (text.empty() || text.starts_with("--")) continue;
      const std::string section = section_in(text);
      if (is_among(section, sections)) {
        begin(section);
      } else if (text[0] == '#' && text.find(separator_) == std::string_view::npos) {
        lines_.refuse("there is no multinet section ", quote(text));
      } else if (const Words words = lines_.words(separator_); !words.empty()) {
        read(words);
      }
    }
    edges_.finish();
    document_.drop_repeated_edges();
  }

  void begin(const std::string& section) {
    section_ = section.starts_with("type") ? "type" : section;
    if (section == "typemultilayer") multilayer_ = true;
    const bool late =
        section_ == "actorattributes"
            ? !document_.nodes.list.empty()
            : is_among(section_, "type layers edgeattributes") && !document_.edges.list.empty();
    if (late) lines_.refuse(quote(lines_.text()), " must come before the rows that it describes");
  }

  void read(Words words) {
    if (section_ == "edges") {
      read_edge(words);
    } else if (section_ == "type") {
      multilayer_ = keyword(words[0]) == "multilayer";
    } else if (section_ == "layers") {
      read_layer(words);
    } else if (section_ == "actorattributes") {
      actor_attributes_.emplace_back(words[0]);
    } else if (section_ == "edgeattributes") {
      if (words.size() < 2) lines_.refuse("an attribute needs a name and a type");
      // Before the name stands nothing, a layer, or two layers.
      if (words.size() < 4 || words[0] == words[1])
        edge_attributes_[std::string(words.size() > 2 ? words[0] : "")].emplace_back(
            words[words.size() - 2]);
      weighted_ = weighted_ || keyword(words[words.size() - 2]) == "weight";
    } else if (section_ == "actors") {
      document_.add_node(words[0], lines_.number(),
                         values(document_.nodes, actor_attributes_, words.subspan(1)));
    } else if (is_among(section_, "vertices vertexes nodes") && !words[0].empty()) {
      document_.keys.intern(words[0]);
    }
  }

  /// A second layer stands before the direction in a multilayer network.
  void read_layer(Words words) {
    const auto is_property = [](std::string_view word) {
      return is_among(keyword(word), "directed undirected loops noloops");
    };
    const auto first = std::find_if(words.begin() + 1, words.end(), is_property);
    if (first == words.end() && words.size() > (multilayer_ ? 2U : 1U))
      lines_.refuse("a layer needs DIRECTED or UNDIRECTED after its name");
    if (first[-1] != words[0]) return;
    directions_[std::string(words[0])] = arc_if(std::any_of(
        first, words.end(), [](std::string_view word) { return keyword(word) == "directed"; }));
  }

  Document::Attributes values(Document::Items& items, const Cells& names, Words words) {
    if (words.size() > names.size())
      lines_.refuse("the row has ", count_of(words.size(), "value"),
                    ", but attributes are declared for ", names.size());
    Document::Attributes attributes;
    for (std::size_t at = 0; at < words.size(); ++at) {
      if (!words[at].empty() && words[at] != "NA")
        attributes.push_back(
            document_.attribute(items, keyword(names[at]) == "weight" ? "weight" : names[at],
                                words[at], lines_.number()));
    }
    return attributes;
  }

  void read_edge(Words words) {
    const std::size_t count = multilayer_ ? 4 : 3;
    if (words.size() < count)
      lines_.refuse("an edge needs ",
                    multilayer_ ? "an actor and a layer for each end" : "two actors and a layer");
    const LayeredEdges::End source{words[0], words[multilayer_ ? 1 : 2]};
    const LayeredEdges::End target{words[multilayer_ ? 2 : 1], words[count - 1]};
    if (source.layer != target.layer) return edges_.add(source, target, lines_.number(), "1");
    const std::string layer(source.layer);
    // The attributes of its own layer come before those of all layers.
    Cells names = edge_attributes_[layer];
    names.insert(names.end(), edge_attributes_[""].begin(), edge_attributes_[""].end());
    Document::Attributes attributes = values(document_.edges, names, words.subspan(count));
    const bool lacks_weight = std::none_of(names.begin(), names.end(), [](const std::string& name) {
      return keyword(name) == "weight";
    });
    if (weighted_ && lacks_weight)
      attributes.push_back(document_.attribute(document_.edges, "weight", "1", lines_.number()));
    edges_.add(source, target, lines_.number(), attributes,
               directions_.try_emplace(layer, Direction::edge).first->second);
  }

  Document& document_;
  Lines lines_;
  LayeredEdges edges_;
  char separator_ = ',';
  std::string section_ = "edges";
  bool multilayer_ = false;
  bool weighted_ = false;  // Whether any layer has weights.
  std::map<std::string, Direction> directions_;
  Cells actor_attributes_;
  /// By layer. Those of all layers stand under the empty name.
  std::map<std::string, Cells> edge_attributes_;
};

}  // namespace dhnet::detail
