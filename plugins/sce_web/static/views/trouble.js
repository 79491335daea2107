// Why the last search gave no schedule.

import { takeBackWish } from "../actions/planning.js";
import { h } from "../base/dom.js";
import { state } from "../base/state.js";
import { troubled } from "../model/plan.js";
import { ruleOf, spec, termNames } from "../model/rules.js";
import { plainly } from "../model/wording.js";
import { button, errorText, note } from "./widgets.js";

/** A sentence of the engine's, with each constraint called by the title of its card. */
export function reworded(sentence) {
  const longestFirst = [...state.rules.constraints].sort((a, b) => spec(b).length - spec(a).length);
  const swap = (text, entry) => {
    const title = () => `“${ruleOf(entry).title}”`;
    return spec(entry).includes(":") ? text.replaceAll(spec(entry), title) : text;
  };
  const names = [...state.ballots.candidates.map(({ name }) => name), ...termNames()];
  return plainly(longestFirst.reduce(swap, sentence), names);
}

export function trouble() {
  if (!state.trouble) return null;
  const { error, status, reason, conflict, wish, stopped, interrupted } = state.trouble;
  let back = wish && h("div.row", button("Take that back", takeBackWish, { id: "take-back" }));
  if (state.trouble.asked && !troubled())
    back = h("p", h("strong", "You have changed the rules since. Try again when you are ready."));
  const props = { id: "trouble" };
  if (error) return note("bad", props, h("h3", "No schedule was made"), errorText(error), back);
  if (status !== "infeasible") {
    const title =
      stopped || interrupted ? "Stopped before a schedule was found" : "No schedule was found";
    return note(
      "warn",
      props,
      h("h3", title),
      h("p", "There may still be one. ", reason && reworded(reason)),
      back,
    );
  }
  return note(
    "bad",
    props,
    h("h3", "No schedule can meet these rules"),
    h("p.message", reworded(reason)),
    conflict.length > 0 && h("p.hint", "What collides is marked with a ! where you entered it."),
    back,
  );
}
