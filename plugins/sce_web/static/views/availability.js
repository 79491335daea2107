// Who can serve when: a grid to click, or a poll to drop.

import { undoPoll } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { count, listing } from "../base/words.js";
import { collides } from "../model/plan.js";
import { editable, mark, MARKED, OWN_NUMBERS, SOFT, termNames, wishesOf } from "../model/rules.js";
import { attempt, dropZone, findings, readingOptions } from "./files.js";
import { cellProps, grid } from "./grid.js";
import { button, card, collision, fold, note, numberBox, shortened, warnings } from "./widgets.js";

const WISHES = {
  can: "Can",
  no: "✕ Away",
  must: "★ Must",
  avoid: "↓ If need be",
  want: "↑ Gladly",
};
const OWN = {
  limit: ["Own limit", "their most terms in a row, where 0 keeps them out"],
  served: ["Has served", "terms in a row just before the first, which count towards their limits"],
  total: ["Most in all", "their own most terms in all"],
  min_total: ["Fewest in all", "their own fewest"],
};

export function availability() {
  const terms = termNames();
  const { candidates } = state.ballots;
  // In a long list, those who collide must not be out of sight.
  const colliding = new Set(state.trouble?.conflict?.map((wish) => wish.candidate));
  const most = Math.max(10, Math.min(30, Math.floor(3000 / terms.length)));
  const first = (a, b) => colliding.has(b.id) - colliding.has(a.id);
  const { people, controls } = shortened(
    "roster",
    candidates.length > most ? [...candidates].sort(first) : candidates,
    most,
  );
  const entered = candidates.map(({ id }) => wishesOf(id));
  const used = entered.some((person) => OWN_NUMBERS.some((key) => person[key]));
  const own = used || state.shown.own ? OWN_NUMBERS : [];
  const soft = entered.some(({ marks }) => Object.values(marks).some((m) => SOFT.includes(m)));
  const cycle = Object.keys(WISHES).filter(
    (wish) => soft || state.shown.soft || !SOFT.includes(wish),
  );
  const row = (person, r) =>
    h(
      "tr",
      h("th", { scope: "row" }, person.name),
      terms.map((term, t) =>
        h(
          "td",
          cell(person, term, t, cycle, cellProps("roster", r, t, people.length, terms.length)),
        ),
      ),
      own.map((key) => h("td.own", ownBox(person, key))),
    );
  return card(
    "Who can serve when?",
    "Click a box once if someone is away, and twice if they must serve then.",
    controls,
    grid(
      "roster",
      "Who can serve when",
      [...terms, ...own.map((key) => OWN[key][0])],
      people.map(row),
    ),
    cycle.includes("avoid")
      ? h(
          "p.hint",
          "Further clicks give “If need be” and “Gladly”. They are met as often as possible.",
        )
      : h(
          "div",
          button(
            "Someone would rather not serve, or would like to",
            () => set(state.shown, "soft", true),
            {
              id: "soft",
              class: "link",
            },
          ),
        ),
    own.length
      ? h(
          "p.hint",
          own.map((key) => `${OWN[key].join(": ")}. `),
        )
      : button(
          "Someone has their own limit, or is serving already",
          () => set(state.shown, "own", true),
          { id: "own", class: "link" },
        ),
    dropZone(
      "roster",
      "Or drop a poll of who can come when",
      "Its dates become the terms, and it fills in the table.",
    ),
    attempt("roster"),
    state.poll && poll(state.poll),
  );
}

function cell({ id, name }, term, t, cycle, props) {
  const wish = wishesOf(id).marks[t] ?? "can";
  const text = WISHES[wish];
  const clash = collides(MARKED[wish], id, t);
  const onclick = () => {
    mark(id, t, cycle[cycle.indexOf(wish) + 1]);
    changed();
  };
  const label = `${name}, ${term}: ${text.replace(/^\W+/, "")}${clash ? ", collides" : ""}`;
  return button(text, onclick, {
    ...props,
    class: ["cell", wish, clash && "clash"],
    "aria-label": label,
  });
}

function ownBox({ id, name }, key) {
  const oninput = (event) => set(editable(id), key, event.target.value);
  const clash = collides(key.replace("_", "-"), id);
  const props = { oninput, "aria-label": `${name}: ${OWN[key][0]}`, "aria-invalid": clash || null };
  return [numberBox(wishesOf(id), key, props), clash && collision()];
}

function poll(read) {
  const { source, terms, unmatched, without_row } = read;
  return note(
    unmatched.length ? "warn" : "good",
    { id: "poll" },
    h(
      "p",
      h("strong", `${source.name} is now in the table`),
      terms.length ? `, with ${count(terms.length, "term")}.` : ".",
    ),
    unmatched.length > 0 && h("p", `Not among the candidates, so left out: ${listing(unmatched)}.`),
    without_row.length > 0 &&
      h("p", `Not in the poll, so free in every term: ${listing(without_row)}.`),
    warnings(read.warnings),
    fold("poll-read", "How each column and word was understood", () => findings(read)),
    readingOptions(source.people ? "people" : "roster", source, "poll"),
    button("Take the poll out again", undoPoll, { class: "link" }),
  );
}
