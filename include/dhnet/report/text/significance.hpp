#pragma once

// What the summary, the JSON and the report say about a test of significance.

#include <algorithm>
#include <string>

#include "dhnet/detail/wording.hpp"
#include "dhnet/report/text/rows.hpp"

namespace dhnet::detail::report {

inline constexpr double significance_level = 0.05;

/// A p that is not small says nothing where the edges are few, and must not be read as "chance".
inline bool has_too_few_edges(const Significance::Test& test) {
  return test.too_few_edges && test.p >= significance_level;
}

/// "p = 0.03", or "p < 0.001".
inline std::string describe_p(double p) {
  return p < 0.001 ? "p < 0.001" : "p = " + fixed(p, p < 0.1 ? 3 : 2);
}

/// "31.0% inside against 6.2% by chance (p = 0.03)", or that it cannot tell. Under signs an edge
/// "fits", since a negative one belongs between communities.
inline std::string describe_test(const Significance::Test& test, bool is_signed) {
  if (!test.cannot_tell.empty()) return "cannot tell: " + shortened(test.cannot_tell);
  if (has_too_few_edges(test)) return "too few edges to tell";
  return concat(percent(test.observed, 1), is_signed ? " fit" : " inside", " against ",
                percent(test.expected, 1), " by chance (", describe_p(test.p), ')');
}

/// What the test of these labels takes for granted, or nothing.
inline std::string significance_caveat(const Findings& found) {
  if (found.scored)
    return "This test is invalid for labels that were fitted to these edges; for those, use detect "
           "--significance.";
  if (!found.job.search.fixed.empty())
    return "This test is invalid if the fixed labels were fitted to these edges.";
  if (!found.job.search.initial.empty())
    return "The test's searches do without --initial, which may have seen the held-out edges.";
  return "";
}

inline std::string describe_significance(const Findings& findings) {
  const Result& result = findings.result;
  if (result.communities == 1) return "With one community there is no structure to test.";
  const Significance& found = result.significance.value();
  if (!found.pooled.cannot_tell.empty())
    return concat("The test cannot tell these communities from chance: ",
                  shortened(found.pooled.cannot_tell, 200), '.');
  const Significance::Test* shown = &found.pooled;
  std::string verdict = "The structure is real";
  if (found.p >= significance_level) {
    verdict = found.pooled.too_few_edges
                  ? "There are too few edges to tell these communities from chance"
                  : "These communities could be chance";
  } else if (found.pooled.p >= significance_level) {
    // The small p is one relation's, so the effect beside it must be too.
    shown = &*std::min_element(found.by_relation.begin(), found.by_relation.end(),
                               [](const auto& a, const auto& b) { return a.p < b.p; });
    const auto index = static_cast<std::size_t>(shown - found.by_relation.data());
    verdict += " in " + shortened(findings.data.network.relation_label(index));
  }
  const std::string caveat = significance_caveat(findings);
  return concat(verdict, ": ", percent(shown->observed, 1),
                findings.scored ? " of the edges" : " of held-out edges",
                findings.data.network.is_signed()
                    ? " fit, being positive inside communities or negative between them"
                    : " fall inside communities",
                ", against ", percent(shown->expected, 1), " by chance (", describe_p(found.p),
                ").", caveat.empty() ? "" : "\n", caveat);
}

}  // namespace dhnet::detail::report
