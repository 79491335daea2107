// The rules as they are entered, and the question that they make.

import { passing, state } from "../base/state.js";

export const MOST_TERMS = 400;

/** The parts of the rules that refer to candidates, empty. */
export const nobodyNamed = () => ({ people: {}, headings: [], constraints: [], prefer: [] });

/** The engine's rules on one candidate's terms, each of which gets a box. */
export const tenureRules = () => passing.catalogue.fields.filter((field) => field.tenure);
const eachTenureRule = (value) =>
  Object.fromEntries(tenureRules().map((rule) => [rule.name, value(rule)]));

/** What a person can have of their own: the roster's columns of numbers, and its marks. */
export const OWN_NUMBERS = ["limit", "served", "total", "min_total"];
export const MARKED = { no: "unavailable", must: "must", avoid: "avoid", want: "want" };
export const SOFT = ["avoid", "want"];

export const voted = () => !state.ballots.source.people;

export function usualRules(ballots) {
  const people = ballots.candidates.length;
  return {
    size: String(Math.max(1, Math.min(3, Math.floor(people / 2)))),
    terms: "3",
    names: [],
    seats: [], // by term, where it is not the size
    frequency: null, // until it is typed in, it follows the other numbers
    ...eachTenureRule(() => ""),
    even: !ballots.voters,
    priority: null,
    start: "", // the place of the first term that is not over
    score: null,
    aggregator: { name: "util", values: {} },
    algorithm: { name: "auto", values: {} },
    ...nobodyNamed(),
  };
}

/** Keys get a prefix, since somebody may be called "constructor". */
export const keyed = (text) => `@${text}`;

const nobody = () => ({ marks: {}, facts: {} });

/** What is entered for a candidate. `marks` holds a key of MARKED by the term's place. */
export const wishesOf = (id) => state.rules.people[keyed(id)] ?? nobody();
export const editable = (id) => (state.rules.people[keyed(id)] ??= nobody());

export function mark(id, term, wish) {
  if (wish) editable(id).marks[term] = wish;
  else delete editable(id).marks[term];
}

const directories = new WeakMap();

export function nameOf(id) {
  const { candidates } = state.ballots;
  if (!directories.has(candidates)) {
    directories.set(candidates, new Map(candidates.map((each) => [each.id, each.name])));
  }
  return directories.get(candidates).get(id);
}

/** Those of `ids` who are on the present ballots. */
export const standing = (ids) => ids.filter((id) => nameOf(id) !== undefined);

export function termNames() {
  const length = Math.min(Math.max(parseInt(state.rules.terms) || 0, 0), MOST_TERMS);
  return Array.from(
    { length },
    (_, t) => state.rules.names[t]?.trim().replace(/\s+/g, " ") || `Term ${t + 1}`,
  );
}

/** What is typed for each term's own seats. */
export const ownSeats = () => termNames().map((_, t) => state.rules.seats[t]?.trim() ?? "");

/** The shortest run with which there are enough people, if each serves one run. */
export function shortestRun() {
  const size = Math.max(...ownSeats().map((typed) => Number(typed || state.rules.size)));
  const teams = Math.max(1, Math.floor(state.ballots.candidates.length / size));
  return Math.ceil(termNames().length / teams) || 1;
}

export function frequency() {
  const { frequency: typed, min_run, mandate } = state.rules;
  const least = Math.max(Number(min_run) || 1, voted() || !state.rules.rest ? shortestRun() : 1);
  if (Number(mandate) >= 1) return typed ?? String(Math.ceil(least / mandate) * mandate);
  return typed ?? String(Math.max(least, voted() ? Math.min(2, termNames().length - 1) : 1));
}

export function offered(group) {
  const { kind, ratings } = state.ballots;
  const fits = (rule) => (!rule.ballots || rule.ballots.includes(kind)) && (ratings || !rule.rated);
  return passing.catalogue[group].filter(fits);
}

export function chosenScore() {
  const { score } = state.rules;
  if (offered("scores").some((each) => each.name === score?.name)) return score;
  return { name: state.ballots.kind === "ranked" ? "cc" : "app-cc", values: {} };
}

