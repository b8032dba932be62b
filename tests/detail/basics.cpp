#include <dhnet/detail/buffer.hpp>
#include <numeric>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

TEST_CASE("a buffer keeps its contents as it grows onto huge pages") {
  detail::Buffer<std::uint32_t> buffer;
  for (std::uint32_t item = 0; item < 1'500'000; ++item) buffer.push_back(item);
  buffer.resize(3'000'001);
  buffer.back() = 7;
  const detail::Buffer<std::uint32_t> copy = buffer;
  CHECK(std::accumulate(copy.begin(), copy.begin() + 1'500'000, 0.0) == 1'499'999.0 * 750'000);
  CHECK(copy.back() == 7);
}

#ifdef __linux__
TEST_CASE("freed pages are kept only within their room, and only while it lasts") {
  using detail::huge_page;
  using detail::SparePages;
  using Bytes = detail::Buffer<char>;
  // Fresh pages are clear, so a mark tells that a page has been kept.
  const auto marked = [](std::size_t bytes, char mark) {
    Bytes buffer(bytes);
    buffer[0] = mark;
    return buffer;
  };
  {
    const SparePages spare(4 * huge_page);
    marked(3 * huge_page, 1);
    CHECK(Bytes(3 * huge_page)[0] == 0);
    marked(huge_page, 1);
    marked(2 * huge_page, 2);
    CHECK(Bytes(huge_page - 1)[0] == 1);
    CHECK(Bytes(2 * huge_page)[0] == 2);
    std::vector<Bytes> many;
    for (int count = 0; count < 6; ++count) many.push_back(marked(huge_page, 3));
    many.clear();
    for (int count = 0; count < 6; ++count)
      CHECK(many.emplace_back(huge_page)[0] == (count < 4 ? 3 : 0));
  }
  CHECK(SparePages::take(huge_page) == nullptr);
}
#endif

TEST_CASE("a tally lists each key once and leaves zero and tiny sums exact") {
  detail::Tally tally(3);
  for (const double value : {1.0, -1.0, 0.0}) tally.add(0, value);
  for (const double value : {-0.0, -0.0}) tally.add(1, value);
  tally.add(2, 1e-308);
  CHECK(tally.keys().size() == 3);
  CHECK(tally[0] == 0);
  CHECK(tally[2] == 1e-308);
}

TEST_CASE("the random numbers are SplitMix64's, on every platform") {
  Random random(0);
  CHECK(random.next() == 0xE220A8397B1DCDAFULL);
  CHECK(random.next() == 0x6E789E6AA1B965F4ULL);
}

TEST_CASE("numbers parse alike with and without from_chars") {
  const std::vector<std::pair<const char*, double>> numbers{
      {"1.5", 1.5}, {"-.5e+3", -500}, {"7.", 7}, {"0.1", 0.1}, {"0e999", 0}, {"-inf", -HUGE_VAL}};
  for (const auto& [text, value] : numbers) CHECK(detail::parse<double>(text) == value);
  for (const char* text :
       {"1e400", "1e-400", "", ".", "-", "1e", "+1", " 1", "1 ", "0x10", "1.2.3", "1,5", "word"}) {
    CAPTURE(text);
    CHECK_FALSE(detail::parse<double>(text));
  }
}
