// What makes one schedule better than another, how ties are broken, and how to search.

import { h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { candidates, recordOf, resolve, standing, voted } from "../model/people.js";
import { ruleCollides } from "../model/plan.js";
import { chosen, entryFor, even, goalsInPlay, GROUPS, offered } from "../model/rules.js";
import { fieldLabel, GOALS, ordered, parameterLabel } from "../model/wording.js";
import { button, collision, field, fold, numberBox, select, textBox, tick } from "./widgets.js";

export function parameterField(id, rule, parameter, values) {
  const { name, needed, default: usual } = parameter;
  const label = parameterLabel(rule, name);
  if (parameter.switch)
    return tick(id, label, values[name] ?? usual === "True", (on) => set(values, name, on));
  const props = { placeholder: usual || (needed ? "" : "Optional"), "aria-required": needed };
  return field(id, label, (parameter.whole ? numberBox : textBox)(values, name, props));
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
  return (
    passing.catalogue[group].find((rule) => rule.name === name) ?? { title: name, summary: "" }
  );
}

export function goals() {
  const { rules } = state;
  const now = ["score", "aggregator"].map((key) => described(GROUPS[key], chosen(key).name));
  const faulty = Object.keys(GROUPS).some((key) => ruleCollides(chosen(key)));
  state.shown.goals ||= faulty || undefined;
  return h(
    "section.card",
    h("h2", "What makes a schedule good?"),
    voted() &&
      h(
        "p.hint",
        now.map(({ title, summary }) => [h("strong", `${title}. `), `${summary} `]),
      ),
    tick("even", fieldLabel("even"), even(), (on) => set(rules, "even", on)),
    order(),
    fold("goals", "Change this, or settle ties", () => [
      voted() && options("score", "In each term"),
      voted() && options("aggregator", "Over all the terms"),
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

function options(key, legend) {
  const [group, entry] = [GROUPS[key], chosen(key)];
  const option = (rule) => {
    const { title, summary } = rule;
    const checked = rule.name === entry.name;
    const onchange = () => set(state.rules, key, entryFor(rule));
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
      checked && rule.parameters.length > 0 && parameters(key, rule, entry.values),
    );
  };
  return h(
    "fieldset",
    h("legend", legend, ruleCollides(entry) && collision()),
    h("div.tiles", ordered(group, offered(group)).map(option)),
  );
}

function tieBreak() {
  const { rules } = state;
  const preferred = standing(rules.prefer);
  const others = candidates().filter((person) => !preferred.includes(person));
  const add = (key) => {
    recordOf(others.find((person) => person.key === key));
    set(rules, "prefer", [...rules.prefer, key]);
  };
  const names = select(
    [["", "Choose a name"], ...others.map(({ key, name }) => [key, name])],
    "",
    add,
  );
  const item = ({ key, name }) => {
    const remove = () =>
      set(
        rules,
        "prefer",
        rules.prefer.filter((each) => resolve(each) !== key),
      );
    return h(
      "li",
      name,
      " ",
      button("Remove", remove, { class: "link", "aria-label": `Remove ${name}` }),
    );
  };
  const hint =
    "Only between equally good schedules. The first name serves as much as possible, then the second.";
  return h(
    "div",
    field("prefer", "In a tie, prefer", names, { hint }),
    preferred.length > 0 && h("ol", { id: "preferred" }, preferred.map(item)),
  );
}

function algorithm() {
  const entry = chosen("algorithm");
  const all = offered("algorithms");
  const find = (wanted) => all.find(({ name }) => name === wanted);
  const rule = find(entry.name);
  const names = [["auto", "Choose for me"], ...all.map(({ name }) => [name, name])];
  const choose = (name) =>
    set(state.rules, "algorithm", entryFor(find(name) ?? { name, parameters: [] }));
  return h(
    "div",
    field("algorithm", "Way of searching", select(names, entry.name, choose), {
      hint: rule?.summary,
      collides: ruleCollides(entry),
    }),
    rule && parameters("algorithm", rule, entry.values),
  );
}
