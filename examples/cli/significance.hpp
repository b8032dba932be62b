#pragma once

// What the summary, the JSON and the report say about a test of significance.

#include <algorithm>
#include <dhnet/optimize/result.hpp>
#include <string>

#include "cli/job.hpp"

namespace cli {

inline constexpr double significance_level = 0.05;

/// A p that is not small says nothing where the edges are few, and must not be read as "chance".
inline bool cannot_tell(const dhnet::Significance::Test& test) {
  return test.too_few_edges && test.p >= significance_level;
}

/// "p = 0.03", or "p < 0.001".
inline std::string describe_p(double p) {
  return p < 0.001 ? "p < 0.001" : "p = " + common::fixed(p, p < 0.1 ? 3 : 2);
}

/// "31.0% inside against 6.2% by chance (p = 0.03)", or that it cannot tell.
inline std::string describe_test(const dhnet::Significance::Test& test) {
  if (cannot_tell(test)) return "too few edges to tell";
  return concat(common::percent(test.observed, 1), " inside against ",
                common::percent(test.expected, 1), " by chance (", describe_p(test.p), ')');
}

/// What the test of these labels takes for granted, or nothing.
inline std::string significance_caveat(const Arguments& arguments) {
  if (!arguments.labels.empty())
    return "This test is invalid for labels that were fitted to these edges; for those, use detect "
           "--significance.";
  if (!arguments.fixed.empty())
    return "This test is invalid if the fixed labels were fitted to these edges.";
  if (!arguments.initial.empty())
    return "The test's searches do without --initial, which may have seen the held-out edges.";
  return "";
}

inline std::string describe_significance(const dhnet::Result& result, const Job& job) {
  if (result.communities == 1) return "With one community there is no structure to test.";
  const dhnet::Significance& found = result.significance.value();
  const dhnet::Significance::Test* shown = &found.pooled;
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
    verdict += " in " + common::shortened(job.data.network.relation_label(index));
  }
  const std::string caveat = significance_caveat(job.arguments);
  return concat(verdict, ": ", common::percent(shown->observed, 1),
                job.arguments.labels.empty() ? " of held-out edges" : " of the edges",
                " fall inside communities, against ", common::percent(shown->expected, 1),
                " by chance (", describe_p(found.p), ").", caveat.empty() ? "" : "\n", caveat);
}

inline Json test_json(const dhnet::Significance::Test& test) {
  return {{"p", test.p},
          {"z", test.z},
          {"observed", test.observed},
          {"expected", test.expected},
          {"too_few_edges", test.too_few_edges}};
}

inline Json significance_json(const dhnet::Significance& found, const Arguments& arguments) {
  Json json = test_json(found.pooled);
  json["p"] = found.p;
  if (const std::string caveat = significance_caveat(arguments); !caveat.empty())
    json["caveat"] = caveat;
  return json;
}

}  // namespace cli
