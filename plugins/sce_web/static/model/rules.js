// The rules as they are entered, and the question that they make.

import { derived, passing, state } from "../base/state.js";
import { keyOf } from "../base/words.js";
import { cell, MARKED, OWN_NUMBERS, SOFT } from "./cells.js";
import { candidates, corrected, everyone, standing, voted } from "./people.js";
import { pollSeats, setCount, termNames } from "./terms.js";

/** The engine's rules on one candidate's terms, each of which gets a box. */
export const tenureRules = () => passing.catalogue.fields.filter((field) => field.tenure);
const eachTenureRule = (value) =>
  Object.fromEntries(tenureRules().map((rule) => [rule.name, value(rule)]));

/** Begin the rules for the first file. From then on only the user changes them. */
export function beginRules(people, terms = 3) {
  state.rules = {
    people: {}, // see people.js
    distinct: [], // pairs of names that look alike and are two people
    terms: {}, // see terms.js
    order: [],
    spare: [],
    unpolled: [], // the order from before the poll
    count: "",
    size: null, // until it is typed in, the poll's or else `usualSize`
    usualSize: String(Math.max(1, Math.min(3, Math.floor(people / 2)))),
    frequency: voted() ? "2" : "1",
    ...eachTenureRule(() => ""),
    // With no votes it is a rota, in which people come back.
    rest: voted() ? "" : "1",
    even: null,
    priority: null,
    start: "", // the id of the first term that is not over
    score: null,
    aggregator: { name: "util", values: {} },
    algorithm: { name: "auto", values: {} },
    constraints: [],
    prefer: [],
    words: { person: "", term: "" }, // for the files alone, so that no plan goes out of date
  };
  setCount(String(terms));
}

export const size = derived(() => {
  const seats = state.poll?.seats ?? [];
  const often = (number) => seats.filter((each) => each === number).length;
  const [commonest] = [...new Set(seats)].filter(Boolean).sort((a, b) => often(b) - often(a));
  const polled = commonest && !seats.includes(null) ? String(commonest) : null;
  return state.rules.size ?? polled ?? state.rules.usualSize;
});

/** What stands in the box for each term's own seats. */
export const ownSeats = derived(() =>
  state.rules.order.map((id) => {
    const polled = String(pollSeats(id) ?? "");
    return state.rules.terms[id].seats ?? (polled === size().trim() ? "" : polled);
  }),
);

export const even = () => state.rules.even ?? !voted();

export function offered(group) {
  const { kind, ratings } = state.ballots ?? { kind: "approval" };
  const fits = (rule) => (!rule.ballots || rule.ballots.includes(kind)) && (ratings || !rule.rated);
  return passing.catalogue[group].filter((rule) => !kind || fits(rule));
}

export const GROUPS = { score: "scores", aggregator: "aggregators", algorithm: "algorithms" };

/** The score, aggregator or algorithm that counts: the usual one, if the user's cannot. */
export function chosen(key) {
  const entry = state.rules[key];
  if (offered(GROUPS[key]).some(({ name }) => name === entry?.name)) return entry;
  const score = state.ballots?.kind === "ranked" ? "cc" : "app-cc";
  return { name: { score, aggregator: "util", algorithm: "auto" }[key], values: {} };
}

/** A rule as it is first entered. An empty tick box says no, where the rule has no default. */
export function entryFor({ name, plugin, parameters }) {
  const unticked = parameters.filter((each) => each.switch && each.needed);
  return { name, plugin, values: Object.fromEntries(unticked.map((each) => [each.name, false])) };
}

/** A list of people is one of keys. A tick box holds a boolean. */
export function spec({ name, values }) {
  const ids = (keys) => standing(keys).map(({ id }) => id);
  const text = (value) => (Array.isArray(value) ? ids(value).join(",") : String(value).trim());
  const settings = Object.entries(values).filter(([, value]) => text(value));
  return [name, ...settings.map(([key, value]) => `${key}=${text(value)}`)].join(":");
}

export const ruleOf = (entry) =>
  passing.catalogue.constraints.find((rule) => rule.name === entry.name);

/** The headings of the facts about people that a constraint reads. */
export function headingsOf(entry) {
  const { columns = [], parameters } = ruleOf(entry) ?? {};
  const isParameter = (column) => parameters.some(({ name }) => name === column);
  return columns
    .map((column) => (isParameter(column) ? entry.values[column]?.trim() : column))
    .filter(Boolean);
}

export const factsIn = (heading) =>
  candidates()
    .map((person) => cell(person, keyOf(heading)).trim())
    .filter(Boolean);

