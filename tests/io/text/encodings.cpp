#include <dhnet/io/expat.hpp>
#include <dhnet/io/iconv.hpp>

#include "catch.hpp"
#include "io/files.hpp"

using namespace fixtures;
using namespace std::string_literals;

namespace {

Dataset read_in(const std::string& encoding, const std::string& bytes) {
  return read_text(
      bytes,
      {.text = {.encoding = encoding, .parse_xml = parse_with_expat, .recode = recode_with_iconv}});
}

struct Spelling {
  std::string encoding;
  std::string bytes;
  std::string text;
};

/// The last letter in Shift JIS ends in the byte of a pipe. The one in Windows-1258 could yet take
/// an accent.
std::vector<Spelling> spellings() {
  return {{"windows-1252", "Zo\xEB\x80", "Zoë€"},    {"windows-1251", "\xC8\xE2\xE0\xED", "Иван"},
          {"KOI8-R", "\xE9\xD7\xC1\xCE", "Иван"},    {"iso-8859-2", "\xA3\xF3\x64\xBC", "Łódź"},
          {"shift_jis", "\x93\x8C\x83\x7C", "東ポ"}, {"windows-1258", "H\xE0", "Hà"}};
}

std::string graphml_in(const std::string& declared, const std::string& id) {
  return concat("<?xml version='1.0' encoding='", declared,
                "'?>\n<graphml><graph><edge source='a' target='", id, "'/></graph></graphml>");
}

}  // namespace

TEST_CASE("text in a named encoding is read as its UTF-8 is, across the converter's chunks") {
  for (const auto& [encoding, bytes, text] : spellings()) {
    CAPTURE(encoding);
    std::string table = "source,target";
    for (int row = 0; row < 7000; ++row) table += concat("\na", row, ",@");
    CHECK((listing(read_in(encoding, replaced(table, "@", bytes))) ==
           listing(read_text(replaced(table, "@", text)))));
  }
  for (const std::string& bytes : {"\xFF\xFE\x61\0,\0\xEB\0"s, "\xFE\xFF\0a\0,\0\xEB"s})
    CHECK(listing(read_in("utf-16", bytes)) == "node:a node:ë - 1\n");
}

TEST_CASE("bytes of another encoding are refused, with their line and the flag to give") {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    const std::string rows = replaced("source,target\nZoë,a\nb,\x81\nZoë,c\n", "\n", end);
    CHECK_THROWS_WITH(read_text(rows), says("line 3: the text is not UTF-8") && says("--encoding"));
    CHECK_THROWS_WITH(read_in("windows-1252", rows), says("line 3: the text is cut off or not"));
  }
  CHECK_THROWS_WITH(read_text("\xFF\xFE\x61\0,\0b\0"s),
                    says("line 1") && says("--encoding utf-16"));
  CHECK_THROWS_WITH(read_in("utf-16", "\xFF\xFE\x61\0\x62"s), says("cut off or not utf-16"));
  CHECK_THROWS_WITH(read_in("klingon", "a,b"), says("'klingon' is unknown"));
  CHECK_THROWS_WITH(read_text("a,b", {.text = {"cp850"}}), says("set TextOptions::recode"));
  CHECK(read_text("é,b", {.text = {"UTF-8"}}).edges == 1);
}

TEST_CASE("XML is in the encoding that it declares, unless another is given") {
  for (const auto& [encoding, bytes, text] : spellings()) {
    CAPTURE(encoding);
    const std::string expected = concat("node:a node:", text, " - 1\n");
    CHECK(listing(read_in("", graphml_in(encoding, bytes))) == expected);
    CHECK(listing(read_in(encoding, graphml_in("ISO-8859-1", bytes))) == expected);
    CHECK(listing(read_in("utf-8", graphml_in(encoding, text))) == expected);
    CHECK(listing(read_in("", "\xEF\xBB\xBF" + graphml_in(encoding, text))) == expected);
    CHECK_THROWS_WITH(read_in("", graphml_in("UTF-8", bytes)),
                      says("line 2") && says("--encoding"));
  }
}

TEST_CASE("labels that dhnet wrote open under the encoding of the edges, as do those in it") {
  const Network network = read_text("source,target\nИван,b\n").network;
  for (const std::string name : {"Иван", "\xC8\xE2\xE0\xED"}) {
    TextOptions text = in_memory({{"l.csv", "node,community\nb,1\n" + name + ",0\n"}});
    text.encoding = "windows-1251";
    text.recode = recode_with_iconv;
    CHECK(read_labels("l.csv", network, text).labels == Labels{0, 1});
  }
}
