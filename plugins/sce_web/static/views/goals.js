// What makes one schedule better than another, how ties are broken, and how to search.

import { h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { chosenScore, goalsInPlay, nameOf, offered, standing, voted } from "../model/rules.js";
import { fieldLabel, GOALS, ordered, parameterLabel } from "../model/wording.js";
import { button, field, fold, select, textBox, tick } from "./widgets.js";

export function parameterField(id, rule, { name, needed, default: usual }, values) {
  const placeholder = usual || (needed ? "" : "Optional");
  return field(
    id,
    parameterLabel(rule, name),
    textBox(values, name, { placeholder, "aria-required": needed }),
  );
}

function parameters(key, rule, values) {
  return h(
    "div.fields",
    rule.parameters.map((each) => parameterField(`${key}-${each.name}`, rule, each, values)),
  );
}

/** The title and summary of a score or aggregator, from its SPEC. */
export function described(group, spec) {
  const name = spec.split(":")[0];
  return offered(group).find((rule) => rule.name === name) ?? { title: name, summary: "" };
}

export function goals() {
  const { rules } = state;
  const now = [
    described("scores", chosenScore().name),
    described("aggregators", rules.aggregator.name),
  ];
  return h(
    "section.card",
    h("h2", "What makes a schedule good?"),
    voted() &&
      h(
        "p.hint",
        now.map(({ title, summary }) => [h("strong", `${title}. `), `${summary} `]),
      ),
    tick("even", fieldLabel("even"), rules, "even"),
    order(),
    fold("goals", "Change this, or settle ties", () => [
      voted() && options("score", "scores", "In each term", chosenScore()),
      voted() && options("aggregator", "aggregators", "Over all the terms", rules.aggregator),
      tieBreak(),
      algorithm(),
    ]),
  );
}

function order() {
  const inPlay = goalsInPlay();
  const putFirst = (goal) => {
    const all = state.rules.priority ?? passing.catalogue.goals;
    set(state.rules, "priority", [...new Set([goal, ...all])]);
  };
  const item = (goal, place) =>
    h(
      "li",
      GOALS[goal],
      " ",
      place > 0 &&
        button("Put first", () => putFirst(goal), {
          id: `first-${goal}`,
          class: "link",
          "aria-label": `Put first: ${GOALS[goal]}`,
        }),
    );
  return (
    inPlay.length > 1 &&
    h(
      "fieldset",
      h("legend", "What comes first"),
      h("ol", { id: "priority" }, inPlay.map(item)),
      h(
        "p.hint",
        "A later goal only chooses among the schedules that are best on the earlier ones.",
      ),
    )
  );
}

function options(key, group, legend, chosen) {
  const option = (rule) => {
    const { title, summary } = rule;
    const checked = rule.name === chosen.name;
    const onchange = () => set(state.rules, key, { name: rule.name, values: {} });
    const radio = h("input", {
      id: `${key}-is-${rule.name}`,
      type: "radio",
      name: key,
      checked,
      onchange,
    });
    return h(
      "div.option",
      h("label", radio, h("span", h("strong", title), h("span.hint", summary))),
      checked && rule.parameters.length > 0 && parameters(key, rule, chosen.values),
    );
  };
  return h(
    "fieldset",
    h("legend", legend),
    h("div.tiles", ordered(group, offered(group)).map(option)),
  );
}

function tieBreak() {
  const { rules, ballots } = state;
  const chosen = standing(rules.prefer);
  const others = ballots.candidates
    .filter(({ id }) => !chosen.includes(id))
    .map(({ id, name }) => [id, name]);
  const picked = others.some(([id]) => id === state.shown.prefer) ? state.shown.prefer : "";
  const add = () => picked && set(rules, "prefer", [...chosen, picked]);
  const names = select([["", "Choose a name"], ...others], picked, (id) =>
    set(state.shown, "prefer", id),
  );
  const remove = (id) =>
    set(
      rules,
      "prefer",
      chosen.filter((other) => other !== id),
    );
  const item = (id) =>
    h(
      "li",
      nameOf(id),
      " ",
      button("Remove", () => remove(id), { class: "link", "aria-label": `Remove ${nameOf(id)}` }),
    );
  const hint =
    "Only between equally good schedules. The first name serves as much as possible, then the second.";
  return h(
    "div",
    h(
      "div.with-button",
      field("prefer", "In a tie, prefer", names),
      button("Add", add, { id: "add-preferred" }),
    ),
    h("p.hint", hint),
    chosen.length > 0 && h("ol", chosen.map(item)),
  );
}

function algorithm() {
  const { algorithm: chosen } = state.rules;
  const all = offered("algorithms");
  const rule = all.find(({ name }) => name === chosen.name);
  const names = [["auto", "Choose for me"], ...all.map(({ name }) => [name, name])];
  const choose = (name) => set(state.rules, "algorithm", { name, values: {} });
  return h(
    "div",
    field("algorithm", "Way of searching", select(names, chosen.name, choose), {
      hint: rule?.summary,
    }),
    rule && parameters("algorithm", rule, chosen.values),
  );
}
