// A table of people by terms, which is one stop for Tab and is crossed with the arrow keys.

import { h } from "../base/dom.js";

const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const stops = new Map();

/** The props of the button in a cell. */
export function cellProps(grid, row, column, rows, columns) {
  const [stopRow, stopColumn] = stops.get(grid) ?? [0, 0];
  const isStop =
    row === Math.min(stopRow, rows - 1) && column === Math.min(stopColumn, columns - 1);
  const at = (r, c) => document.getElementById(`${grid}-${r}-${c}`);
  return {
    id: `${grid}-${row}-${column}`,
    tabindex: isStop ? 0 : -1,
    onfocus({ target }) {
      for (const other of target.closest("table").querySelectorAll(".cell[tabindex='0']"))
        other.tabIndex = -1;
      target.tabIndex = 0;
      stops.set(grid, [row, column]);
    },
    onkeydown(event) {
      const ends = { Home: [0, -column], End: [0, columns - 1 - column] };
      const move = MOVES[event.key] ?? ends[event.key];
      if (!move || event.altKey) return;
      event.preventDefault();
      at(row + move[0], column + move[1])?.focus();
    },
  };
}

/** With so many terms, the timeline has signs in place of words. */
export const isWide = (terms) => terms.length > 12;

export function grid(id, label, headings, rows, footer) {
  const head = h(
    "tr",
    h("td"),
    headings.map((text) => h("th", { scope: "col" }, h("span", text))),
  );
  const props = { id, "aria-label": label, class: isWide(headings) && "wide" };
  return h(
    "div.scroller",
    { class: rows.length > 24 && "tall" },
    h("table.grid", props, h("thead", head), h("tbody", rows), footer && h("tfoot", footer)),
  );
}
