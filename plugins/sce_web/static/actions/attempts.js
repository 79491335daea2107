// A file on its way into the document. In each slot the last one counts, and can be cancelled.

import { focus } from "../base/dom.js";
import { drop, start, upload } from "../base/server.js";
import { changed, state } from "../base/state.js";

const uploads = {};

export function cancel(slot) {
  uploads[slot]?.abort();
  drop(slot);
  delete state.attempts[slot];
}

/** Gives the stored file, or null if it failed or another took its place. */
export async function send(slot, file) {
  cancel(slot);
  const { signal } = (uploads[slot] = new AbortController());
  state.attempts[slot] = { uploading: file.name };
  changed();
  const stored = await upload(file, signal);
  if (signal.aborted) return null;
  delete state.attempts[slot];
  if (stored.error) settle(slot, { error: stored.error });
  return stored.error ? null : stored;
}

/** Have the server do `task` with a file. */
export function work(slot, task, source, more = {}) {
  cancel(slot);
  start(slot, { task, source, ...more }, { task, source });
}

/** Stop at a question or an error. */
export function settle(slot, attempt) {
  state.attempts[slot] = attempt;
  changed();
  focus(`${slot}-attempt`);
}

/** While a file is on its way, the screen shows something that the document does not have. */
export const pending = () =>
  ["ballots", "roster"].filter((slot) => state.attempts[slot] || state.jobs[slot]);
