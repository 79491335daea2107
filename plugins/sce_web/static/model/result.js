// The question of a result that the command saved, as entries on the page.

import { passing, state } from "../base/state.js";
import { keyOf } from "../base/words.js";
import { MARKED, OWN_NUMBERS } from "./cells.js";
import { add, called, recordOf, withdraw } from "./people.js";
import { beginRules, tenureRules } from "./rules.js";

/** The names in a list, some of which may have commas of their own. */
function split(text, known) {
  const parts = text.split(",");
  const names = [];
  while (parts.length) {
    const length = parts.findLastIndex((_, n) => known(parts.slice(0, n + 1).join(","))) + 1;
    names.push(parts.splice(0, length || 1).join(","));
  }
  return names;
}

/** The rules become the result's. Corrections to the names stay. */
export function takeRules(result) {
  const names = new Map(Object.entries(result.names));
  const ids = new Map(state.ballots?.candidates.map(({ id, name }) => [id, name]));
  const nameOf = (id) => names.get(id) ?? ids.get(id) ?? id;
  const corrections = Object.entries(state.rules?.people ?? {});
  state.poll = null;
  beginRules(names.size, result.terms);
  const { rules } = state;
  for (const [key, { name, renamed, into, added }] of corrections)
    rules.people[key] = { name, renamed, into, added, cells: {} };
  const roster = result.roster ?? {};
  if (!result.voted) for (const id of [...names.keys(), ...(roster.candidates ?? [])]) add(id);
  const person = (id) => called(nameOf(id)) ?? { key: keyOf(nameOf(id)), name: nameOf(id) };
  const keyFor = (id) => recordOf(person(id)) && person(id).key;
  const enter = (id, key, text) => (recordOf(person(id)).cells[key] = String(text));
  const terms = roster.terms ?? [];
  const idOf = (term) => rules.order[typeof term === "number" ? term - 1 : terms.indexOf(term)];

  rules.order.forEach((id, t) => {
    const seats = result.seats?.[t] ?? result.size;
    rules.terms[id] = { name: terms[t], seats: seats === result.size ? "" : String(seats) };
  });
  for (const [wish, part] of Object.entries(MARKED))
    for (const [id, when] of Object.entries(roster[part] ?? {}))
      for (const term of when) enter(id, idOf(term), wish);
  const columns = [
    ...Object.keys(OWN_NUMBERS).map((key) => [key, roster[key] ?? {}]),
    ...Object.entries(roster.columns ?? {}).map(([heading, cells]) => [keyOf(heading), cells]),
  ];
  for (const [key, cells] of columns)
    for (const [id, text] of Object.entries(cells)) enter(id, key, text);
  for (const id of result.withdraw ?? []) withdraw(person(id), true);

  const entry = (group) => (spec) => {
    const [name, ...settings] = spec.split(/:(?=[^\s:=,]+=)/);
    const rule = passing.catalogue[group].find((each) => each.name === name);
    const value = (key, text) => {
      if (key === "candidates") return split(text, (id) => called(nameOf(id))).map(keyFor);
      const isSwitch = rule?.parameters.find((each) => each.name === key)?.switch;
      return isSwitch ? /^(true|yes|on|1)$/i.test(text) : text;
    };
    const pairs = settings.map((setting) => setting.split(/=(.*)/s, 2));
    const values = Object.fromEntries(pairs.map(([key, text]) => [key, value(key, text)]));
    return { name, plugin: rule?.plugin, values };
  };
  for (const { name, key, switch: isSwitch } of tenureRules())
    rules[name] = isSwitch ? Boolean(result[key]) : String(result[key] ?? "");
  const { priority = [], start } = result;
  const [noun, term] = result.words?.split(",") ?? ["", ""];
  Object.assign(rules, {
    size: String(result.size),
    frequency: String(result.frequency),
    even: Boolean(result.even),
    priority: priority.length ? [...new Set([...priority, ...passing.catalogue.goals])] : null,
    start: start ? (idOf(terms.length ? start : Number(start)) ?? "") : "",
    score: result.voted ? entry("scores")(result.score) : null,
    aggregator: entry("aggregators")(result.aggregator),
    constraints: [
      ...(result.constraints ?? []).map(entry("constraints")),
      ...(result.wishes ?? []).map(entry("constraints")).map((each) => ({ ...each, wish: true })),
    ],
    prefer: (result.prefer ?? []).map(keyFor),
    words: { person: noun, term },
  });
}
