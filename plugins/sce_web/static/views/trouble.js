// Why the last search gave no schedule.

import { takeBackWish } from "../actions/planning.js";
import { h } from "../base/dom.js";
import { passing, state } from "../base/state.js";
import { everyone } from "../model/people.js";
import { troubled } from "../model/plan.js";
import { chosen, GROUPS, ruleOf, spec } from "../model/rules.js";
import { termNames } from "../model/terms.js";
import { parameterLabel, plainly } from "../model/wording.js";
import { button, errorText, note } from "./widgets.js";

/** Each rule that is entered, with its record in the catalogue. */
function entered() {
  const own = (key) => [
    chosen(key),
    passing.catalogue[GROUPS[key]].find(({ name }) => name === chosen(key).name),
  ];
  const constraints = state.rules.constraints.map((entry) => [entry, ruleOf(entry)]);
  return [...constraints, ...Object.keys(GROUPS).map(own)].filter(([, rule]) => rule);
}

/** A sentence of the engine's, with each rule called by the title of its card. */
export function reworded(sentence) {
  const longestFirst = entered().sort(([a], [b]) => spec(b).length - spec(a).length);
  const swap = (text, [entry, { title }]) =>
    spec(entry).includes(":") ? text.replaceAll(spec(entry), () => `“${title}”`) : text;
  const names = [...[...everyone().values()].map(({ name }) => name), ...termNames()];
  return plainly(longestFirst.reduce(swap, sentence), names);
}

/** An error in one rule, with its boxes in place of the parts of its SPEC. */
function ofRule(error, culprit) {
  const [, rule] = entered().find(([entry]) => spec(entry) === culprit) ?? [];
  if (!rule) return reworded(error);
  const name = rule.name.replace(/\W/g, "\\$&");
  const keys = rule.parameters.map((each) => each.name).join("|") || "$^";
  const label = (key) => `“${parameterLabel(rule, key)}”`;
  const text = error
    .replace(new RegExp(`(,? as in|: write) ${name}:.*`, "s"), ".")
    .replace(new RegExp(`(?:${name}:)?\\b(${keys})=`, "g"), (_, key) => `${label(key)} `)
    .replace(new RegExp(`(?<=for |needs |, | or )(${keys})(?=[.,]| or )`, "g"), label)
    .replace(new RegExp(`^(The \\w+ )?${name}\\b`), "It");
  return `“${rule.title}”: ${text}`;
}

export function trouble() {
  if (!state.trouble) return null;
  const { error, culprit, status, reason, conflict, wish, stopped, interrupted } = state.trouble;
  let back = wish && h("div.row", button("Take that back", takeBackWish, { id: "take-back" }));
  if (state.trouble.asked && !troubled())
    back = h("p", h("strong", "You have changed the rules since. Try again when you are ready."));
  const props = { id: "trouble" };
  if (error)
    return note(
      "bad",
      props,
      h("h3", "No schedule was made"),
      errorText(ofRule(error, culprit)),
      back,
    );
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
