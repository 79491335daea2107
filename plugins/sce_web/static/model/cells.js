// A person's marks, numbers and facts: what was entered, over what the poll says.

import { derived, state } from "../base/state.js";
import { keyOf } from "../base/words.js";
import { everyone, pollRows, recordOf } from "./people.js";

export const OWN_NUMBERS = {
  limit: ["Own limit", "their most terms in a row, where 0 keeps them out"],
  served: ["Has served", "terms in a row just before the first, which count towards their limits"],
  total: ["Most in all", "their own most terms in all"],
  min_total: ["Fewest in all", "their own fewest"],
};
// Where someone has two rows in the poll, the later of these counts.
export const MARKED = { want: "want", avoid: "avoid", must: "must", no: "unavailable" };
export const WISHES = {
  "": "Can",
  no: "✕ Away",
  must: "★ Must",
  avoid: "↓ If need be",
  want: "↑ Gladly",
};
export const SOFT = ["avoid", "want"];

/** A cell's key is a term's id, a key of OWN_NUMBERS, or the key of a heading of facts. */
const polled = derived(() => {
  const { ids = [], terms = [] } = state.poll ?? {};
  const idOf = (term) => ids[typeof term === "number" ? term - 1 : terms.indexOf(term)];
  const cells = (rows) => [
    ...Object.entries(MARKED).flatMap(([wish, part]) =>
      rows.flatMap((row) => row[part] ?? []).map((term) => [idOf(term), wish]),
    ),
    ...rows
      .toReversed()
      .flatMap((row) => [
        ...Object.keys(OWN_NUMBERS).flatMap((k) =>
          Number.isInteger(row[k]) ? [[k, `${row[k]}`]] : [],
        ),
        ...Object.entries(row.facts).map(([heading, text]) => [keyOf(heading), text]),
      ]),
  ];
  return new Map([...pollRows()].map(([key, rows]) => [key, new Map(cells(rows))]));
});

export const polledCell = (person, key) => polled().get(person.key)?.get(key) ?? "";
export const enteredCell = ({ records }, key) => records.find((r) => key in r.cells)?.cells[key];
export const cell = (person, key) => enteredCell(person, key) ?? polledCell(person, key);

/** A blank over a blank is no entry, so that a later poll counts there. */
export function setCell({ key: whose }, key, text) {
  const person = everyone().get(whose);
  for (const record of person.records) delete record.cells[key];
  if (text || (text === "" && polledCell(person, key))) recordOf(person).cells[key] = text;
}

/** The headings of the facts that the poll has. */
export const pollHeadings = () => [
  ...new Set(state.poll?.candidates.flatMap(({ facts }) => Object.keys(facts))),
];
