// The seats and the terms.

import { focus, h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { pointedTo } from "../model/plan.js";
import { ownSeats, size } from "../model/rules.js";
import { insert, MOST_TERMS, move, ownName, remove, setCount, termNames } from "../model/terms.js";
import { fieldLabel } from "../model/wording.js";
import { action, button, card, collision, field, numberBox, textBox } from "./widgets.js";

const CYCLES = [
  ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
  ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"],
  ...["short", "long"].map((month) =>
    Array.from({ length: 12 }, (_, m) => new Date(2001, m).toLocaleString("en-US", { month })),
  ),
];

/** The names that go on from the first, as a spreadsheet would fill them, or null. */
function continued(first, length) {
  const cycle = CYCLES.find((names) => names.includes(first));
  const numbered = first.match(/^(\D*)(\d{1,9})(\D*)$/);
  const name = (t) => {
    if (!cycle) return `${numbered[1]}${Number(numbered[2]) + t}${numbered[3]}`;
    const round = Math.floor(t / cycle.length);
    return cycle[(cycle.indexOf(first) + t) % cycle.length] + (round ? ` ${round + 1}` : "");
  };
  return cycle || numbered ? Array.from({ length }, (_, t) => name(t)) : null;
}

export function seats() {
  const { rules, shown } = state;
  const names = termNames();
  const rest = names.length > 1 ? continued(names[0], names.length) : null;
  const fill = () => rest.forEach((name, t) => (rules.terms[rules.order[t]].name = name));
  const oninput = (event) => {
    setCount(event.target.value);
    changed();
  };
  const box = (key, control) => field(key, fieldLabel(key), control, { collides: pointedTo(key) });
  const opener = (key, label) =>
    !shown[key] && button(label, () => set(shown, key, true), { id: key, class: "link" });
  shown["own-seats"] ||= ownSeats().some(Boolean);
  return card(
    "Seats and terms",
    "A term is one stretch with the same team: a day, a month or a year.",
    h(
      "div.fields",
      box("size", numberBox(rules, "size", { value: size() })),
      box("terms", numberBox(rules, "count", { oninput })),
    ),
    h("fieldset", h("legend", "Names of the terms"), h("div.names", names.map(termBox))),
    h(
      "div.row",
      rest?.some((name, t) => name !== names[t]) &&
        action(`Fill in ${rest.slice(1, 3).join(", ")}…`, fill, { id: "fill" }),
      opener("arrange", "Insert, remove or move terms"),
      opener("own-seats", "Some terms have other numbers of seats, or none"),
    ),
    shown["own-seats"] && seatsByTerm(names),
  );
}

function termBox(name, t, names) {
  const id = state.rules.order[t];
  const term = state.rules.terms[id];
  const box = textBox(term, "name", {
    id: `term-${t}`,
    value: term.name ?? ownName(id),
    placeholder: name,
    "aria-label": `Name of term ${t + 1}`,
  });
  const tool = (key, sign, label, able, change, lands = t) => {
    const onclick = () => {
      change();
      changed();
      focus(`${key}-${lands}`);
    };
    const props = { id: `${key}-${t}`, "aria-label": label, title: label, disabled: !able };
    return button(sign, onclick, props);
  };
  return h(
    "div",
    box,
    state.shown.arrange &&
      h(
        "div.tools",
        tool("insert", "+", `Insert a term before ${name}`, names.length < MOST_TERMS, () =>
          insert(t),
        ),
        tool("earlier", "←", `Move ${name} earlier`, t > 0, () => move(t, t - 1), t - 1),
        tool("later", "→", `Move ${name} later`, t + 1 in names, () => move(t, t + 1), t + 1),
        tool("remove", "✕", `Remove ${name}`, names.length > 1, () => remove(t)),
      ),
  );
}

function seatsByTerm(names) {
  const { terms, order } = state.rules;
  const box = (name, t) =>
    h(
      "label.fact",
      h("span", name),
      numberBox(terms[order[t]], "seats", {
        id: `seats-${t}`,
        value: ownSeats()[t],
        placeholder: size(),
      }),
    );
  return h(
    "fieldset",
    h("legend", "Seats of each term", pointedTo("seats") && collision()),
    h("div.names", names.map(box)),
    h("p.hint", "With 0, everyone has that term off."),
  );
}