export function spec({ name, values }) {
  const text = (value) => (Array.isArray(value) ? standing(value).join(",") : value.trim());
  const settings = Object.entries(values).filter(([, value]) => text(value));
  return [name, ...settings.map(([key, value]) => `${key}=${text(value)}`)].join(":");
}

export const ruleOf = (entry) =>
  passing.catalogue.constraints.find((rule) => rule.name === entry.name);

/** The headings of the facts about people that a constraint reads. */
export function headingsOf(entry) {
  const { columns, parameters } = ruleOf(entry);
  const isParameter = (column) => parameters.some(({ name }) => name === column);
  return columns
    .map((column) => (isParameter(column) ? entry.values[column]?.trim() : column))
    .filter(Boolean);
}

/** What is not a number goes as it was typed, and gets the command's own message. */
function number(text = "") {
  const typed = text.trim();
  if (!typed) return null;
  return /^-?\d{1,15}$/.test(typed) ? Number(typed) : typed;
}

function roster() {
  const terms = termNames();
  const table = (cell) =>
    Object.fromEntries(
      state.ballots.candidates
        .map(({ id }) => [id, cell(wishesOf(id))])
        .filter(([, value]) => value !== null),
    );
  const marked = (wish) =>
    table(({ marks }) => {
      const when = terms.filter((_, t) => marks[t] === wish);
      return when.length ? when : null;
    });
  const column = (heading) => [
    heading,
    table(({ facts }) => facts[keyed(heading)]?.trim() || null),
  ];
  const seats = ownSeats();
  const parts = {
    ...Object.fromEntries(Object.entries(MARKED).map(([wish, part]) => [part, marked(wish)])),
    ...Object.fromEntries(OWN_NUMBERS.map((key) => [key, table((own) => number(own[key]))])),
    seats: seats.some(Boolean) ? seats.map((typed) => number(typed)) : [],
    candidates: voted() ? [] : state.ballots.candidates.map(({ id }) => id),
    columns: Object.fromEntries(state.rules.constraints.flatMap(headingsOf).map(column)),
  };
  const named = terms.some((name, t) => name !== `Term ${t + 1}`);
  return named || Object.values(parts).some((part) => Object.keys(part).length)
    ? { terms, ...parts }
    : null;
}

/** The first term that is not over, from 0. It counts only with a schedule to plan again from. */
export function start() {
  const { rules, plan, saved } = state;
  const kept = saved || plan?.committees.length === termNames().length;
  return kept && rules.start && rules.start < termNames().length ? Number(rules.start) : null;
}

/** The goals that have something to count, in order. */
export function goalsInPlay() {
  const { rules, plan, saved } = state;
  const wishing = ({ marks }) => Object.values(marks).some((wish) => SOFT.includes(wish));
  const inPlay = {
    changes: plan || saved,
    even: rules.even,
    wishes: rules.constraints.some(({ wish }) => wish) || Object.values(rules.people).some(wishing),
    quality: voted(),
  };
  return (rules.priority ?? passing.catalogue.goals).filter((goal) => inPlay[goal]);
}

/** The keywords of `solve`. */
export function question() {
  const { rules } = state;
  const given = roster();
  const first = start();
  return {
    size: ownSeats().length && ownSeats().every(Boolean) ? null : (number(rules.size) ?? 0),
    terms: number(rules.terms) ?? 0,
    frequency: number(frequency()) ?? 0,
    ...eachTenureRule((rule) =>
      rule.switch ? rules[rule.name] || null : number(rules[rule.name]),
    ),
    constraint: rules.constraints.filter(({ wish }) => !wish).map(spec),
    wish: rules.constraints.filter(({ wish }) => wish).map(spec),
    even: rules.even === voted() ? rules.even : null,
    priority: rules.priority?.join(","),
    start: first === null ? null : (given?.terms[first] ?? first + 1),
    score: voted() ? spec(chosenScore()) : null,
    aggregator: spec(rules.aggregator),
    algorithm: rules.algorithm.name === "auto" ? null : spec(rules.algorithm),
    prefer: standing(rules.prefer),
    roster: given,
  };
}
