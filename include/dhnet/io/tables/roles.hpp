#pragma once

// Two columns may name two types, as userId and movieId do, or two roles of one type, as sender_id
// and receiver_id do. Read as two types, each person would become two nodes.

#include <optional>
#include <string>
#include <string_view>

#include "dhnet/io/text/columns.hpp"

namespace dhnet::detail {

/// Words for an end of an edge that say nothing of its type.
inline constexpr std::string_view role_words =
    "source target from to src dst destination dest origin start end head tail first second left "
    "right sender receiver recipient caller callee parent child citing cited winner loser ego "
    "alter "
    "home away payer payee mentor mentee inviter invitee referrer referee manager reporter subject "
    "object initiator responder trustor trustee rater ratee follower followee followed following "
    "friend neighbor neighbour contact peer other partner";

/// Roles that only another node of the same type can play.
inline constexpr std::string_view peer_words =
    "friend follower followee followed following neighbor neighbour contact peer other partner "
    "parent child";

/// "user" for user2, from_user and user_to, and nothing for a bare role.
inline std::string without_role(std::string word) {
  while (!word.empty() && is_digit(word.back())) word.pop_back();
  if (is_among(word, role_words)) return {};
  for (const std::string_view role : split(role_words, " ")) {
    if (word.size() < role.size() + 2) continue;
    if (word.starts_with(role)) return word.substr(role.size());
    if (word.ends_with(role)) return word.substr(0, word.size() - role.size());
  }
  return word;
}

/// The type of both columns, given as keywords without "id", if they are roles of one.
inline std::optional<std::string> shared_type(const std::string& first, const std::string& second) {
  const std::string one = without_role(first);
  const std::string other = without_role(second);
  if (first == second || first == other) return first;
  if (one == second) return second;
  if (one == other) return one.empty() ? std::string(default_type) : one;
  if (is_among(second, peer_words)) return first;
  if (is_among(first, peer_words)) return second;
  const bool lettered = first.size() > 3 &&
                        is_among(concat(first.back(), second.back()), "ab ij xy uv") &&
                        first.substr(0, first.size() - 1) == second.substr(0, second.size() - 1);
  return lettered ? std::optional(first.substr(0, first.size() - 1)) : std::nullopt;
}

}  // namespace dhnet::detail
