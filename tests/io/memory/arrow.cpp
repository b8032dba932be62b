// Arrow's stream as a C++ host hands it over. The package's tests use the real libraries.

#include <cerrno>
#include <dhnet/arrow.hpp>
#include <dhnet/io.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;

namespace {

/// Rows of a number, a letter and a time. Each batch is an offset into the same buffers.
class Producer {
 public:
  std::string csv = "source,target,time\n";
  /// The stream, the schema and the batches that have not been released.
  int held = 0;
  int most_held = 0;
  std::int64_t fails_at = -1;

  Producer(std::int64_t rows, std::int64_t batch_rows, const char* time_format = "tss:")
      : rows_(rows), batch_rows_(batch_rows) {
    detail::Random random(1);
    for (std::int64_t row = 0; row < rows; ++row) {
      numbers_.push_back(static_cast<std::int32_t>(random.below(500)));
      letters_ += static_cast<char>('a' + random.below(26));
      offsets_.push_back(offsets_.back() + 1);
      times_.push_back(1'600'000'000 + row * 1000);
      csv += concat(numbers_.back(), ',', letters_.back(), ',', times_.back(), '\n');
    }
    buffers_ = {{{nullptr, numbers_.data()},
                 {nullptr, offsets_.data(), letters_.data()},
                 {nullptr, times_.data()}}};
    const std::array formats{"i", "u", time_format};
    const std::array names{"source", "target", "time"};
    for (std::size_t at = 0; at < 3; ++at) {
      fields_[at].format = formats[at];
      fields_[at].name = names[at];
      columns_[at].length = rows;
      columns_[at].buffers = buffers_[at].data();
    }
  }

  ArrowArrayStream stream() {
    ++held;
    return {get_schema, get_next, [](ArrowArrayStream*) { return "the disk is gone"; },
            release<ArrowArrayStream>, this};
  }

 private:
  template <class Struct>
  static void release(Struct* own) {
    --static_cast<Producer*>(own->private_data)->held;
    own->release = nullptr;
  }

  static int get_schema(ArrowArrayStream* stream, ArrowSchema* out) {
    auto& self = *static_cast<Producer*>(stream->private_data);
    ++self.held;
    *out = {"+s", "", nullptr, 0, 3, self.field_list_.data(), nullptr, release<ArrowSchema>, &self};
    return 0;
  }

  static int get_next(ArrowArrayStream* stream, ArrowArray* out) {
    auto& self = *static_cast<Producer*>(stream->private_data);
    if (self.next_ == self.fails_at) return EIO;
    *out = {};
    const std::int64_t count = std::min(self.batch_rows_, self.rows_ - self.next_);
    if (count == 0) return 0;
    self.most_held = std::max(self.most_held, ++self.held);
    *out = {count,
            0,
            self.next_,
            1,
            3,
            self.buffers_[0].data(),
            self.column_list_.data(),
            nullptr,
            release<ArrowArray>,
            &self};
    self.next_ += count;
    return 0;
  }

  std::int64_t rows_;
  std::int64_t batch_rows_;
  std::int64_t next_ = 0;
  std::vector<std::int32_t> numbers_;
  std::string letters_;
  std::vector<std::int32_t> offsets_{0};
  std::vector<std::int64_t> times_;
  std::array<std::array<const void*, 3>, 3> buffers_{};
  std::array<ArrowSchema, 3> fields_{};
  std::array<ArrowArray, 3> columns_{};
  std::array<ArrowSchema*, 3> field_list_{fields_.data(), &fields_[1], &fields_[2]};
  std::array<ArrowArray*, 3> column_list_{columns_.data(), &columns_[1], &columns_[2]};
};

ReadOptions reading_of(Producer& producer) {
  ArrowArrayStream stream = producer.stream();
  ReadOptions options{.tables = {{"query"}}, .snapshot = "year"};
  options.text.in_memory["query"] = arrow_table(stream);
  CHECK(stream.release == nullptr);
  return options;
}

}  // namespace

TEST_CASE("an Arrow stream gives the network of its CSV, and is released as it is read") {
  for (const auto& [rows, batch_rows] : {std::pair(0, 1), {300, 7}, {270'000, 50'000}}) {
    Producer producer(rows, batch_rows);
    const ReadOptions options = reading_of(producer);
    const bool same =
        listing(read_network(options)) == listing(read_text(producer.csv, {.snapshot = "year"}));
    CHECK(same);
    CHECK(producer.held == 0);
    if (rows > 100'000) CHECK(producer.most_held <= 2 + 4);
    CHECK_THROWS_WITH(read_network(options), "query: its Arrow stream has been read already");
  }
}

TEST_CASE("an Arrow stream that is unread, fails or is refused is released") {
  Producer unread(5, 5);
  reading_of(unread);
  CHECK(unread.held == 0);

  Producer failing(20, 5);
  failing.fails_at = 10;
  CHECK_THROWS_WITH(read_network(reading_of(failing)), "cannot read query: the disk is gone");
  CHECK(failing.held == 0);

  Producer zoned(5, 5, "tss:Europe/Oslo");
  ReadOptions options = reading_of(zoned);
  options.time_zone = "written";
  CHECK_THROWS_WITH(read_network(options), says("column 'time': zones with names"));
  CHECK(zoned.held == 0);
}
