#pragma once

// The columns that Python supplies, as the cells of a table in memory.

#include <cmath>
#include <dhnet/detail/machine/parallel.hpp>
#include <dhnet/detail/name_table.hpp>
#include <unordered_map>

#include "arrays.hpp"
#include "task.hpp"

namespace native {

/// So many distinct texts cost next to nothing to keep track of.
inline constexpr std::size_t few = 1000;

inline void supply_numbers(Task& task, const py::buffer& array, bool reals) {
  const py::buffer_info& held = task.hold(array);
  if (reals) return task.channel().supply({view<double>(held)});
  task.channel().supply({view<std::int64_t>(held)});
}

inline void supply_times(Task& task, const py::buffer& ticks, std::int64_t per_second,
                         bool calendar, int months, int days, bool utc) {
  task.channel().supply({dhnet::MemoryTable::Times{view<std::int64_t>(task.hold(ticks)), per_second,
                                                   calendar, months, days, utc}});
}

inline void supply_coded(Task& task, const py::buffer& codes, std::vector<std::string> texts) {
  const auto& kept = task.channel().kept.emplace_back().texts = std::move(texts);
  task.channel().supply(
      {dhnet::MemoryTable::Coded{view<std::int32_t>(task.hold(codes)), kept, true}});
}

inline void supply_lists(Task& task,
                         const std::vector<std::optional<std::vector<std::string>>>& lists,
                         bool integers) {
  Channel::Kept& kept = task.channel().kept.emplace_back();
  kept.texts.reserve(lists.size());
  kept.views.resize(lists.size());
  for (std::size_t row = 0; row < lists.size(); ++row) {
    if (!lists[row]) continue;
    std::string& joined = kept.texts.emplace_back();
    for (const std::string& item : *lists[row])
      joined.append(joined.empty() ? "" : dhnet::MemoryTable::Lists::separator).append(item);
    kept.views[row] = joined;
  }
  task.channel().supply({.cells = dhnet::MemoryTable::Lists{kept.views}, .integers = integers});
}

/// Takes what __arrow_c_stream__() returns.
inline void supply_stream(Task& task, const py::capsule& capsule) {
  void* const given = PyCapsule_GetPointer(capsule.ptr(), "arrow_array_stream");
  if (given == nullptr) throw py::error_already_set();
  const auto stream = std::make_shared<dhnet::detail::ArrowOwned<ArrowArrayStream>>();
  stream->take(*static_cast<ArrowArrayStream*>(given));
  task.channel().supply({.stream = stream});
}

inline py::object zoned_times(const Task& task) {
  const std::optional<Channel::Zoned>& zoned = task.channel().zoned;
  return zoned ? py::object(py::make_tuple(zoned->zone, zoned->per_second, to_array(zoned->ticks)))
               : py::none();
}

/// The text of an ASCII string, and a view of nothing for None or NaN. It only reads the object, so
/// any thread may call it while one holds the GIL for it.
inline std::optional<std::string_view> simple_text(PyObject* object) {
  if (PyUnicode_Check(object) && PyUnicode_IS_COMPACT_ASCII(object))
    return std::string_view(static_cast<const char*>(PyUnicode_DATA(object)),
                            static_cast<std::size_t>(PyUnicode_GET_LENGTH(object)));
  if (object == Py_None || (PyFloat_CheckExact(object) && std::isnan(PyFloat_AS_DOUBLE(object))))
    return std::string_view();
  return std::nullopt;
}

/// The same for any string, in UTF-8. Throws for other objects.
inline std::string_view text_of(PyObject* object) {
  if (const auto simple = simple_text(object)) return *simple;
  Py_ssize_t size = 0;
  const char* text = PyUnicode_AsUTF8AndSize(object, &size);
  if (text == nullptr) throw py::error_already_set();
  return {text, static_cast<std::size_t>(size)};
}

/// Columns of types hold a few objects over and over. Returns false where there are more.
inline bool code_few(std::span<PyObject* const> objects, Channel::Kept& kept) {
  std::unordered_map<PyObject*, std::int32_t> by_object;
  dhnet::detail::NameTable by_text;
  kept.codes.resize(objects.size());
  for (std::size_t row = 0; row < objects.size(); ++row) {
    if (row > 0 && objects[row] == objects[row - 1]) {
      kept.codes[row] = kept.codes[row - 1];
      continue;
    }
    const auto [entry, added] = by_object.try_emplace(objects[row], -1);
    if (by_object.size() > few || PyLong_CheckExact(objects[row])) return false;
    if (const std::string_view text = added ? text_of(objects[row]) : std::string_view();
        text.data() != nullptr)
      entry->second = static_cast<std::int32_t>(by_text.intern(text));
    kept.codes[row] = entry->second;
  }
  for (std::uint32_t code = 0; code < by_text.size(); ++code)
    kept.texts.emplace_back(by_text[code]);
  return true;
}

/// Copies texts into blocks that stay in place, and notes what kinds of object they were.
struct Copier {
  std::vector<dhnet::detail::Buffer<char>> blocks{};
  std::span<char> room{};
  /// The rows that only the thread with the GIL can copy.
  std::vector<std::size_t> left{};
  bool strings = false;
  bool integers = false;
  bool spelled_integers = false;

