// Quotas, pairs and every other constraint of the registry.

import { focus, h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { keyOf } from "../base/words.js";
import { pollHeadings } from "../model/cells.js";
import { candidates, recordOf, resolve } from "../model/people.js";
import { ruleCollides } from "../model/plan.js";
import { entryFor, factsIn, headingsOf, lapse, offered, ruleOf } from "../model/rules.js";
import { ordered, parameterLabel } from "../model/wording.js";
import { cellBox } from "./availability.js";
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
  const { constraints: entries } = state.rules;
  const columns = rule.parameters.filter(({ name }) => rule.columns.includes(name));
  // A column in which everyone differs, such as a poll's timestamps, holds no groups.
  const likeliest =
    pollHeadings().find((heading) => groupsIn(heading).length < factsIn(heading).length) ?? "Group";
  const entry = entryFor(rule);
  for (const { name } of columns) entry.values[name] = likeliest;
  entries.push(entry);
  changed();
  focus(`constraint-${entries.length - 1}`);
}

function entryCard(entry, place) {
  const id = `constraint-${place}`;
  const rule = ruleOf(entry) ?? { name: entry.name, title: entry.name, parameters: [] };
  const { title, summary } = rule;
  const clash = ruleCollides(entry);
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
    lapse(entry) && h("p.lapse", `Not in force, as ${lapse(entry)}.`),
    h(
      "div.fields",
      rule.parameters.map((parameter) =>
        control(`${id}-${parameter.name}`, rule, parameter, entry),
      ),
    ),
    headingsOf(entry).map((heading, n) => facts(`${id}-facts-${n}`, heading)),
    tick(`${id}-wish`, "Only a wish: break it as seldom as possible", entry.wish, (on) =>
      set(entry, "wish", on),
    ),
  );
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
    return pick(pairs([...pollHeadings(), "Group", "Second group", values[name]]));
  if (name === "group" && rule.columns.length) {
    return pick([
      ["", "Each group"],
      ...pairs([...headingsOf(entry).flatMap(groupsIn), values.group]),
    ]);
  }
  return parameterField(id, rule, parameter, values);
}

function people(id, label, values) {
  const keys = values.candidates ?? [];
  const chosen = keys.map(resolve);
  const { people: shown, controls } = shortened(id, candidates(), 40);
  const hidden = candidates().filter((who) => chosen.includes(who.key) && !shown.includes(who));
  const chip = (person) => {
    const checked = chosen.includes(person.key);
    const onchange = () => {
      recordOf(person);
      const others = keys.filter((key) => resolve(key) !== person.key);
      set(values, "candidates", checked ? others : [...keys, person.key]);
    };
    return h("label.chip", h("input", { type: "checkbox", checked, onchange }), person.name);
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
  const { people: shown, controls } = shortened(id, candidates(), 40);
  const key = keyOf(heading);
  const box = (person) =>
    h(
      "label.fact",
      h("span", person.name),
      textBox({}, key, { ...cellBox(person, key), list: `${id}-known` }),
    );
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
