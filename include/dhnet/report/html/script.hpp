#pragma once

// The report's script: the lists of members, and the search box.

namespace dhnet::detail::report {

// Names reach the page through textContent alone, so they cannot become markup.
inline constexpr const char* script = R"js(
"use strict";
{
const index = JSON.parse(document.getElementById("index").textContent);
const add = (parent, tag, text, className) => {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  if (className) child.className = className;
  return child;
};
const grouped = (number) => number.toLocaleString("en");
const count = (number) => grouped(number) + (number === 1 ? " node" : " nodes");
const nodes = index.nodes.map(([type, community, name, ...rest]) => {
  const node = {type, community, name, runs: [], id: rest[index.extras.length]};
  index.extras.forEach((extra, at) => (node[extra] = rest[at]));
  return node;
});
const changing = index.extras.includes("runs");
const mention = (community) =>
  index.communities[community] ? `${community} (${index.communities[community][0]})` : community;
const groups = (items, key) => {
  const found = new Map();
  for (const item of items) (found.get(key(item)) ?? found.set(key(item), []).get(key(item))).push(item);
  return [...found].sort(([a], [b]) => String(a).localeCompare(b, "en", {numeric: true}));
};
const period = (first, last) => {
  const [since, until] = [index.times[first][0], index.times[last][1]];
  return since === until ? since : `${since} to ${until}`;
};
// A stay goes on through the snapshots in which its node has no edge.
const stays = (node) => {
  const joined = [];
  for (const run of node.runs) joined.at(-1)?.[0] === run[0] ? (joined.at(-1)[2] = run[2]) : joined.push([...run]);
  return joined;
};
const runsIn = (node, community) => node.runs.filter((run) => run[0] === community);

const dialog = document.getElementById("members");
function openDialog(heading) {
  dialog.replaceChildren();
  add(dialog, "button", "Close").onclick = () => dialog.close();
  add(dialog, "h3", heading);
  dialog.showModal();
  dialog.scrollTop = 0;
}
// Each type shows its first few, so that all types begin near the top.
function listNodes(parent, own, when) {
  const parts = groups(own, (node) => node.path ?? "");
  for (const [path, part] of parts) {
    if (path.includes(".")) add(parent, "h4", "Part " + path);
    const types = groups(part, (node) => node.type);
    for (const [type, members] of types) {
      const block = add(parent, "p", "");
      add(block, "b", `${grouped(members.length)} ${index.types[type]}`);
      const list = add(block, "div", "", "names");
      for (const node of members) {
        const name = add(list, "span", node.name);
        if (when?.(node)) add(name, "small", " " + when(node), "muted");
      }
      const longest = [...list.children].reduce((most, name) => Math.max(most, name.textContent.length), 0);
      if (longest < 10) list.classList.add("short");
      if (members.length <= 12 || parts.length + types.length === 2) continue;
      list.classList.add("folded");
      const more = add(block, "button", `Show all ${grouped(members.length)}`);
      more.onclick = () => {
        list.classList.remove("folded");
        more.remove();
      };
    }
  }
}
const held = (known, size) =>
  known === size ? count(size) : `This page holds ${count(known)} of it, and the label file has all`;

function showMembers(community) {
  const own = nodes.filter((node) => (node.runs.length ? runsIn(node, community).length : node.community === community));
  const whole = held(own.length, index.communities[community]?.[1]);
  openDialog("Community " + mention(community));
  if (!changing) {
    add(dialog, "p", whole + ". Those that add most to Q come first.", "muted");
    return listNodes(dialog, own);
  }
  const length = (node) => runsIn(node, community).reduce((sum, [, first, last]) => sum + last - first + 1, 0);
  own.sort((a, b) => length(b) - length(a));
  const choice = add(dialog, "select", "");
  choice.ariaLabel = "Snapshot";
  add(choice, "option", "At any time").value = "";
  const active = new Set();
  for (const node of own)
    for (const [, first, last] of runsIn(node, community)) for (let at = first; at <= last; ++at) active.add(at);
  for (const at of [...active].sort((a, b) => a - b)) add(choice, "option", period(at, at)).value = at;
  const content = add(dialog, "div", "");
  const when = (node) =>
    stays(node).filter((stay) => stay[0] === community).map(([, first, last]) => period(first, last)).join(", ");
  choice.onchange = () => {
    const at = choice.value === "" ? null : Number(choice.value);
    const there = own.filter((node) =>
      at === null || !node.runs.length || runsIn(node, community).some(([, first, last]) => first <= at && at <= last));
    content.replaceChildren();
    const size = at === null ? whole : `${count(there.length)} in ${period(at, at)}${index.caveat}`;
    add(content, "p", size + ". Those that were in it longest come first.", "muted");
    listNodes(content, there, when);
  };
  choice.onchange();
}
function showGroup(group) {
  const [when, from, to, size] = index.groups[group];
  const own = nodes.filter((node) => node.groups.includes(group));
  openDialog(`From ${mention(from)} to ${mention(to)} in ${when}`);
  add(dialog, "p", held(own.length, size) + ".", "muted");
  listNodes(dialog, own);
}
document.addEventListener("click", ({target}) => {
  const {community, group} = target.closest("[data-community],[data-group]")?.dataset ?? {};
  if (community) showMembers(Number(community));
  if (group) showGroup(Number(group));
});
const smaller = document.getElementById("smaller");
if (smaller) {
  const rest = Object.entries(index.communities)
    .filter(([community, [, size]]) => size > 0 && !document.getElementById("community-" + community))
    .sort(([, a], [, b]) => b[1] - a[1]);
  for (const [community, [, size]] of rest.slice(0, 2000))
    add(smaller, "option", `${mention(community)}, ${count(size)}`).value = community;
  smaller.onchange = () => {
    showMembers(Number(smaller.value));
    smaller.selectedIndex = 0;
  };
}

function showHit(parent, node) {
  const hit = add(parent, "div", "", "hit");
  add(hit, "b", node.name);
  add(hit, "span", ` ${index.types[node.type]}${node.id == null ? "" : " " + node.id}, ${stays(node).length > 1 ? "mostly " : ""}in `, "muted");
  const card = document.getElementById("community-" + node.community);
  const link = add(hit, card ? "a" : "button", "community " + mention(node.community));
  if (card) link.href = "#" + card.id;
  else link.dataset.community = node.community;
  if (node.path?.includes(".")) add(hit, "span", ", part " + node.path);
  if (node.runs.length)
    add(hit, "div", stays(node).map(([community, first, last]) => `${period(first, last)} in ${mention(community)}`).join(",\nthen "));
  if (!node.ties) return;
  const [share, second, secondShare] = node.ties;
  add(hit, "div", `${share}% of its links stay inside` + (second == null ? "" : `; ${secondShare}% lead to ${mention(second)}`));
}
// Letters whose accent is not a mark of its own.
const plainLetters = {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"};
// Words in lower case, without accents and apostrophes. Text that has none stays as it is.
const fold = (text) =>
  text.replace(/['’‘`´ʼʻ]/g, "").normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "")
    .replace(/[ßæœøłđðþı]/g, (letter) => plainLetters[letter])
    .replace(/[^\p{L}\p{N}]+/gu, " ").trim() || text.trim();
let keys;
const box = document.getElementById("search");
box.addEventListener("input", () => {
  const typed = box.value.trim();
  const query = fold(typed);
  const matches = document.getElementById("matches");
  matches.replaceChildren();
  if (!query) return;
  keys ??= nodes.map((node) => [fold(node.name), fold(node.id ?? "")]);
  const words = query.split(" ");
  const has = (text) => (word) => text.includes(word);
  const hasInitial = (text) => (word) => text.includes(word) || ` ${text} `.includes(` ${word[0]} `);
  // The name itself, a part of it, its words in any order, and those with initials.
  const tests = [
    (text) => text === query,
    (text, node) => text.includes(query) || node.name.includes(typed),
    (text) => words.every(has(text)),
    (text) => words.some((word) => word.length > 2 && ` ${text} `.includes(` ${word} `)) && words.every(hasInitial(text)),
  ];
  const ranks = tests.map(() => []);
  nodes.forEach((node, at) => ranks[tests.findIndex((test) => keys[at].some((text) => test(text, node)))]?.push(node));
  const closer = ranks.slice(0, -1).flat();
  const found = closer.length ? closer : ranks.at(-1);
  add(matches, "p", count(found.length) + (found.length > 20 ? "; the first 20 are shown" : "") + index.caveat, "muted");
  for (const node of found.slice(0, 20)) showHit(matches, node);
  // On a phone, the keyboard takes the lower half.
  if (box.getBoundingClientRect().top > innerHeight / 4) box.scrollIntoView();
});
}
)js";

}  // namespace dhnet::detail::report
