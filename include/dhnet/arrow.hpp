#pragma once

/// \file
/// Reading the tables of DuckDB, Polars or Arrow itself, by Arrow's C stream interface. That needs
/// no library.

#include <memory>

#include "dhnet/io/memory/arrow_stream.hpp"
#include "dhnet/io/memory_table.hpp"

namespace dhnet {

/// A table for TextOptions::in_memory that takes the stream over, and releases it. It is read batch
/// by batch, and only once, though it may feed several of ReadOptions::tables.
inline MemoryTable arrow_table(ArrowArrayStream& stream) {
  const auto kept = std::make_shared<detail::ArrowOwned<ArrowArrayStream>>();
  kept->take(stream);
  return {.open = [kept](const std::string& name) -> MemoryTable::Batches {
    return
        [own = std::make_shared<detail::ArrowStream>(*kept, name, nullptr)] { return own->next(); };
  }};
}

}  // namespace dhnet
