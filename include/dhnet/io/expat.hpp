#pragma once

// Reading GraphML and GEXF. It needs Expat, which the target dhnet::formats links.

#include <expat.h>

#include <exception>
#include <memory>
#include <string>

#include "dhnet/io/iconv.hpp"
#include "dhnet/io/text/encoding.hpp"

namespace dhnet::detail {

using ExpatParser = std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)>;

/// With an encoding, it ignores the one that is declared.
inline ExpatParser make_expat(const char* encoding) {
  ExpatParser parser(XML_ParserCreate(encoding), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  return parser;
}

/// The encoding that XML declares, if Expat lacks it. It has only UTF-8, UTF-16 and Latin-1.
inline std::string encoding_beyond_expat(std::string_view start) {
  std::string encoding;
  const ExpatParser parser = make_expat(nullptr);
  const auto note = [](void* noted, const char* name, XML_Encoding*) noexcept -> int {
    *static_cast<std::string*>(noted) = name;
    return XML_STATUS_ERROR;
  };
  XML_SetUnknownEncodingHandler(parser.get(), note, &encoding);
  XML_Parse(parser.get(), start.data(), static_cast<int>(start.size()), 0);
  return encoding;
}

class ExpatReader {
 public:
  ExpatReader(const std::string& name, const XmlEvents& events, const char* encoding)
      : name_(name), events_(events), parser_(make_expat(encoding)) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, [](void* self, const char*) {
      pass(self, [](ExpatReader& reader) { reader.events_.close(); });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      pass(self, [&](ExpatReader& reader) {
        reader.events_.text({text, static_cast<std::size_t>(size)});
      });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, const char* entity, auto...) {
      refuse_entity(self, entity);
    });
    XML_SetSkippedEntityHandler(
        parser_.get(), [](void* self, const char* entity, int) { refuse_entity(self, entity); });
    XML_SetNotStandaloneHandler(parser_.get(), [](void* self) -> int {
      static_cast<ExpatReader*>(self)->has_unread_dtd_ = true;
      return XML_STATUS_OK;
    });
  }

  void read(const ByteSource& source) {
    // Expat keeps an unfinished tag whole, and a row of a table may be this long.
    constexpr std::size_t most_tag_bytes = 16 << 20;
    std::string piece(1 << 18, ' ');
    for (std::size_t size = 1; size > 0;) {
      size = source(piece.data(), piece.size());
      bytes_since_event_ += size;
      if (bytes_since_event_ > most_tag_bytes)
        refuse(concat("a tag is longer than the limit of ", most_tag_bytes, " bytes"));
      const bool parsed = XML_Parse(parser_.get(), piece.data(), static_cast<int>(size),
                                    size == 0 ? 1 : 0) == XML_STATUS_OK;
      if (error_) std::rethrow_exception(error_);
      if (!parsed) refuse_broken();
    }
  }

 private:
  /// An exception must not pass through Expat's C, so it waits until the parser has stopped.
  template <class Event>
  static void pass(void* self, const Event& event) {
    auto& reader = *static_cast<ExpatReader*>(self);
    reader.bytes_since_event_ = 0;
    try {
      if (!reader.error_) event(reader);
    } catch (...) {
      reader.error_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* self, const char* name, const char** pairs) {
    pass(self, [&](ExpatReader& reader) {
      if (reader.has_unread_dtd_ && *pairs != nullptr) reader.require_no_entity(reader.raw_tag());
      reader.attributes_.clear();
      for (; *pairs != nullptr; pairs += 2) reader.attributes_.emplace_back(pairs[0], pairs[1]);
      reader.events_.open(name, reader.attributes_, reader.line());
    });
  }

  static void refuse_entity(void* self, const char* entity) {
    pass(self, [&](ExpatReader& reader) { reader.refuse_entity(entity); });
  }

  [[noreturn]] void refuse_entity(std::string_view entity) const {
    refuse("the entity " + quote(entity) + " is not expanded; write out its text");
  }

  /// Where a DTD might define it, Expat drops an entity from an attribute without a word.
  const std::string& raw_tag() {
    tag_.clear();
    XML_SetDefaultHandlerExpand(parser_.get(), [](void* self, const char* text, int size) {
      pass(self,
           [&](ExpatReader& reader) { reader.tag_.append(text, static_cast<std::size_t>(size)); });
    });
    XML_DefaultCurrent(parser_.get());
    XML_SetDefaultHandlerExpand(parser_.get(), nullptr);
    return tag_;
  }

  void require_no_entity(std::string_view markup) const {
    while (markup.find('&') != std::string_view::npos) {
      markup.remove_prefix(markup.find('&') + 1);
      const std::string_view entity = markup.substr(0, markup.find(';'));
      if (!entity.starts_with('#') && !is_among(entity, "amp lt gt quot apos"))
        refuse_entity(entity);
    }
  }

  [[noreturn]] void refuse_broken() const {
    const XML_Error error = XML_GetErrorCode(parser_.get());
    int offset = 0;
    int size = 0;
    const char* input = XML_GetInputContext(parser_.get(), &offset, &size);
    if (error == XML_ERROR_UNDEFINED_ENTITY && input != nullptr) {
      std::string rest(input + offset, input + size);
      std::erase(rest, '\0');  // UTF-16 has them.
      require_no_entity(rest);
    }
    const bool misread = error == XML_ERROR_INVALID_TOKEN || error == XML_ERROR_INCORRECT_ENCODING;
    refuse(concat("the XML is broken: ", XML_ErrorString(error),
                  misread ? "; if its encoding is not what it declares, give --encoding" : ""));
  }

  [[nodiscard]] std::size_t line() const { return XML_GetCurrentLineNumber(parser_.get()); }
  [[noreturn]] void refuse(const std::string& cause) const {
    fail(name_, ", line ", line(), ": ", cause);
  }

  const std::string& name_;
  const XmlEvents& events_;
  ExpatParser parser_;
  XmlEvents::Attributes attributes_;
  std::size_t bytes_since_event_ = 0;
  bool has_unread_dtd_ = false;
  std::string tag_;
  std::exception_ptr error_;
};

}  // namespace dhnet::detail

namespace dhnet {

/// For TextOptions::parse_xml. Entities are refused rather than expanded, and nothing is fetched.
inline void parse_with_expat(const ByteSource& source, const std::string& name,
                             const XmlEvents& events) {
  std::string start;
  detail::read_more(source, start, 256);
  const ByteSource bytes = detail::put_back(start, source);
  // Expat would follow a declaration that contradicts the mark.
  if (start.starts_with(detail::byte_order_mark))
    return detail::ExpatReader(name, events, "UTF-8").read(bytes);
  const std::string encoding = detail::encoding_beyond_expat(start);
  if (encoding.empty()) return detail::ExpatReader(name, events, nullptr).read(bytes);
  detail::ExpatReader(name, events, "UTF-8").read(recode_with_iconv(bytes, name, encoding));
}

}  // namespace dhnet
