// Planning again: the schedule that is kept, and the terms of it that are over.

import { solve } from "../actions/planning.js";
import { keepFile } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { set, state } from "../base/state.js";
import { keepable, outdated } from "../model/plan.js";
import { start, termNames } from "../model/rules.js";
import { attempt, dropZone } from "./files.js";
import { button, field, fold, note, select } from "./widgets.js";

export function again() {
  const { rules, saved } = state;
  // In a saved file, even the page's first term can have others before it.
  const terms = termNames().map((name, t) => [String(t), name]);
  const options = [["", "The beginning"], ...terms.slice(saved ? 0 : 1)];
  const first = select(options, String(start() ?? ""), (t) => set(rules, "start", t));
  const hint = "The terms before it stay as they were, and count towards rests and loads.";
  const body = () => [
    (saved || keepable()) && h("div.fields", field("start", "Plan again from", first, { hint })),
    saved
      ? note(
          "good",
          { id: "saved" },
          h("p", h("strong", saved.name), " is the schedule to change as little as possible."),
          button("Take it out again", () => keepFile(null), { class: "link" }),
        )
      : dropZone(
          "saved",
          "Drop a schedule that you downloaded earlier",
          "The workbook, the CSV file or the JSON.",
        ),
    attempt("saved"),
  ];
  const title = "Some terms are over, or there is an earlier schedule";
  return h("section.card.slim", fold("again", title, body, Boolean(saved) || start() !== null));
}

/** The buttons that start a search. With a history, there is no starting afresh. */
export function searchButtons(props = {}) {
  const { plan, saved } = state;
  const keep = saved ? "saved" : keepable() && (outdated() || start() !== null) && "plan";
  const from = start() === null ? null : `Plan again from ${termNames()[start()]}`;
  if (from) return button(from, () => solve(keep), { ...props, id: "replan" });
  return [
    keep && button("Change as little as possible", () => solve(keep), { id: "replan" }),
    button(plan ? "Make a new schedule" : "Make the schedule", () => solve(null), props),
  ];
}
