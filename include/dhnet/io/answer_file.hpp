#pragma once

#include <ostream>
#include <string>

#include "dhnet/detail/entry.hpp"
#include "dhnet/io/source.hpp"
#include "dhnet/io/write_file.hpp"
#include "dhnet/place/saved_answer.hpp"

namespace dhnet {

/// Writes the file of `dhnet detect --save`, which docs/newcomers.md describes.
DHNET_ENTRY void write_answer(std::ostream& out, const SavedAnswer& answer);

/// Reads that file. Throws Error, which calls it `name`, if it is something else, cut short,
/// damaged or from a later release.
DHNET_ENTRY SavedAnswer read_answer(const ByteSource& source, const std::string& name);

/// The ReadOptions::snapshot with which a saved answer was found. Empty for one without times, and
/// for any other file. `source` gives all its bytes again afterwards.
DHNET_ENTRY std::string saved_snapshot_unit(ByteSource& source);

/// write_answer() through write_file().
inline void save(const std::string& path, const SavedAnswer& answer) {
  write_file(path, [&](std::ostream& out) { write_answer(out, answer); });
}

/// read_answer() on a file.
inline SavedAnswer load(const std::string& path) {
  return read_answer(open_file(path), detail::input_name(path));
}

}  // namespace dhnet

#if !defined(DHNET_COMPILED) || defined(DHNET_COMPILE_READERS)
#include "dhnet/io/formats/answer_format.hpp"
#endif
