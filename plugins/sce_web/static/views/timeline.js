// Who serves when: a row for each member, and a list for each term.

import { h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { figure } from "../base/words.js";
import { cell, MARKED } from "../model/cells.js";
import { changeable, collides, memberName, memberOf } from "../model/plan.js";
import { described } from "./goals.js";
import { cellProps, grid, isWide } from "./grid.js";
import { button } from "./widgets.js";

const MARKS = {
  no: ["✕", "Away"],
  must: ["★", "Must"],
  avoid: ["↓", "If need be"],
  want: ["↑", "Gladly"],
  joins: ["+", "New"],
  leaves: ["–", "Out"],
};

export const plannedTerms = () =>
  state.plan.terms.map((name, t) => (name === String(t + 1) ? `Term ${name}` : name));

/** In order of entry. Someone who has just lost their seats keeps their row. */
function rowsOf({ committees, before }) {
  const first = new Map();
  const last = new Map();
  committees.forEach((members, t) => {
    for (const id of [...(before?.[t] ?? []), ...members]) {
      if (!first.has(id)) first.set(id, t);
      last.set(id, t);
    }
  });
  const wished = (state.trouble?.conflict ?? [])
    .map((wish) => wish.candidate)
    .filter((id) => id && !first.has(id));
  return [
    ...[...first.keys()].sort((a, b) => first.get(a) - first.get(b) || last.get(a) - last.get(b)),
    ...new Set(wished),
  ];
}

export function timeline(plan) {
  const ids = rowsOf(plan);
  const terms = plannedTerms();
  const row = (id, r) =>
    h(
      "tr",
      h("th", { scope: "row" }, memberName(id)),
      terms.map((term, t) =>
        h("td", seat(plan, id, t, term, cellProps("seat", r, t, ids.length, terms.length))),
      ),
    );
  const scores = h(
    "tr",
    h("th", { scope: "row" }, "Score"),
    plan.scores.map((score) => h("td", { title: score }, h("span", figure(score)))),
  );
  return h(
    "section.card",
    h("h2", "Who serves when"),
    changeable() &&
      h(
        "p.hint.on-screen",
        "Click a bar to swap two people, to keep someone in a seat, or to take them out of it.",
      ),
    grid("timeline", "Who serves when", terms, ids.map(row), plan.voted && scores),
    isWide(terms) &&
      h(
        "p.hint",
        Object.values(MARKS)
          .map((mark) => mark.join(" "))
          .join(" · "),
      ),
    plan.past > 0 && h("p.hint", `The terms before ${terms[plan.past]} are over.`),
    plan.voted &&
      h(
        "p.hint",
        `${described("scores", plan.score).summary} ${described("aggregators", plan.aggregator).summary}`,
      ),
  );
}

function seat(plan, id, t, term, props) {
  const serves = (when) => Boolean(plan.committees[when]?.includes(id));
  const served = plan.before?.[t]?.includes(id) ?? serves(t);
  const wish = changeable() && memberOf(id) ? cell(memberOf(id), plan.order[t]) : null;
  const concerns = ({ candidates, terms }) =>
    candidates.includes(id) && (!terms.length || terms.includes(t + 1));
  const broken = plan.broken?.some(concerns) && (serves(t) || wish === "must");
  const clash = broken || collides(MARKED[wish], id, t);
  const change = serves(t) !== served && (served ? wish !== "no" && "leaves" : "joins");
  const marks = [wish, change].filter(Boolean).map((key) => MARKS[key]);
  const [first = []] = marks;
  const said = [
    serves(t) ? "serves" : "does not serve",
    ...marks.map(([, word]) => word),
    clash && "breaks a rule",
  ];
  return button(
    isWide(plan.committees) ? first[0] : first.join(" "),
    () => set(passing, "seat", { id, term: t, cell: props.id }),
    {
      ...props,
      class: [
        "cell",
        serves(t) ? "serves" : "rests",
        !serves(t - 1) && "first",
        !serves(t + 1) && "last",
        t < plan.past && "past",
        clash && "clash",
      ],
      "aria-label": `${memberName(id)}, ${term}: ${said.filter(Boolean).join(", ")}`,
      "aria-haspopup": "dialog",
      disabled: !changeable() || (memberOf(id)?.withdrawn ?? true) || t < plan.past,
    },
  );
}

/** Those who are not in the same term of `against` are set in bold. */
export function byTerm(committees, against = committees) {
  const terms = plannedTerms();
  const member = (t) => (id) =>
    h("li", against[t].includes(id) ? memberName(id) : h("strong", memberName(id)));
  const term = (members, t) =>
    h("div", h("dt", terms[t]), h("dd", h("ul", members.map(member(t)))));
  return h("dl.terms", committees.map(term));
}
