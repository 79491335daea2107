// Who can serve when: a grid to click, or a poll to drop.

import { undoPoll } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { count, listing } from "../base/words.js";
import { collides } from "../model/plan.js";
import { editable, mark, termNames, wishesOf } from "../model/rules.js";
import { attempt, dropZone, findings, readingOptions } from "./files.js";
import { cellProps, grid } from "./grid.js";
import { button, card, collision, fold, note, numberBox, shortened, warnings } from "./widgets.js";

const WISHES = {
  can: { text: "Can", next: "no" },
  no: { text: "✕ Away", next: "must", kind: "unavailable" },
  must: { text: "★ Must", next: null, kind: "must" },
};
const OWN = { limit: "Own limit", served: "Has served" };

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
  const used = candidates.some(({ id }) => wishesOf(id).limit || wishesOf(id).served);
  const own = used || state.shown.own ? Object.keys(OWN) : [];
  const row = (person, r) =>
    h(
      "tr",
      h("th", { scope: "row" }, person.name),
      terms.map((term, t) =>
        h("td", cell(person, term, t, cellProps("roster", r, t, people.length, terms.length))),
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
      [...terms, ...own.map((key) => OWN[key])],
      people.map(row),
    ),
    own.length
      ? h(
          "p.hint",
          "Own limit: their most terms in a row, where 0 keeps them out. Has served: terms in a row just before the first, which count towards their limit.",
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

function cell({ id, name }, term, t, props) {
  const wish = wishesOf(id).marks[t] ?? "can";
  const { text, next, kind } = WISHES[wish];
  const clash = collides(kind, id, t);
  const onclick = () => {
    mark(id, t, next);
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
  const clash = collides(key, id);
  const props = { oninput, "aria-label": `${name}: ${OWN[key]}`, "aria-invalid": clash || null };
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
    readingOptions("roster", source, "read"),
    button("Take the poll out again", undoPoll, { class: "link" }),
  );
}
