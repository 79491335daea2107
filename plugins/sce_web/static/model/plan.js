// What follows from the plan on show, and from a search that gave none.

import { derived, state } from "../base/state.js";
import { called, corrected } from "./people.js";
import { fingerprint, keepable, question, roster, spec } from "./rules.js";
import { termNames } from "./terms.js";

/** Has anything been changed since the plan was made? */
export const outdated = () => state.plan.asked !== fingerprint();

/** Did the last search fail, with the rules as they still are? */
export const troubled = () => state.trouble?.asked === fingerprint();

/** Is the plan one of these very people and ballots? */
export const ofThesePeople = () => state.plan.people === JSON.stringify(corrected());

/** Can its seats be changed by hand? */
export const changeable = derived(
  () => keepable() && ofThesePeople() && String(state.plan.order) === String(state.rules.order),
);

const planNames = derived(() => new Map(state.plan.names));

/** Those in a plan need not be among the people any more. */
export const memberName = (id) => planNames().get(id) ?? id;
export const memberOf = (id) => called(memberName(id));

/** The request for a search. `keep` is "plan" or "saved", to change that as little as possible. */
export function request(keep) {
  const { ballots, rules } = structuredClone(question());
  if (keep !== "plan") return { ballots, rules, saved: keep ? state.saved : null };
  const { plan } = state;
  const absent = new Set();
  const idNow = (id) => memberOf(id)?.id ?? (absent.add(memberName(id)) && memberName(id));
  const kept = state.rules.order
    .map((id, t) => [termNames()[t], plan.committees[plan.order.indexOf(id)]])
    .filter(([, members]) => members);
  const committees = kept.map(([, members]) => [...new Set(members.map(idNow))]);
  // Terms that are new can be told from the others only by their names.
  if (kept.length < termNames().length) rules.roster = roster(true);
  // With no history, someone who is no longer listed gives up their seats as if they withdrew.
  if (rules.start === null)
    for (const list of [ballots.add, ballots.withdraw, !ballots.token && rules.roster.candidates])
      if (list) list.push(...absent);
  return { ballots, rules, keep: { terms: kept.map(([name]) => name), committees } };
}

/** Does the last search's error or advice point to this option? */
export const pointedTo = (name) => Boolean(troubled() && state.trouble.boxes?.includes(name));

/** Is this wish one of those that collided? `term` counts from 0. */
export function collides(kind, candidate = "", term = null) {
  const same = (wish) =>
    wish.kind === kind &&
    wish.candidate === candidate &&
    wish.term === (term === null ? null : term + 1);
  return Boolean(state.trouble?.conflict?.some(same));
}

/** Does the plan answer to other goals than its changes and its score? */
export const hasGoals = ({ goals }) =>
  goals.some(({ name }) => name === "even" || name === "wishes");

/** Is this rule one of those that collided, or the one at fault? */
export function ruleCollides(entry) {
  const { conflict = [], culprit } = troubled() ? state.trouble : {};
  return [culprit, ...conflict.map((wish) => wish.constraint)].includes(spec(entry));
}

/** The committees after `a` and `b` change places in these terms. History stays. */
export function swapped(a, b, terms) {
  const other = (id) => (id === a ? b : id === b ? a : id);
  return state.plan.committees.map((members, t) =>
    terms.includes(t) && t >= state.plan.past ? members.map(other) : members,
  );
}

/** Do two schedules have the same committees, in any order of the terms? */
export function alike(one, other) {
  const form = (series) =>
    JSON.stringify(series.map((members) => JSON.stringify([...members].sort())).sort());
  return form(one) === form(other);
}
