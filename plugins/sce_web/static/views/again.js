// Planning again: the schedule that is kept, and the terms of it that are over.

import { pending } from "../actions/attempts.js";
import { solve } from "../actions/planning.js";
import { keepFile } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { set, state } from "../base/state.js";
import { outdated, pointedTo } from "../model/plan.js";
import { keepable, start } from "../model/rules.js";
import { termNames } from "../model/terms.js";
import { attempt, dropZone } from "./files.js";
import { button, field, fold, note, select } from "./widgets.js";

export function again() {
  const { rules, saved } = state;
  const terms = termNames().map((name, t) => [rules.order[t], name]);
  const options = [["", "The beginning"], ...terms.slice(saved ? 0 : 1)];
  const first = select(options, rules.order[start()] ?? "", (id) => set(rules, "start", id));
  const hint = "The terms before it stay as they were, and count towards rests and loads.";
  const body = () => [
    (saved || keepable()) &&
      h(
        "div.fields",
        field("start", "Plan again from", first, { hint, collides: pointedTo("from") }),
      ),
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
export function searchButtons(given = {}) {
  const { plan, saved, ballots } = state;
  const disabled = pending().length > 0 || Boolean(ballots?.awaited);
  const props = { ...given, disabled };
  const keep = saved ? "saved" : keepable() && (outdated() || start() !== null) && "plan";
  const from = start() === null ? null : `Plan again from ${termNames()[start()]}`;
  const wait = disabled && h("span.hint", "A file is still to be read. Settle that first.");
  if (from) return [wait, button(from, () => solve(keep), { ...props, id: "replan" })];
  return [
    wait,
    keep && button("Change as little as possible", () => solve(keep), { id: "replan", disabled }),
    button(plan ? "Make a new schedule" : "Make the schedule", () => solve(null), props),
  ];
}