/** Why a constraint does not apply for now, if it does not. */
export function lapse(entry) {
  if (!ruleOf(entry)) return `the plugin ${entry.plugin ?? "that has it"} is not installed`;
  const { candidates: named = [], group } = entry.values;
  if (standing(named).length < Math.min(named.length, 2)) return "too few of its people are left";
  // With a lower limit it cannot be met, which the search says.
  const facts = headingsOf(entry).flatMap(factsIn);
  if (
    group &&
    headingsOf(entry).length &&
    !entry.values.least?.trim() &&
    !facts.some((text) => keyOf(text) === keyOf(group))
  )
    return `nobody is in the group ${group}`;
  return null;
}

export const inForce = () => state.rules.constraints.filter((entry) => !lapse(entry));

/** What is not a number goes as it was typed, and gets the command's own message. */
function number(text = "") {
  const typed = text.trim();
  if (!typed) return null;
  return /^-?\d{1,15}$/.test(typed) ? Number(typed) : typed;
}

/** Null if it would say nothing, unless it is `needed` for the names of its terms. */
export function roster(needed = false) {
  const terms = termNames();
  const table = (value) =>
    Object.fromEntries(
      candidates()
        .map((person) => [person.id, value(person)])
        .filter(([, found]) => found !== null),
    );
  const marked = (wish) =>
    table((person) => {
      const when = terms.filter((_, t) => cell(person, state.rules.order[t]) === wish);
      return when.length ? when : null;
    });
  const column = (heading) => [heading, table((p) => cell(p, keyOf(heading)).trim() || null)];
  const seats = ownSeats().map((typed) => number(typed));
  const parts = {
    ...Object.fromEntries(Object.entries(MARKED).map(([wish, part]) => [part, marked(wish)])),
    ...Object.fromEntries(
      Object.keys(OWN_NUMBERS).map((key) => [key, table((p) => number(cell(p, key)))]),
    ),
    seats: seats.some((each) => each !== null) ? seats : [],
    candidates: voted() ? [] : [...everyone().values()].map(({ id }) => id),
    columns: Object.fromEntries(inForce().flatMap(headingsOf).map(column)),
  };
  const named = terms.some((name, t) => name !== `Term ${t + 1}`);
  return needed || named || Object.values(parts).some((part) => Object.keys(part).length)
    ? { terms, ...parts }
    : null;
}

/** Is there a plan with some of these terms, and with no history that they lack? */
export function keepable() {
  const { plan, rules } = state;
  const whole = plan && plan.committees.length === plan.order.length;
  return Boolean(whole) && plan.order.some((id) => rules.order.includes(id));
}

/** The first term that is not over, from 0. It counts only with a schedule to plan again from. */
export function start() {
  const first = state.rules.order.indexOf(state.rules.start);
  // In a saved file, even the page's first term can have others before it.
  return first >= (state.saved ? 0 : 1) && (state.saved || keepable()) ? first : null;
}

/** The goals that have something to count, in order. */
export function goalsInPlay() {
  const { rules, plan, saved } = state;
  const wishing = (person) => rules.order.some((id) => SOFT.includes(cell(person, id)));
  const inPlay = {
    changes: plan || saved,
    even: even(),
    wishes: inForce().some(({ wish }) => wish) || candidates().some(wishing),
    quality: voted(),
  };
  return (rules.priority ?? passing.catalogue.goals).filter((goal) => inPlay[goal]);
}

/** All that is on the screen: the corrected `ballots`, and as `rules` the keywords of `solve`. */
export const question = derived(() => {
  const { rules } = state;
  const given = roster();
  const first = start();
  const specs = (wished) =>
    inForce()
      .filter(({ wish }) => Boolean(wish) === wished)
      .map(spec);
  const keywords = {
    size: ownSeats().every((typed) => typed.trim()) ? null : (number(size()) ?? 0),
    terms: number(rules.count) ?? 0,
    frequency: number(rules.frequency) ?? 0,
    ...eachTenureRule((rule) =>
      rule.switch ? rules[rule.name] || null : number(rules[rule.name]),
    ),
    constraint: specs(false),
    wish: specs(true),
    even: even() === voted() ? even() : null,
    priority: rules.priority?.join(","),
    start: first === null ? null : (given?.terms[first] ?? first + 1),
    score: voted() ? spec(chosen("score")) : null,
    aggregator: spec(chosen("aggregator")),
    algorithm: chosen("algorithm").name === "auto" ? null : spec(chosen("algorithm")),
    prefer: standing(rules.prefer).map(({ id }) => id),
    roster: given,
  };
  return { ballots: corrected(), rules: keywords };
});

export function words() {
  const [person, term] = [state.rules.words.person.trim(), state.rules.words.term.trim()];
  return person || term ? `${person || "member"},${term || "term"}` : null;
}

/** Differs as soon as a plan no longer answers what is on the screen. */
export const fingerprint = derived(() => JSON.stringify([question(), state.rules.order]));
