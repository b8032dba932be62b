#include <dhnet/detail/buffer.hpp>
#include <thread>

#include "catch.hpp"
#include "networks.hpp"

using namespace fixtures;

TEST_CASE("buffers of every size keep their contents, also past the thread that made them") {
  std::vector<detail::Buffer<std::uint32_t>> buffers(40);
  const auto churn = [&](std::uint64_t seed) {
    Random random(seed);
    std::optional<detail::SharedPages> pages;
    for (int turn = 0; turn < 300; ++turn) {
      if (turn == 50) pages.emplace();
      const std::uint32_t slot = random.below(buffers.size());
      buffers[slot] =
          detail::Buffer<std::uint32_t>(random.below(std::size_t{1} << random.below(21)), slot);
    }
  };
  std::thread(churn, 1).join();
  churn(2);
  std::thread(churn, 3).join();
  for (std::uint32_t slot = 0; slot < buffers.size(); ++slot) {
    CHECK(std::count(buffers[slot].begin(), buffers[slot].end(), slot) ==
          std::ssize(buffers[slot]));
  }
}

TEST_CASE("a buffer holds what a vector holds after the same steps") {
  Random random(5);
  detail::Buffer<std::uint64_t> buffer;
  std::vector<std::uint64_t> vector;
  for (int turn = 0; turn < 3000; ++turn) {
    const std::size_t count = random.below(std::size_t{1} << random.below(14));
    const std::uint64_t value = random.next();
    const auto step = [&, kind = random.below(8)]<class Items>(Items& items) {
      Items other(count, value);
      if (kind == 0) items.push_back(items.empty() ? value : items[0]);
      if (kind == 1 && !items.empty()) items.pop_back();
      if (kind == 2) items.resize(count, value);
      if (kind == 3) items.reserve(count);
      if (kind == 4) items.assign(count, value);
      if (kind == 5) items = other;
      if (kind == 6) items = Items(items);
      if (kind == 7) items.swap(other);
    };
    step(buffer);
    step(vector);
    REQUIRE(std::equal(buffer.begin(), buffer.end(), vector.begin(), vector.end()));
    REQUIRE(buffer.capacity() >= buffer.size());
  }
  CHECK_THROWS_AS(buffer.resize(std::numeric_limits<std::size_t>::max() / 4), std::bad_alloc);
}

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
  CHECK(done == std::vector<int>(500, 200));
  CHECK(highest_worker < 3);
}
