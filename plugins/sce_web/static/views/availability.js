// Who can serve when: a grid to click, or a poll to drop.

import { h } from "../base/dom.js";
import { changed, set, state } from "../base/state.js";
import { count, listing } from "../base/words.js";
import {
  cell,
  enteredCell,
  MARKED,
  OWN_NUMBERS,
  polledCell,
  setCell,
  SOFT,
  WISHES,
} from "../model/cells.js";
import { inWords } from "../model/lapsed.js";
import { add, candidates, strangers } from "../model/people.js";
import { collides } from "../model/plan.js";
import { dropPoll, termNames } from "../model/terms.js";
import { attempt, dropZone, findings, howRead, lastAnswer } from "./files.js";
import { cellProps, grid } from "./grid.js";
import { alike } from "./people.js";
import {
  action,
  button,
  card,
  collision,
  fold,
  note,
  numberBox,
  shortened,
  warnings,
} from "./widgets.js";

export function availability() {
  const terms = termNames();
  const { order } = state.rules;
  const all = candidates();
  // In a long list, those who collide must not be out of sight.
  const colliding = new Set(state.trouble?.conflict?.map((wish) => wish.candidate));
  const most = Math.max(10, Math.min(30, Math.floor(3000 / terms.length)));
  const first = (a, b) => colliding.has(b.id) - colliding.has(a.id);
  const { people, controls } = shortened(
    "roster",
    all.length > most ? all.toSorted(first) : all,
    most,
  );
  const has = (keys, test) => all.some((person) => keys.some((key) => test(cell(person, key))));
  // Once shown they stay, so that clearing the last box does not take the boxes away.
  state.shown.own ||= has(Object.keys(OWN_NUMBERS), Boolean);
  state.shown.soft ||= has(order, (wish) => SOFT.includes(wish));
  const own = state.shown.own ? Object.keys(OWN_NUMBERS) : [];
  const cycle = Object.keys(WISHES).filter((wish) => state.shown.soft || !SOFT.includes(wish));
  const row = (person, r) =>
    h(
      "tr",
      h("th", { scope: "row" }, person.name),
      terms.map((term, t) =>
        h(
          "td",
          markBox(person, term, t, cycle, cellProps("roster", r, t, people.length, terms.length)),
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
      [...terms, ...own.map((key) => OWN_NUMBERS[key][0])],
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
          own.map((key) => `${OWN_NUMBERS[key].join(": ")}. `),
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

function markBox(person, term, t, cycle, props) {
  const { id, name } = person;
  const wish = cell(person, state.rules.order[t]);
  const text = WISHES[wish];
  const clash = collides(MARKED[wish], id, t);
  const onclick = () => {
    setCell(person, state.rules.order[t], cycle[cycle.indexOf(wish) + 1] ?? "");
    changed();
  };
  const label = `${name}, ${term}: ${text.replace(/^\W+/, "")}${clash ? ", collides" : ""}`;
  return button(text, onclick, {
    ...props,
    class: ["cell", wish || "can", clash && "clash"],
    "aria-label": label,
  });
}

/** The props of a box for a person's number or fact. */
export const cellBox = (person, key) => ({
  value: cell(person, key),
  oninput(event) {
    setCell(person, key, event.target.value);
    changed();
  },
});

function ownBox(person, key) {
  const clash = collides(key.replace("_", "-"), person.id);
  const label = `${person.name}: ${OWN_NUMBERS[key][0]}`;
  const props = { ...cellBox(person, key), "aria-label": label, "aria-invalid": clash || null };
  return [numberBox({}, key, props), clash && collision()];
}

/** Where an entry hides an answer in the poll, which may be the newer of the two. */
function overruled() {
  const keys = [...state.rules.order, ...Object.keys(OWN_NUMBERS)];
  const hides = (person) => (key) =>
    polledCell(person, key) &&
    ![undefined, polledCell(person, key)].includes(enteredCell(person, key));
  const item = (person) => (key) =>
    h(
      "li",
      `${person.name}: you entered ${inWords(key, cell(person, key))}, and the poll has ${inWords(key, polledCell(person, key))}. `,
      action("Go by the poll", () => setCell(person, key, null)),
    );
  const items = candidates().flatMap((person) => keys.filter(hides(person)).map(item(person)));
  return items.length > 0 && h("ul", { id: "overruled" }, items);
}

function poll(read) {
  const { source, terms } = read;
  const names = (people) => listing(people.map(({ name }) => name));
  const unknown = strangers();
  const absent = candidates().filter(({ rows }) => !rows.length);
  return note(
    unknown.length ? "warn" : "good",
    { id: "poll" },
    h(
      "p",
      h("strong", `${source.name} is now in the table`),
      terms.length ? `, with ${count(terms.length, "term")}.` : ".",
    ),
    unknown.length > 0 &&
      h(
        "p",
        `Not among the people, so left out: ${names(unknown)}. `,
        action("Add them", () => unknown.forEach(({ name }) => add(name)), { id: "add-strangers" }),
      ),
    absent.length > 0 && h("p", `Not in the poll, so free unless you mark them: ${names(absent)}.`),
    alike(),
    overruled(),
    warnings(read.warnings),
    lastAnswer(read),
    fold("poll-read", "How each column and word was understood", () => findings(read)),
    howRead("poll", source, read.reading),
    action("Take the poll out again", dropPoll, { id: "drop-poll" }),
  );
}
