// Undo, Redo and Save, and the list of what does not apply now.

import { save, workName } from "../actions/saving.js";
import { h } from "../base/dom.js";
import { canTravel, passing, set, state, travel } from "../base/state.js";
import { lapsed } from "../model/lapsed.js";
import { add, nameAt } from "../model/people.js";
import { insert } from "../model/terms.js";
import { action, button, errorText, fold, note } from "./widgets.js";

const MOST_LISTED = 5;

export function workBar() {
  const { home } = passing.catalogue;
  const status = state.jobs.save ? "Saving…" : state.unsaved ? "Not saved" : "Saved";
  return h(
    "div.row.work",
    button("↶ Undo", () => travel(-1), { id: "undo", disabled: !canTravel(-1) }),
    button("↷ Redo", () => travel(1), { id: "redo", disabled: !canTravel(1) }),
    button(home ? `Save to ${home}` : "Save", () => save(), { id: "save", disabled: !state.rules }),
    state.rules && h("span.hint", { id: "status" }, status),
  );
}

export function workNotes() {
  const { saving, lacking = [] } = state.shown;
  const close = (key) => button("Close", () => set(state.shown, key, undefined), { class: "link" });
  const holds = state.ballots?.source
    ? "It holds the ballots, with any names of voters, so share it with care."
    : "It holds all that you entered.";
  return h(
    "div.on-screen",
    saving?.error &&
      note(
        "bad",
        { id: "not-saved" },
        h("h3", "The work is not saved"),
        errorText(saving.error),
        h(
          "div.row",
          button("Download a copy", () => save(true)),
          close("saving"),
        ),
      ),
    saving &&
      !saving.error &&
      !state.unsaved &&
      note(
        "good",
        { id: "was-saved" },
        h("p", h("strong", `Saved as ${workName()}. `), `${holds} Drop it on this page to go on.`),
        close("saving"),
      ),
    lacking.length > 0 &&
      note(
        "warn",
        { id: "lacking" },
        lacking.map((text) => h("p", text)),
        close("lacking"),
      ),
  );
}

export function lapsedList() {
  const all = lapsed();
  if (!all.length) return null;
  const item = ({ text, person, term }) =>
    h(
      "li",
      `${text} `,
      person && action("Add them", () => add(nameAt(person))),
      term && action("Bring it back", () => insert(state.rules.order.length, term)),
    );
  const rest = all.slice(MOST_LISTED);
  return note(
    "warn",
    { id: "lapsed", class: "on-screen" },
    h("h3", "Entered, and not in use now"),
    h("ul", all.slice(0, MOST_LISTED).map(item)),
    rest.length > 0 && fold("more-lapsed", `${rest.length} more`, () => h("ul", rest.map(item))),
    h("p.hint", "It is kept, and applies again as soon as it can."),
  );
}