  std::string_view copy(std::string_view text) {
    constexpr std::size_t block_bytes = 4 << 20;
    if (text.data() == nullptr) return text;
    if (room.size() <= text.size()) room = blocks.emplace_back(text.size() + block_bytes);
    const std::string_view own(room.data(), text.copy(room.data(), text.size()));
    room = room.subspan(text.size());
    return own;
  }

  /// As simple_text(), but integers too.
  std::optional<std::string_view> copy_simple(PyObject* object) {
    if (const auto text = simple_text(object)) {
      strings = strings || text->data() != nullptr;
      spelled_integers =
          spelled_integers || (!text->empty() && text->front() <= '9' &&
                               dhnet::detail::parse<std::int64_t>(dhnet::detail::trim(*text)));
      return copy(*text);
    }
    int overflow = PyLong_CheckExact(object) ? 0 : 1;
    const long long number = overflow == 0 ? PyLong_AsLongLongAndOverflow(object, &overflow) : 0;
    if (overflow != 0) return std::nullopt;
    integers = true;
    std::array<char, 24> digits{};
    return copy(
        {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr});
  }
};

struct Copied {
  std::span<const std::string_view> views;
  bool only_strings;
};

/// Copies, since another thread may replace the frame's strings while the worker reads. Integers
/// may stand among the strings, unless one of those could have the same name.
inline std::optional<Copied> copy_texts(std::span<PyObject* const> objects, int threads,
                                        Channel::Kept& kept) {
  // Raw memory, so that the threads that fill it share the cost of touching it first.
  auto* const views = reinterpret_cast<std::string_view*>(
      kept.blocks.emplace_back(objects.size() * sizeof(std::string_view)).data());
  const std::size_t workers = dhnet::detail::worker_count(threads);
  const std::size_t share = std::max<std::size_t>(objects.size() / workers + 1, 1 << 18);
  std::vector<Copier> copiers(objects.size() / share + 1);
  const auto copy_share = [&](std::size_t begin, std::size_t end, std::size_t) {
    Copier copier;
    for (std::size_t row = begin; row < end; ++row) {
      dhnet::detail::prefetch(objects[std::min(row + 32, end - 1)]);
      const auto text = copier.copy_simple(objects[row]);
      std::construct_at(views + row, text.value_or(""));
      if (!text) copier.left.push_back(row);
    }
    copiers[begin / share] = std::move(copier);
  };
  dhnet::detail::parallel_ranges(workers, objects.size(), share, copy_share);
  Copier all;
  for (Copier& own : copiers) {
    for (const std::size_t row : own.left) views[row] = own.copy(text_of(objects[row]));
    std::move(own.blocks.begin(), own.blocks.end(), std::back_inserter(kept.blocks));
    all.strings = all.strings || own.strings || !own.left.empty();
    all.integers = all.integers || own.integers;
    all.spelled_integers = all.spelled_integers || own.spelled_integers;
  }
  if (all.integers && (!all.strings || all.spelled_integers)) return std::nullopt;
  return Copied{{views, objects.size()}, !all.integers};
}

/// For an array of objects: one for each row, or else for each code. Returns false unless they
/// are strings, among which may stand None, NaN and integers.
inline bool supply_strings(Task& task, const py::buffer& array,
                           const std::optional<py::buffer>& codes, int threads) {
  const py::buffer_info info = array.request();
  const std::span<PyObject* const> objects = view<PyObject*>(info);
  Channel::Kept& kept = task.channel().kept.emplace_back();
  try {
    if (!codes && code_few(objects, kept)) {
      task.channel().supply({dhnet::MemoryTable::Coded{kept.codes, kept.texts, true}, true});
      return true;
    }
    if (const auto copied = copy_texts(objects, threads, kept = {})) {
      dhnet::MemoryTable::Cells cells = copied->views;
      if (codes) {
        std::vector<std::string> texts;
        dhnet::detail::reserve_more(texts, copied->views.size());
        texts.assign(copied->views.begin(), copied->views.end());
        kept = {.texts = std::move(texts)};
        cells = dhnet::MemoryTable::Coded{view<std::int32_t>(task.hold(*codes)), kept.texts,
                                          kept.texts.size() <= few};
      }
      task.channel().supply({cells, copied->only_strings});
      return true;
    }
  } catch (const py::error_already_set&) {  // NOLINT(bugprone-empty-catch)
    // Some other kind of object is left to Python.
  }
  kept = {};
  return false;
}

}  // namespace native
