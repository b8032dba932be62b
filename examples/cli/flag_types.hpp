#pragma once

// Flags that take a text, a number or one of some words, with errors that quote the value.

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "cli/specs.hpp"

namespace cli {

inline CLI::Option* add_text(CLI::App& app, const std::string& name, const std::string& kind,
                             std::string& value, const std::string& help) {
  return app.add_option(name, value, help)->type_name(kind);
}

/// An empty path mostly comes from an unset variable, and must not mean that none was given.
inline CLI::Option* add_path(CLI::App& app, const std::string& name, const std::string& kind,
                             std::string& value, const std::string& help) {
  return add_text(app, name, kind, value, help)->check([](const std::string& path) {
    return path.empty() ? "the path is empty" : "";
  });
}

inline CLI::Option* add_repeatable(CLI::App& app, const std::string& name, const std::string& kind,
                                   std::vector<std::string>& values, const std::string& help) {
  return app.add_option(name, values, help)->type_name(kind)->allow_extra_args(false);
}

/// CLI11's own conversion takes "010" as octal and lets "-1" wrap round.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& app, const std::string& name, Target& target,
                        const std::string& help) {
  const auto assign = [&target, name](const std::string& text) {
    const auto number = common::parse<Number>(text);
    if (!number || std::isnan(*number))
      throw CLI::ValidationError(
          name, concat(quote(text), " is not a ", std::is_integral_v<Number> ? "whole " : "",
                       "number in range"));
    target = *number;  // NOLINT(bugprone-optional-value-conversion): not every target is optional.
  };
  return app.add_option_function<std::string>(name, assign, help)
      ->type_name(std::is_integral_v<Number> ? "N" : "X");
}

/// Stores what `parse` makes of all the texts that a flag is given.
template <class Target>
CLI::Option* add_parsed(CLI::App& app, const std::string& name, const std::string& kind,
                        Target& target, Target (*parse)(const std::vector<std::string>&),
                        const std::string& help) {
  const auto assign = [&target, parse](const std::vector<std::string>& texts) {
    target = parse(texts);
  };
  return app.add_option_function<std::vector<std::string>>(name, assign, help)
      ->type_name(kind)
      ->allow_extra_args(false);
}

template <class Target, class Value = Target>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Target& target,
                        const std::string& help) {
  const auto assign = [&target, name](const std::string& text) {
    target = dhnet::from_word<Value>(text, name);
  };
  return app.add_option_function<std::string>(name, assign, help)
      ->type_name(dhnet::words_for<Value>());
}

}  // namespace cli
