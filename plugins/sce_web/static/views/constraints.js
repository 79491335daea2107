// Quotas, pairs and every other constraint of the registry.

import { focus, h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { constraintCollides } from "../model/plan.js";
import { editable, headingsOf, keyed, offered, ruleOf, wishesOf } from "../model/rules.js";
import { ordered, parameterLabel } from "../model/wording.js";
import { parameterField } from "./goals.js";
import { button, card, collision, field, select, shortened, textBox, tick } from "./widgets.js";

export function constraints() {
  const adder = (rule) => {
    const { title, summary } = rule;
    return button([h("strong", `+ ${title}`), h("span.hint", summary)], () => add(rule), {
      id: `add-${rule.name}`,
      class: "tile",
    });
  };
  return card(
    "Quotas and pairs",
    "Add any that you need.",
    h("div", state.rules.constraints.map(entryCard)),
    h("div.tiles", ordered("constraints", offered("constraints")).map(adder)),
  );
}

function add(rule) {
  const { constraints: entries, headings } = state.rules;
  const columns = rule.parameters.filter(({ name }) => rule.columns.includes(name));
  // A column in which everyone differs, such as a poll's timestamps, holds no groups.
  const likeliest =
    headings.find((heading) => groupsIn(heading).length < factsIn(heading).length) ?? "Group";
  const values = Object.fromEntries(columns.map(({ name }) => [name, likeliest]));
  entries.push({ name: rule.name, values });
  changed();
  focus(`constraint-${entries.length - 1}`);
}

function entryCard(entry, place) {
  const id = `constraint-${place}`;
  const rule = ruleOf(entry);
  const { title, summary } = rule;
  const clash = constraintCollides(entry);
  const remove = () => {
    state.rules.constraints.splice(place, 1);
    changed();
    focus(`add-${rule.name}`);
  };
  return h(
    "div.entry",
    { id, tabindex: -1, role: "group", "aria-label": title, class: clash && "clash" },
    h(
      "div.row.spread",
      h("h3", title, clash && collision()),
      button("Remove", remove, { class: "link" }),
    ),
    h("p.hint", summary),
    h(
      "div.fields",
      rule.parameters.map((parameter) =>
        control(`${id}-${parameter.name}`, rule, parameter, entry),
      ),
    ),
    headingsOf(entry).map((heading, n) => facts(`${id}-facts-${n}`, heading)),
    tick(`${id}-wish`, "Only a wish: break it as seldom as possible", entry, "wish"),
  );
}

function factsIn(heading) {
  return state.ballots.candidates
    .map(({ id }) => wishesOf(id).facts[keyed(heading)]?.trim())
    .filter(Boolean);
}

const groupsIn = (heading) => [...new Set(factsIn(heading))];

/** People are ticked and groups are picked from a list. Any other parameter is typed. */
function control(id, rule, parameter, entry) {
  const { name } = parameter;
  const { values } = entry;
  const label = parameterLabel(rule, name);
  const pick = (options) =>
    field(
      id,
      label,
      select(options, values[name], (value) => set(values, name, value)),
    );
  const pairs = (texts) => [...new Set(texts.filter(Boolean))].map((text) => [text, text]);
  if (name === "candidates") return people(id, label, values);
  if (rule.columns.includes(name))
    return pick(pairs([...state.rules.headings, "Group", "Second group"]));
  if (name === "group" && rule.columns.length) {
    return pick([
      ["", "Each group"],
      ...pairs([...headingsOf(entry).flatMap(groupsIn), values.group]),
    ]);
  }
  return parameterField(id, rule, parameter, values);
}

function people(id, label, values) {
  const chosen = values.candidates ?? [];
  const all = state.ballots.candidates;
  const { people: shown, controls } = shortened(id, all, 40);
  const hidden = all.filter((person) => chosen.includes(person.id) && !shown.includes(person));
  const chip = ({ id: who, name }) => {
    const toggle = () =>
      set(
        values,
        "candidates",
        chosen.includes(who) ? chosen.filter((c) => c !== who) : [...chosen, who],
      );
    return h(
      "label.chip",
      h("input", { type: "checkbox", checked: chosen.includes(who), onchange: toggle }),
      name,
    );
  };
  return h(
    "fieldset.whole",
    { id },
    h("legend", label),
    controls,
    h("div.chips", [...shown, ...hidden].map(chip)),
  );
}

function facts(id, heading) {
  const { people: shown, controls } = shortened(id, state.ballots.candidates, 40);
  const key = keyed(heading);
  const box = ({ id: who, name }) => {
    const oninput = (event) => set(editable(who).facts, key, event.target.value);
    return h(
      "label.fact",
      h("span", name),
      textBox(wishesOf(who).facts, key, { oninput, list: `${id}-known` }),
    );
  };
  return h(
    "fieldset",
    { id },
    h("legend", `Type each person’s ${heading.toLowerCase()}, or leave it empty`),
    controls,
    h("div.facts", shown.map(box)),
    h(
      "datalist",
      { id: `${id}-known` },
      groupsIn(heading).map((text) => h("option", { value: text })),
    ),
  );
}
