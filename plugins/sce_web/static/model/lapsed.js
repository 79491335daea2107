// What was entered and does not apply now. It is kept, and applies again as soon as it can.

import { derived, passing, state } from "../base/state.js";
import { capital, listing, spaced } from "../base/words.js";
import { enteredCell, OWN_NUMBERS, WISHES } from "./cells.js";
import { candidates, everyone, lookalikes, nameAt, records, standing, voted } from "./people.js";
import { chosen, GROUPS, lapse, ruleOf, start } from "./rules.js";
import { ownName, termNames } from "./terms.js";

const termName = (id) =>
  termNames()[state.rules.order.indexOf(id)] ?? ownName(id) ?? "a term with no name";

export function inWords(key, text) {
  if (key in state.rules.terms) return `${WISHES[text].replace(/^\W+/, "")} in ${termName(key)}`;
  return `${OWN_NUMBERS[key]?.[0] ?? spaced(key.slice(1))}: ${text || "blank"}`;
}

const cellsOf = (record) => Object.entries(record.cells);

function* people() {
  for (const [key, all] of records()) {
    const person = everyone().get(key);
    const entries = all.flatMap(cellsOf);
    const said = (some) => some.map((entry) => inWords(...entry));
    if (!person) {
      const corrections = all.flatMap(({ name, renamed, into, withdrawn }) => [
        renamed && `renamed from ${name}`,
        into && `merged with ${name}`,
        withdrawn && "withdrawn",
      ]);
      const kept = [...corrections.filter(Boolean), ...said(entries)];
      if (kept.length)
        yield { text: `${nameAt(key)} is not among the people: ${listing(kept)}.`, person: key };
    } else if (person.withdrawn && entries.length) {
      yield { text: `${person.name} has withdrawn: ${listing(said(entries))}.` };
    } else {
      const hidden = entries.filter(([cell, text]) => enteredCell(person, cell) !== text);
      if (hidden.length)
        yield {
          text: `${person.name} had another entry before a merge: ${listing(said(hidden))}.`,
        };
    }
  }
}

function* misspelt() {
  for (const [one, other] of lookalikes().filter(([{ key }]) => !everyone().has(key)))
    yield {
      text: `The poll’s row for ${one.name} does not count for ${other.name}, unless you merge them.`,
    };
}

function* terms() {
  const { rules } = state;
  for (const [id, term] of Object.entries(rules.terms)) {
    if (rules.order.includes(id)) continue;
    const marks = candidates()
      .filter((person) => enteredCell(person, id) !== undefined)
      .map((person) => `${person.name} ${inWords(id, enteredCell(person, id)).split(" in ")[0]}`);
    const kept = [term.seats?.trim() && `${term.seats} seats`, ...marks].filter(Boolean);
    if (kept.length || term.name?.trim()) {
      const what = kept.length ? `: ${listing(kept)}` : "";
      yield { text: `${capital(termName(id))} is not among the terms${what}.`, term: id };
    }
  }
  if (rules.start && start() === null) {
    const why = rules.order.includes(rules.start)
      ? "no schedule has terms before it"
      : "it is not among the terms";
    yield {
      text: `“Plan again from” ${termName(rules.start)} is not in force, as ${why}. No term counts as over, nor towards rests and loads.`,
    };
  }
}

function* otherRules() {
  const { rules } = state;
  for (const entry of rules.constraints) {
    const title = `“${ruleOf(entry)?.title ?? entry.name}”`;
    const gone = (entry.values.candidates ?? []).filter((key) => !standing([key]).length);
    if (lapse(entry)) yield { text: `${title} is not in force, as ${lapse(entry)}.` };
    else if (gone.length) yield { text: `${title} holds without ${listing(gone.map(nameAt))}.` };
  }
  for (const key of rules.prefer.filter((each) => !standing([each]).length))
    yield { text: `A tie cannot go to ${nameAt(key)}, who does not stand.` };
  for (const [key, group] of Object.entries(GROUPS)) {
    const entry = rules[key];
    if (!entry || (entry.name === chosen(key).name && (voted() || key !== "score"))) continue;
    const rule = passing.catalogue[group].find(({ name }) => name === entry.name);
    const why = rule
      ? `it is not for ${voted() ? "these ballots" : "a rota with no votes"}`
      : `the plugin ${entry.plugin ?? "that has it"} is not installed`;
    yield { text: `“${rule?.title ?? entry.name}” is not in force, as ${why}.` };
  }
}

function* answers() {
  for (const { source } of [state.ballots, state.poll].filter((layer) => layer?.source))
    for (const { name, options } of source.unused) {
      const what = listing(Object.keys(options).map((key) => `“${spaced(key)}”`));
      yield { text: `How you had ${name} read (${what}) is not for ${source.name}.` };
    }
}

/** Each has its `text`, and the `person` or the `term` that would bring it back. */
export const lapsed = derived(() => [
  ...people(),
  ...misspelt(),
  ...terms(),
  ...otherRules(),
  ...answers(),
]);
