/** What the rules did, as a list of merges and a table of counts. */

import { brief, counted, html } from "../dom";
import type { Merge, Saturation } from "../engine/protocol";
import { cause } from "../proof";

const MOST_ROWS = 200;

/** `highlight` is told the nodes of the merge that has the pointer or the focus. */
export function drawMerges(merges: Merge[], highlight: (nodes: string[]) => void) {
  const items = merges.slice(0, MOST_ROWS).map(({ by, sides, nodes }, at) => {
    const terms = html("code", {}, sides[0], html("span", { class: "sign" }, " = "), sides[1]);
    // The list is one stop for Tab, and the arrow keys move in it.
    const item = html("li", { tabindex: at === 0 ? 0 : -1 }, cause(by), terms);
    item.onpointerenter = item.onfocus = () => highlight(nodes ?? []);
    item.onpointerleave = item.onblur = () => highlight([]);
    item.onkeydown = (event) => {
      const next = { ArrowUp: items[at - 1], ArrowDown: items[at + 1] }[event.key];
      if (next) event.preventDefault();
      next?.focus();
    };
    return item;
  });
  const more = merges.length - items.length;
  return more > 0 ? [...items, html("li", { class: "note" }, counted(more, "more merge"))] : items;
}

export function drawUses(rules: Saturation["rules"]) {
  if (rules.length === 0) return [];
  const busiest = rules.toSorted((a, b) => b.merges - a.merges || b.matches - a.matches);
  const rows = busiest.slice(0, MOST_ROWS).map(({ name, matches, blocked, merges }) => {
    const counts = [matches, blocked, merges].map((n) => html("td", {}, n.toLocaleString("en")));
    const head = html("th", { scope: "row" }, brief(name, 60));
    return html("tr", { class: merges === 0 ? "idle" : "" }, head, ...counts);
  });
  const titles = ["Rule", "Matches", "Blocked", "Merges"].map((title) => html("th", {}, title));
  const head = html("thead", {}, html("tr", {}, ...titles));
  return [html("table", { tabindex: 0 }, head, html("tbody", {}, ...rows))];
}
