// All that was entered. It is kept in sessionStorage, which each tab has to itself.

// The path holds the server's key, so a later server on this port starts afresh.
const SLOT = `sce${location.pathname}`;

export const state = {
  pasted: "",
  attempts: {}, // by role: a file that is not yet understood, with its question or error
  ballots: null,
  poll: null,
  saved: null, // the file of a schedule to plan again from
  rules: null,
  plan: null,
  earlier: [], // plans, each with its rules, for Undo
  trouble: null, // why the last search gave no schedule
  jobs: {},
  shown: {}, // folds, filters and the like
  ...JSON.parse(sessionStorage.getItem(SLOT)),
};

/** What need not outlive a reload. */
export const passing = {
  catalogue: null,
  offline: false,
  unsaved: false,
  seat: null,
  progress: {},
};

let draw = () => {};

export function onChange(listener) {
  draw = listener;
}

/** Save and draw. */
export function changed() {
  try {
    sessionStorage.setItem(SLOT, JSON.stringify(state));
    passing.unsaved = false;
  } catch {
    passing.unsaved = true;
  }
  draw();
}

export function set(object, key, value) {
  object[key] = value;
  changed();
}
