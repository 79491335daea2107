// How long someone may serve.

import { h } from "../base/dom.js";
import { set, state } from "../base/state.js";
import { count } from "../base/words.js";
import { cell } from "../model/cells.js";
import { candidates } from "../model/people.js";
import { collides, pointedTo } from "../model/plan.js";
import { ownSeats, size, tenureRules } from "../model/rules.js";
import { fieldLabel } from "../model/wording.js";
import { button, card, field, note, numberBox, select, tick } from "./widgets.js";

function tenureBox({ name, default: usual }) {
  const { rules } = state;
  if (name !== "rest") return numberBox(rules, name, { placeholder: String(usual ?? "Any") });
  const longest = Math.max(rules.order.length - 2, Number(rules.rest), 1);
  const breaks = Array.from({ length: longest }, (_, n) => [
    String(n + 1),
    `After ${count(n + 1, "term")} off`,
  ]);
  return select([["", "Never"], ...breaks], rules.rest, (v) => set(rules, "rest", v));
}

export function tenure() {
  const { rules } = state;
  const marked = ({ name, tenure: kind }) => collides(kind) || pointedTo(name);
  return card(
    "How long may someone serve?",
    null,
    h(
      "div.fields",
      field("frequency", fieldLabel("frequency"), numberBox(rules, "frequency"), {
        collides: pointedTo("frequency"),
      }),
      tenureRules()
        .filter((rule) => !rule.switch)
        .map((rule) => field(rule.name, rule.label, tenureBox(rule), { collides: marked(rule) })),
    ),
    tenureRules()
      .filter((rule) => rule.switch)
      .map((rule) =>
        tick(
          rule.name,
          rule.label,
          rules[rule.name],
          (on) => set(rules, rule.name, on),
          marked(rule),
        ),
      ),
    shortage(),
  );
}

/** A longest run that plainly will not do, with one that may. */
function shortage() {
  const { rules } = state;
  const people = candidates().length;
  const [run, seats, terms] = [Number(rules.frequency), Number(size()), rules.order.length];
  const alike = !ownSeats().some(Boolean);
  if (alike && seats > people)
    return note("warn", {}, h("p", `There are more seats than the ${people} candidates.`));
  const once = alike && !rules.rest && !candidates().some((person) => cell(person, "limit"));
  const filling = once ? Math.ceil(terms / Math.floor(people / seats)) : 1;
  const mandate = Number(rules.mandate) || 1;
  const least = Math.ceil(Math.max(filling, Number(rules.min_run) || 1) / mandate) * mandate;
  if (!(run >= 1 && run < least)) return null;
  const why =
    run < filling
      ? `That takes ${Math.ceil(terms / run) * seats} people, and there are ${people}. Let people come back, or stay longer.`
      : `A run of ${count(run, "term")} is too short for the other boxes.`;
  const mend = () => set(rules, "frequency", String(least));
  const label = `Let them stay for ${count(least, "term")}`;
  return note("warn", {}, h("p", why), button(label, mend, { id: "stay-longer", class: "link" }));
}
