// The document, its history, and what else a tab holds. sessionStorage keeps it over a reload.

// The path holds the server's key, so a later server on this port starts afresh.
const SLOT = `sce${location.pathname}`;
const MOST_STEPS = 500;

/** The document's layers. Only `rules` is changed in place: each of the others is replaced. */
export const blank = () => ({
  ballots: null, // the file, how it is read, and what is in it. Null if nobody votes
  poll: null, // the same for who can come when
  rules: null, // all that was typed or clicked
  saved: null, // the file of a schedule to plan again from
  plan: null,
  earlier: [], // the plans of earlier searches
});

export const state = {
  ...blank(),
  pasted: "",
  attempts: {}, // by slot: a file that is not yet in the document, with its question or error
  trouble: null, // why the last search gave no schedule
  about: {}, // answers about the plan on show
  counts: null, // the votes after the corrections
  jobs: {},
  shown: {}, // folds, filters and the like
  unsaved: false,
  version: null, // of the server's own work file, as this tab last saw it
  ...JSON.parse(sessionStorage.getItem(SLOT)),
};

/** What need not outlive a reload. */
export const passing = {
  catalogue: null,
  offline: false,
  full: false,
  seat: null,
  draft: null,
  progress: {},
};

export const layers = () => Object.fromEntries(Object.keys(blank()).map((k) => [k, state[k]]));

const snapshot = () => ({ ...layers(), rules: JSON.stringify(state.rules) });
const same = (one, other) => Object.keys(blank()).every((key) => one[key] === other[key]);

const steps = [snapshot()];
let place = 0;
let lastSaved = state.unsaved ? null : steps[0];
let typingIn = null;

function record(joins) {
  const now = snapshot();
  if (same(now, steps[place])) return;
  // The letters that are typed into one box are one step.
  const box = window.event?.type === "input" ? window.event.target : null;
  if (!(joins || (box && box === typingIn))) place += 1;
  typingIn = box;
  steps.splice(place, Infinity, now);
  if (steps.length > MOST_STEPS + 1) {
    steps.shift();
    place -= 1;
  }
}

export const canTravel = (by) => place + by in steps;

/** Undo with -1, and redo with 1. */
export function travel(by) {
  if (!canTravel(by)) return;
  place += by;
  typingIn = passing.seat = passing.draft = null;
  Object.assign(state, steps[place], { rules: JSON.parse(steps[place].rules) });
  changed();
}

/** Gives the function to call once the document, as it is now, has been saved. */
export function saving() {
  const step = snapshot();
  return () => (lastSaved = step);
}

const listeners = [];

export function onChange(listener) {
  listeners.push(listener);
}

/** Make a step of any change to the document, or `joins` it to the last. Then keep it and draw. */
export function changed({ joins = false } = {}) {
  record(joins);
  state.unsaved = Boolean(state.rules) && !(lastSaved && same(lastSaved, steps[place]));
  try {
    sessionStorage.setItem(SLOT, JSON.stringify(state));
    passing.full = false;
  } catch {
    // Or else a reload would bring back an older document as if it were the last.
    sessionStorage.removeItem(SLOT);
    passing.full = true;
  }
  for (const listener of listeners) listener();
}

export function set(object, key, value) {
  object[key] = value;
  changed();
}

let memory = null;

/** Run something that only reads the document, so that what is `derived` is worked out once. */
export function reading(task) {
  if (memory) return task();
  memory = new Map();
  try {
    return task();
  } finally {
    memory = null;
  }
}

export const derived = (work) => () =>
  reading(() => {
    if (!memory.has(work)) memory.set(work, work());
    return memory.get(work);
  });
