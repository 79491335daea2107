// The terms. Each has an id for good, under which its name, its seats and its marks are kept.

import { derived, state } from "../base/state.js";
import { keyOf, tidy } from "../base/words.js";

export const MOST_TERMS = 400;

/** By a term's id, its name and seats in the poll. */
const polled = derived(() => {
  const { ids = [], terms = [], seats = [] } = state.poll ?? {};
  return new Map(ids.map((id, t) => [id, { name: terms[t], seats: seats[t] ?? null }]));
});

export const pollSeats = (id) => polled().get(id)?.seats ?? null;

/** The name that a term has of its own, whatever its place. */
export function ownName(id) {
  const term = state.rules.terms[id];
  return tidy(term.name) || polled().get(id)?.name || term.polled;
}

export const termNames = derived(() =>
  state.rules.order.map((id, t) => ownName(id) || `Term ${t + 1}`),
);

function newTerm(term = {}) {
  const { terms } = state.rules;
  const id = `t${Object.keys(terms).length}`;
  terms[id] = term;
  return id;
}

/** Terms that a lower number cuts off come back with a higher one, as when 6 is retyped as 12. */
export function setCount(typed) {
  const { rules } = state;
  rules.count = typed;
  const wanted = /^\s*\d+\s*$/.test(typed) ? Number(typed) : 0;
  if (wanted < 1 || wanted > MOST_TERMS) return;
  rules.spare.unshift(...rules.order.splice(wanted));
  while (rules.order.length < wanted) rules.order.push(rules.spare.shift() ?? newTerm());
}

function setOrder(order) {
  const { start, order: old } = state.rules;
  // What is over stays over, if the first term that is not goes.
  if (old.includes(start))
    state.rules.start = old.slice(old.indexOf(start)).find((id) => order.includes(id)) ?? start;
  const spare = state.rules.spare.filter((id) => !order.includes(id));
  Object.assign(state.rules, { order, spare, count: String(order.length) });
}

export const insert = (t, id = newTerm()) => setOrder(state.rules.order.toSpliced(t, 0, id));
export const remove = (t) => setOrder(state.rules.order.toSpliced(t, 1));

export function move(t, to) {
  const { order } = state.rules;
  setOrder(order.toSpliced(t, 1).toSpliced(to, 0, order[t]));
}

/** The ids for a poll's terms: those of the terms that were ever called so, or new ones. */
function idsFor(names) {
  const { terms, order } = state.rules;
  const all = Object.entries(terms);
  // Of two terms with one name the later counts, and so one that is shown comes last.
  const known = new Map(
    [
      ...all.flatMap(([id, term]) => [term.name, term.polled].map((name) => [name, id])),
      ...order.map((id) => [terms[id].polled, id]),
      ...order.map((id, t) => [termNames()[t], id]),
    ]
      .filter(([name]) => name)
      .map(([name, id]) => [keyOf(name), id]),
  );
  const taken = new Set();
  return names.map((name) => {
    const old = known.get(keyOf(name));
    const id = old && !taken.has(old) ? old : newTerm({ polled: name });
    taken.add(id);
    return id;
  });
}

/** Lay a poll under the rules. Terms that were inserted, removed or moved by hand stay so. */
export function takePoll(poll) {
  const { rules } = state;
  const named = poll.terms.length > 0;
  const ids = named ? idsFor(poll.terms) : [];
  const before = state.poll?.terms.length ? state.poll.ids : null;
  if (named) {
    if (!before) rules.unpolled = rules.order;
    const order = before
      ? rules.order.filter((id) => ids.includes(id) || !before.includes(id))
      : [];
    ids.forEach((id, t) => {
      if (order.includes(id) || before?.includes(id)) return;
      const previous = ids.slice(0, t).findLast((each) => order.includes(each));
      order.splice(order.indexOf(previous) + 1, 0, id);
    });
    setOrder(order.length ? order : ids);
  } else if (before) setOrder(rules.unpolled);
  // A poll that names no terms speaks of those that there are.
  state.poll = { ...poll, ids: named ? [...ids] : [...rules.order] };
}

export function dropPoll() {
  if (state.poll.terms.length) setOrder(state.rules.unpolled);
  state.poll = null;
}
