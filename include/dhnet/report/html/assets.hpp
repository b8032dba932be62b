#pragma once

// The report's style and script.

namespace dhnet::detail::report {

inline constexpr const char* style = R"css(
*{box-sizing:border-box}
body{margin:0;background:#f5f6f8;color:#1d2733;font:15px/1.45 system-ui,"Segoe UI",Helvetica,Arial,sans-serif;overflow-wrap:anywhere}
main{max-width:1180px;margin:0 auto;padding:24px 16px 48px}
h1{font-size:26px;line-height:1.2;margin:0 0 4px}
h2{font-size:19px;margin:32px 0 4px}
h3{font-size:15px;margin:0}
p{margin:4px 0 10px}
a{color:#00609a}
.muted,th,dt{color:#566372}
.panel{background:#fff;border:1px solid #dde2e8;border-radius:8px;padding:14px;min-width:0;break-inside:avoid}
.panel:target{outline:3px solid #e69f00}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(140px,1fr));gap:10px;margin:16px 0}
.figures .panel{padding:10px 12px;font-size:13px}
.figures b{display:block;font-size:20px;color:#1d2733;white-space:nowrap}
.grid{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(320px,100%),1fr));gap:12px}
.card{display:flex;flex-direction:column;gap:6px}
.card p{margin:0;font-size:13px}
.card dl{margin:0;flex:1;font-size:14px}
dt{font-size:13px;margin-top:4px}
dd{margin:0}
.number{display:inline-block;min-width:26px;margin-right:6px;padding:0 6px;border-radius:13px;background:#1d2733;color:#fff;text-align:center}
.dot{display:inline-block;width:9px;height:9px;margin-right:5px;border-radius:2px}
.legend{margin-right:14px;display:inline-block}
.warning{background:#fff6e0;border-color:#e9c46a;margin-bottom:10px}
.verdict{background:#e8f5ef;border-color:#9ccfb8;margin-bottom:10px}
details{font-size:13px}
summary{cursor:pointer;color:#00609a}
details ul{margin:4px 0;padding-left:14px;list-style:none}
.flows{min-width:900px}
.band rect{opacity:.4;shape-rendering:crispEdges}
.band:hover rect{opacity:.75}
.ribbon{fill:none;opacity:.85}
.ribbon:hover{stroke:#1d2733;opacity:1}
.movers{max-width:820px;max-height:340px;overflow:auto}
.movers+.movers{margin-top:12px}
.history{white-space:normal;min-width:160px}
.scale{max-width:280px;margin-bottom:8px}
.narrow{max-width:480px}
svg{display:block;width:100%;height:auto}
svg text{font-size:11px;fill:#566372}
svg .value text{font-size:9.5px;fill:#1d2733;pointer-events:none}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px}
th,td{padding:5px 8px 5px 0;text-align:left;font-weight:400}
th,td+td{white-space:nowrap}
td{border-top:1px solid #e8ecf0}
td:first-child{min-width:110px}
.share{height:6px;background:#0072b2;border-radius:3px}
input{width:100%;padding:10px 12px;font:inherit;border:1px solid #9aa7b4;border-radius:8px}
#matches:empty{display:none}
pre{margin:0;white-space:pre-wrap;font-size:13px}
@media print{body{background:#fff}#find{display:none}}
)css";

// Names reach the page through textContent alone, so they cannot become markup.
inline constexpr const char* script = R"js(
"use strict";
const index = JSON.parse(document.getElementById("index").textContent);
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const add = (parent, tag, text) => {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
};
let keys;
document.getElementById("search").addEventListener("input", (event) => {
  const query = fold(event.target.value.trim());
  const matches = document.getElementById("matches");
  matches.replaceChildren();
  if (!query) return;
  keys ??= index.nodes.map((node) => [fold(node[2]), fold(node[3] ?? "")]);
  const exact = [];
  const partial = [];
  keys.forEach((key, at) => {
    if (key.includes(query)) exact.push(at);
    else if (key.some((text) => text.includes(query))) partial.push(at);
  });
  const found = exact.concat(partial);
  const count = found.length === 1 ? "1 node" : found.length.toLocaleString("en") + " nodes";
  add(matches, "p", count + (found.length > 20 ? "; the first 20 are shown" : "") + index.caveat).className = "muted";
  const table = add(matches, "table", "");
  for (const at of found.slice(0, 20)) {
    const [type, community, name, id, history] = index.nodes[at];
    const row = add(table, "tr", "");
    add(row, "td", id == null ? name : `${name} (${id})`);
    add(row, "td", index.types[type]).className = "muted";
    const card = document.getElementById("community-" + community);
    const link = add(add(row, "td", ""), card ? "a" : "span", "community " + community);
    if (card) link.href = "#" + card.id;
    if (history) add(row, "td", history).className = "history";
  }
});
)js";

}  // namespace dhnet::detail::report
