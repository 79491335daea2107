// The people: the names in the files, with the corrections and entries laid over them.
//
// What is entered for someone stays in a record under the key of the name that they then had. A
// correction only says which keys are one person, so that nothing has to move, or can be lost.

import { derived, state } from "../base/state.js";
import { keyOf, tidy } from "../base/words.js";

export const voted = () => Boolean(state.ballots);

const renamings = derived(
  () =>
    new Map(
      Object.entries(state.rules.people)
        .filter(([, record]) => record.renamed && !record.into)
        .map(([key, record]) => [keyOf(record.renamed), key]),
    ),
);

/** The key of the person whom this key now means. */
export function resolve(start) {
  const seen = new Set();
  let key = start;
  while (!seen.has(key)) {
    seen.add(key);
    const record = state.rules.people[key];
    key = record?.into ?? (record?.renamed ? key : (renamings().get(key) ?? key));
  }
  return key;
}

/** By person, with what is filed under their own key first. */
function gathered(entries) {
  const found = new Map();
  for (const [key, entry] of entries) {
    const whose = resolve(key);
    if (!found.has(whose)) found.set(whose, []);
    found.get(whose)[whose === key ? "unshift" : "push"](entry);
  }
  return found;
}

const byName = (rows) => gathered(rows.map((row) => [keyOf(row.name), row]));
export const records = derived(() => gathered(Object.entries(state.rules.people)));
export const pollRows = derived(() => byName(state.poll?.candidates ?? []));

/** By key. `id` is what the engine calls someone, and `listed` their entries in the file. */
export const everyone = derived(() => {
  const listed = byName((state.ballots ?? state.poll)?.candidates ?? []);
  const added = [...records()].filter(([, all]) => all.some((record) => record.added));
  const person = (key) => {
    const all = listed.get(key) ?? [];
    const record = state.rules.people[key];
    const own = all.find(({ name }) => keyOf(name) === key);
    const name = record?.renamed ?? own?.name ?? record.name;
    const entered = records().get(key) ?? [];
    return {
      key,
      name,
      id: (voted() && !record?.renamed && own?.id) || name,
      listed: all,
      records: entered,
      rows: pollRows().get(key) ?? [],
      withdrawn: entered.some((each) => each.withdrawn),
    };
  };
  const keys = [...listed.keys(), ...added.map(([key]) => key)];
  return new Map(keys.map((key) => [key, person(key)]));
});

export const candidates = derived(() => [...everyone().values()].filter((p) => !p.withdrawn));

/** The person of a name, as it is shown or as a file has it. */
export function called(name) {
  const key = keyOf(name);
  return everyone().get(renamings().get(key)) ?? everyone().get(resolve(key));
}

/** Those of these keys who stand, each once. */
export function standing(keys) {
  const found = keys.map((key) => everyone().get(resolve(key)));
  return [...new Set(found)].filter((person) => person && !person.withdrawn);
}

export function nameAt(key) {
  const record = state.rules.people[resolve(key)];
  return everyone().get(resolve(key))?.name ?? record.renamed ?? record.name;
}

export const recordOf = ({ key, name }) => (state.rules.people[key] ??= { name, cells: {} });

/** What the engine is to make of the ballots. */
export function corrected() {
  const all = [...everyone().values()];
  const renamed = ({ id, listed }) => listed.filter((e) => e.id !== id).map((e) => [e.id, id]);
  const { token, name, options } = state.ballots?.source ?? {};
  return {
    ...(voted() && { token, name, options, rename: Object.fromEntries(all.flatMap(renamed)) }),
    add: all.filter(({ listed }) => !voted() || !listed.length).map(({ id }) => id),
    withdraw: all.filter(({ withdrawn }) => withdrawn).map(({ id }) => id),
  };
}

export function add(typed) {
  const name = tidy(typed);
  if (keyOf(name) === "@") return;
  const known = called(name);
  if (known) withdraw(known, false);
  recordOf(known ?? { key: keyOf(name), name }).added = true;
}

export function withdraw(person, gone) {
  if (gone) recordOf(person).withdrawn = true;
  else for (const record of person.records) delete record.withdrawn;
}

/** `one` may be only a name, such as a row of the poll. */
export function merge(one, into) {
  recordOf(into);
  if (one.key !== into.key) recordOf(one).into = into.key;
}

/** To give someone another person's name is to merge them. */
export function rename(person, typed) {
  const name = tidy(typed);
  if (keyOf(name) === "@" || name === person.name) return;
  const other = called(name) ?? [...everyone().values()].find(({ id }) => id === name);
  if (other && other.key !== person.key) return merge(person, other);
  // Someone absent may have been given this name. There can be only one.
  const absent = renamings().get(keyOf(name));
  if (absent && absent !== person.key) state.rules.people[absent].into = person.key;
  recordOf(person).renamed = name;
}

/** Are two keys at most one letter apart, two letters swapped, or the same but for accents? */
function nearlyAlike(a, b) {
  if (Math.abs(a.length - b.length) > 1) return false;
  if (Math.min(a.length, b.length) < 4 || a.replace(/\D/g, "") !== b.replace(/\D/g, ""))
    return a === b;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at += 1;
  const tails = (m, n) => a.slice(at + m) === b.slice(at + n);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && tails(2, 2);
  // "Team A" and "Team B" differ on purpose.
  const changed = tails(1, 1) && at < a.length - 1;
  return changed || tails(1, 0) || tails(0, 1) || swapped;
}

const bare = (name) =>
  keyOf(name)
    .normalize("NFD")
    .replace(/[\p{M}.,-]/gu, "");
const MOST_COMPARED = 600;

/** Pairs of a name and the person whom it may mean. The poll's strangers are among the names. */
export const lookalikes = derived(() => {
  const votes = ({ listed }) => listed.reduce((sum, { count = 0 }) => sum + count, 0);
  const known = [...everyone().values()].sort((a, b) => votes(b) - votes(a));
  const names = [...known.slice(0, MOST_COMPARED), ...strangers().slice(0, MOST_COMPARED)];
  const keys = names.map(({ name }) => bare(name));
  return names.flatMap((one, n) => {
    const m = keys.findIndex((key, m) => m < n && m < known.length && nearlyAlike(key, keys[n]));
    const told = m >= 0 && state.rules.distinct.includes(one.key + names[m].key);
    return m < 0 || told ? [] : [[one, names[m]]];
  });
});

/** Those in the poll who are not among the people. */
export const strangers = () =>
  [...pollRows()]
    .filter(([key]) => !everyone().has(key))
    .map(([key, [{ name }]]) => ({ key, name }));
