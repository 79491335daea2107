// The list of the people, with their votes: to rename, merge, add and withdraw.

import { votes } from "../actions/following.js";
import { h } from "../base/dom.js";
import { state } from "../base/state.js";
import { keyOf } from "../base/words.js";
import { add, everyone, lookalikes, merge, rename, withdraw } from "../model/people.js";
import { action, card, field, lateBox, note, shortened } from "./widgets.js";

export function peopleCard() {
  const counted = Boolean(state.ballots?.source) && votes();
  const all = [...everyone().values()];
  // By the file's own counts, so that a row does not run off while it is corrected.
  const first = ({ listed }) => listed[0]?.count ?? 0;
  const { people, controls } = shortened(
    "people",
    all.sort((a, b) => first(b) - first(a)),
    40,
  );
  const most = counted && Math.max(1, ...counted.values());
  const row = (person, r) => {
    const { key, name, withdrawn } = person;
    const number = counted && !withdrawn && counted.get(key);
    const box = lateBox(`person-${r}`, name, (text) => rename(person, text), {
      "aria-label": `Name of ${name}`,
      list: "known-names",
    });
    return h(
      "tr",
      { class: withdrawn && "withdrawn" },
      h("th", { scope: "row" }, box, origins(person)),
      h(
        "td.track",
        withdrawn ? "Withdrawn" : counted && h("div.bar", { "--share": number / most }),
      ),
      h("td.figure", number !== false && number.toLocaleString("en")),
      h(
        "td.does",
        action(withdrawn ? "Put back" : "Withdraw", () => withdraw(person, !withdrawn), {
          "aria-label": `${withdrawn ? "Put back" : "Withdraw"} ${name}`,
        }),
      ),
    );
  };
  const caption = state.ballots?.kind === "ranked" ? "First places" : "Votes";
  const adding = lateBox("add-person", "", (text) => text.split("\n").forEach(add));
  return card(
    "The people",
    "Type over a name to correct it. Give two the same name to merge them.",
    alike(),
    controls,
    h(
      "table.tally",
      { id: "tally" },
      counted && h("caption", caption),
      h("tbody", people.map(row)),
    ),
    h(
      "datalist",
      { id: "known-names" },
      all.slice(0, 500).map(({ name }) => h("option", { value: name })),
    ),
    h(
      "div.fields",
      field("add-person", "Add people", adding, { hint: "Type a name, then Enter." }),
    ),
  );
}

/** The other names that count for a person, each with the way to take that back. */
function origins({ key, records, listed }) {
  const own = state.rules.people[key];
  const back = (label, record, part) => action(label, () => delete record[part]);
  const merged = records.filter((record) => record.into);
  const spellings = listed.filter(
    ({ name }) => !state.rules.people[keyOf(name)]?.into && keyOf(name) !== key,
  );
  return h(
    "div.hint",
    own?.renamed && h("div", `Was ${own.name}. `, back("Change back", own, "renamed")),
    merged.map((record) => h("div", `Also ${record.name}. `, back("Separate", record, "into"))),
    spellings.map(({ name }) => h("div", `Also ${name} in the file.`)),
    own?.added && !listed.length && h("div", "Added by you. ", back("Remove", own, "added")),
  );
}

export function alike() {
  const pair = ([one, other]) =>
    note(
      "ask",
      { class: "alike" },
      h("p", `Is ${one.name} the same as ${other.name}?`),
      h(
        "div.row",
        action(`Merge into ${other.name}`, () => merge(one, other), { class: null }),
        action("They are two people", () => state.rules.distinct.push(one.key + other.key)),
      ),
    );
  return h("div", lookalikes().slice(0, 5).map(pair));
}
