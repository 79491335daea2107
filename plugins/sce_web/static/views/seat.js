// The dialog for one box of the timeline: swap, fix or bar.

import { edit, wishAndReplan } from "../actions/planning.js";
import { focus, h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { cell } from "../model/cells.js";
import { candidates } from "../model/people.js";
import { memberName, memberOf, swapped } from "../model/plan.js";
import { plannedTerms } from "./timeline.js";
import { button, field } from "./widgets.js";

/** By heading, each swap as the other person, the terms in which they change places, and a label. */
function swapsFor(id, t, terms) {
  const { committees } = state.plan;
  const away = (who) => (cell(memberOf(who), state.plan.order[t]) === "no" ? " (away)" : "");
  if (!committees[t].includes(id))
    return { "Take the seat of": committees[t].map((who) => [who, [t], memberName(who)]) };
  const outside = candidates()
    .map((each) => each.id)
    .filter((who) => !committees[t].includes(who));
  const trades = (members, u) =>
    members.includes(id) || u < state.plan.past
      ? []
      : members
          .filter((who) => !committees[t].includes(who))
          .map((who) => [who, [t, u], `${memberName(who)} in ${terms[u]}`]);
  return {
    [`In ${terms[t]} only`]: outside.map((who) => [who, [t], memberName(who) + away(who)]),
    "In every term": outside.map((who) => [
      who,
      terms.map((_, u) => u),
      `${memberName(who)}, in every term`,
    ]),
    "Trade seats": committees.flatMap(trades),
  };
}

export function seatDialog(seat) {
  const { id, term: t } = seat;
  const terms = plannedTerms();
  const name = memberName(id);
  const wish = cell(memberOf(id), state.plan.order[t]);
  const groups = Object.entries(swapsFor(id, t, terms)).filter(([, swaps]) => swaps.length);
  const all = groups.flatMap(([, swaps]) => swaps);
  const places = new Map(all.map((swap, place) => [swap, place]));
  const close = () => {
    set(passing, "seat", null);
    focus(seat.cell);
  };
  const then = (action) => () => {
    close();
    action();
  };
  const swap = () => edit(swapped(id, ...all[seat.swap ?? 0].slice(0, 2)));
  const group = ([label, swaps]) =>
    h(
      "optgroup",
      { label },
      swaps.map((each) => h("option", { value: places.get(each) }, each[2])),
    );
  const replan = (label, mark, key) =>
    wish !== mark &&
    button(
      label,
      then(() => wishAndReplan(memberOf(id), state.plan.order[t], mark)),
      { id: key },
    );
  return h(
    "dialog",
    {
      id: "seat",
      "aria-labelledby": "seat-title",
      mounted: (dialog) => dialog.showModal(),
      onclose: close,
    },
    h("h2", { id: "seat-title" }, `${name} in ${terms[t]}`),
    all.length > 0 &&
      h(
        "div.with-button",
        field(
          "swap-with",
          "Swap with",
          h(
            "select",
            { value: seat.swap ?? 0, onchange: (e) => set(seat, "swap", e.target.value) },
            groups.map(group),
          ),
        ),
        button("Swap", then(swap), { id: "swap", class: "primary" }),
      ),
    h("p.hint", "The rules and the score are checked at once."),
    h("h3", "Or make it a rule"),
    h("p.hint", "The rest then changes as little as possible."),
    h(
      "div.choices",
      replan(`★ ${name} must serve in ${terms[t]}`, "must", "fix"),
      replan(`✕ ${name} cannot serve in ${terms[t]}`, "no", "bar"),
      replan("Lift the rule for this seat", "", "lift"),
    ),
    button("Close", close, { class: "link" }),
  );
}
