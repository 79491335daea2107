// Seats, terms, and how long someone may serve.

import { h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { count } from "../base/words.js";
import { collides } from "../model/plan.js";
import { frequency, ownSeats, shortestRun, tenureRules, termNames } from "../model/rules.js";
import { fieldLabel } from "../model/wording.js";
import { button, card, field, note, numberBox, select, textBox, tick } from "./widgets.js";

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
  const { rules } = state;
  const names = termNames();
  const rest = names.length > 1 ? continued(names[0], names.length) : null;
  const box = (_, t) =>
    textBox(rules.names, t, {
      id: `term-${t}`,
      placeholder: `Term ${t + 1}`,
      "aria-label": `Name of term ${t + 1}`,
    });
  return card(
    "Seats and terms",
    "A term is one stretch with the same team: a day, a month or a year.",
    h(
      "div.fields",
      field("size", fieldLabel("size"), numberBox(rules, "size")),
      field("terms", fieldLabel("terms"), numberBox(rules, "terms")),
    ),
    h("fieldset", h("legend", "Names of the terms"), h("div.names", names.map(box))),
    rest?.some((name, t) => name !== names[t]) &&
      button(`Fill in ${rest.slice(1, 3).join(", ")}…`, () => set(rules, "names", rest), {
        id: "fill",
        class: "link",
      }),
    state.shown.seats || ownSeats().some(Boolean)
      ? seatsByTerm(names)
      : h(
          "div",
          button(
            "Some terms have other numbers of seats, or none",
            () => set(state.shown, "seats", true),
            {
              id: "own-seats",
              class: "link",
            },
          ),
        ),
  );
}

function seatsByTerm(names) {
  const { rules } = state;
  const box = (name, t) =>
    h(
      "label.fact",
      h("span", name),
      numberBox(rules.seats, t, { id: `seats-${t}`, placeholder: rules.size }),
    );
  return h(
    "fieldset",
    h("legend", "Seats of each term"),
    h("div.names", names.map(box)),
    h("p.hint", "With 0, everyone has that term off."),
  );
}

function tenureBox({ name, default: usual }) {
  const { rules } = state;
  if (name !== "rest") return numberBox(rules, name, { placeholder: String(usual ?? "Any") });
  const longest = Math.max(termNames().length - 2, Number(rules.rest), 1);
  const breaks = Array.from({ length: longest }, (_, n) => [
    String(n + 1),
    `After ${count(n + 1, "term")} off`,
  ]);
  return select([["", "Never"], ...breaks], rules.rest, (v) => set(rules, "rest", v));
}

export function tenure() {
  const { rules } = state;
  const hint = rules.frequency === null && "Set so that seats can be filled.";
  const longest = numberBox(rules, "frequency", { value: frequency() });
  return card(
    "How long may someone serve?",
    null,
    h(
      "div.fields",
      field("frequency", fieldLabel("frequency"), longest, { hint }),
      tenureRules()
        .filter((rule) => !rule.switch)
        .map((rule) =>
          field(rule.name, rule.label, tenureBox(rule), { collides: collides(rule.tenure) }),
        ),
    ),
    tenureRules()
      .filter((rule) => rule.switch)
      .map(({ name, label, tenure: kind }) => tick(name, label, rules, name, collides(kind))),
    shortage(),
  );
}

function shortage() {
  const { rules, ballots } = state;
  const people = ballots.candidates.length;
  if (ownSeats().some(Boolean)) return null;
  if (Number(rules.size) > people)
    return note("warn", {}, h("p", `There are more seats than the ${people} candidates.`));
  const run = Number(frequency());
  const ownLimits = Object.values(rules.people).some(({ limit }) => limit);
  if (rules.rest || ownLimits || !(run >= 1 && run < shortestRun())) return null;
  const needed = Math.ceil(termNames().length / run) * Number(rules.size);
  const mend = () => {
    rules.frequency = null;
    changed();
  };
  return note(
    "warn",
    {},
    h(
      "p",
      `That takes ${needed} people, and there are ${people}. Let people come back, or stay longer.`,
    ),
    button("Let them stay longer", mend, { class: "link" }),
  );
}
