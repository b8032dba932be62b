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
.card button{margin-top:auto}
.card dl{margin:0;font-size:14px}
dt{font-size:13px;margin-top:4px}
dd{margin:0}
.number{display:inline-block;min-width:26px;margin-right:6px;padding:0 6px;border-radius:13px;background:#1d2733;color:#fff;text-align:center}
.dot{display:inline-block;width:9px;height:9px;margin-right:5px;border-radius:2px}
.legend{margin-right:14px;display:inline-block}
.warning{background:#fff6e0;border-color:#e9c46a;margin-bottom:10px}
.verdict{background:#e8f5ef;border-color:#9ccfb8;margin-bottom:10px}
details{font-size:13px}
summary{cursor:pointer;color:#00609a}
details li{margin-bottom:4px}
details ul{margin:4px 0;padding-left:14px;list-style:none}
.flows{min-width:900px}
.band rect{opacity:.4;shape-rendering:crispEdges}
.band:hover rect{opacity:.75}
.ribbon{fill:none;opacity:.85}
.ribbon:hover{stroke:#1d2733;opacity:1}
.movers{max-height:340px;overflow:auto}
.movers+.movers{margin-top:12px}
.key{font-size:13px}
.hit{padding:6px 0;border-top:1px solid #e8ecf0}
.hit div{font-size:13px}
button{padding:0;border:0;background:none;color:#00609a;font:inherit;font-size:13px;text-align:left;cursor:pointer}
button:hover{text-decoration:underline}
select{max-width:100%;margin-top:12px;padding:8px;font:inherit}
dialog{width:min(860px,94vw);max-width:none;max-height:86vh;color:inherit}
dialog::backdrop{background:#1d273388}
dialog>button{position:sticky;top:0;float:right;padding:2px 8px;background:#fff;font-size:15px}
dialog h4{margin:14px 0 0}
dialog p{font-size:14px}
.names{display:block;columns:230px;white-space:pre-line}
.names.short{columns:90px}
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
@media(max-width:700px){
.movers tr{display:flex;flex-wrap:wrap;padding:5px 0;border-top:1px solid #e8ecf0}
.movers tr:first-child{border:0}
.movers th+th{display:none}
.movers td{min-width:0;padding:0 8px 0 0;border:0;white-space:normal}
.movers td:first-child{font-weight:700}
.movers td:is(:nth-child(4),:nth-child(5)){width:100%}
.movers td:nth-child(4):before{content:"from "}
.movers td:nth-child(5):before{content:"to "}
.movers td:nth-child(7):before{content:"sure: "}
.lone td:nth-child(6):before{content:"p: "}
.oppositions td:nth-child(3):before{content:"negative: "}
.oppositions td:nth-child(4):before{content:"by chance: "}
.oppositions td:nth-child(5):before{content:"positive: "}
.groups td:nth-child(2):before{content:"group "}
.groups td:nth-child(6):before{content:"nodes: "}
}
@media print{body{background:#fff}#find,button,select{display:none}}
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
const count = (number) => number.toLocaleString("en") + (number === 1 ? " node" : " nodes");
const nodes = index.nodes.map(([type, community, name, ...rest]) => {
  const node = {type, community, name, id: rest[index.extras.length]};
  index.extras.forEach((extra, at) => (node[extra] = rest[at]));
  return node;
});
const changing = index.extras.includes("history");
const mention = (community) =>
  index.communities[community] ? `${community} (${index.communities[community][0]})` : community;
const groups = (items, key) => {
  const found = new Map();
  for (const item of items) (found.get(key(item)) ?? found.set(key(item), []).get(key(item))).push(item);
  return [...found].sort(([a], [b]) => String(a).localeCompare(b, "en", {numeric: true}));
};

function showMembers(community) {
  const dialog = document.getElementById("members");
  const own = nodes.filter((node) => node.community == community);
  const size = index.communities[community]?.[1];
  dialog.replaceChildren();
  add(dialog, "button", "Close").onclick = () => dialog.close();
  add(dialog, "h3", "Community " + mention(community));
  const whole = own.length === size;
  const note = whole ? (changing ? "Home to " : "") + count(size) : `This page holds ${count(own.length)} of it, and the label file has all`;
  add(dialog, "p", note + ". Those that add most to Q come first.").className = "muted";
  for (const [path, part] of groups(own, (node) => node.path ?? "")) {
    if (path.includes(".")) add(dialog, "h4", "Part " + path);
    for (const [type, members] of groups(part, (node) => node.type)) {
      const list = add(dialog, "p", "");
      const names = members.map((node) => node.name);
      add(list, "b", `${names.length.toLocaleString("en")} ${index.types[type]}`);
      add(list, "span", names.join("\n")).className = names.every((name) => name.length < 10) ? "names short" : "names";
    }
  }
  dialog.showModal();
  dialog.scrollTop = 0;
}
document.addEventListener("click", ({target}) => {
  if (target.dataset.community) showMembers(target.dataset.community);
});
const smaller = document.getElementById("smaller");
if (smaller) {
  const rest = Object.entries(index.communities)
    .filter(([community, [, size]]) => size > 0 && !document.getElementById("community-" + community))
    .sort(([, a], [, b]) => b[1] - a[1]);
  for (const [community, [, size]] of rest.slice(0, 2000))
    add(smaller, "option", `${mention(community)}, ${count(size)}`).value = community;
  smaller.onchange = () => {
    showMembers(smaller.value);
    smaller.selectedIndex = 0;
  };
}

function showHit(parent, node) {
  const hit = add(parent, "div", "");
  hit.className = "hit";
  add(hit, "b", node.name);
  add(hit, "span", ` ${index.types[node.type]}${node.id == null ? "" : " " + node.id}, ${changing ? "at home " : ""}in `).className = "muted";
  const card = document.getElementById("community-" + node.community);
  const link = add(hit, card ? "a" : "button", "community " + mention(node.community));
  if (card) link.href = "#" + card.id;
  else link.dataset.community = node.community;
  if (node.path?.includes(".")) add(hit, "span", ", part " + node.path);
  if (node.history)
    add(hit, "div", node.history.replace(/(\d+) \((.*?)\)/g, (_, community, when) => `${when} in ${mention(community)}`));
  if (!node.ties) return;
  const [share, second, secondShare] = node.ties;
  add(hit, "div", `${share}% of its links stay inside` + (second == null ? "" : `; ${secondShare}% lead to ${mention(second)}`));
}
let keys;
document.getElementById("search").addEventListener("input", (event) => {
  const query = fold(event.target.value.trim());
  const matches = document.getElementById("matches");
  matches.replaceChildren();
  if (!query) return;
  keys ??= nodes.map((node) => [fold(node.name), fold(node.id ?? "")]);
  const exact = [];
  const partial = [];
  keys.forEach((key, at) => {
    if (key.includes(query)) exact.push(at);
    else if (key.some((text) => text.includes(query))) partial.push(at);
  });
  const found = exact.concat(partial);
  add(matches, "p", count(found.length) + (found.length > 20 ? "; the first 20 are shown" : "") + index.caveat).className = "muted";
  for (const at of found.slice(0, 20)) showHit(matches, nodes[at]);
});
)js";

}  // namespace dhnet::detail::report
