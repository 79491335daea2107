// What follows from the plan on show, and from a search that gave none.

import { state } from "../base/state.js";
import { nameOf, question, spec, termNames } from "./rules.js";

/** Have the rules been changed since the plan was made? */
export const outdated = () => state.plan.asked !== JSON.stringify(question());

/** Did the last search fail, with the rules as they still are? */
export const troubled = () => state.trouble?.asked === JSON.stringify(question());

/** Can it be planned again from, term by term? */
export const keepable = () => state.plan?.committees.length === termNames().length;

/** Is this wish one of those that collided? `term` counts from 0. */
export function collides(kind, candidate = "", term = null) {
  const same = (wish) =>
    wish.kind === kind &&
    wish.candidate === candidate &&
    wish.term === (term === null ? null : term + 1);
  return Boolean(state.trouble?.conflict?.some(same));
}

/** Those in a plan's history need not be on the ballots. */
export const memberName = (id) => nameOf(id) ?? new Map(state.plan.names).get(id);

/** Does the plan answer to other goals than its changes and its score? */
export const hasGoals = ({ goals }) =>
  goals.some(({ name }) => name === "even" || name === "wishes");

export function constraintCollides(entry) {
  return Boolean(state.trouble?.conflict?.some((wish) => wish.constraint === spec(entry)));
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
