// Talking to the server. A call never throws: a failure is an object with an `error`.

import { changed, passing, state } from "./state.js";

const GONE = "sce cannot be reached. Is its window still open?";

async function call(path, options) {
  let reply = null;
  try {
    reply = await fetch(path, options);
    // A later server on the same port has another key.
    if (reply.status !== 403) return await reply.json();
  } catch {
    // Told below.
  }
  return { error: GONE, unreachable: true };
}

export async function upload(file, signal) {
  const { largest } = passing.catalogue;
  if (file.size > largest)
    return { error: `${file.name} is past the limit of ${largest / 1e6} MB.` };
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    return { error: `${file.name} cannot be opened. Choose a file, and not a folder.` };
  }
  return call(`files?name=${encodeURIComponent(file.name)}`, {
    method: "POST",
    body: file,
    signal,
  });
}

const endings = {};

/** Say what to do with the ending of each job in `slot`, even one begun before a reload. */
export function whenDone(slot, handler) {
  endings[slot] = handler;
}

/** Start a job in place of the one in `slot`. `about` is handed back with its ending. */
export async function start(slot, request, about = {}) {
  drop(slot);
  const job = (state.jobs[slot] = { about, request });
  changed();
  const reply = await call("jobs", { method: "POST", body: JSON.stringify(request) });
  if (reply.error) return finish(slot, job, reply);
  job.token = reply.job;
  if (job.stopping) halt(job);
  changed();
  return follow(slot, job);
}

async function follow(slot, job) {
  while (state.jobs[slot] === job) {
    const reply = await call(`jobs/${job.token}`);
    passing.offline = Boolean(reply.unreachable);
    if (passing.offline) await new Promise((resume) => setTimeout(resume, 1000));
    else if (!reply.progress) return finish(slot, job, reply);
    else if (state.jobs[slot] === job) passing.progress[slot] = reply.progress;
    changed();
  }
}

function finish(slot, job, ending) {
  if (state.jobs[slot] !== job) return;
  delete state.jobs[slot];
  delete passing.progress[slot];
  endings[slot](ending, job.about);
  changed();
}

function halt(job) {
  job.stopping = true;
  if (job.token) call(`jobs/${job.token}/stop`, { method: "POST" });
}

/** End a job early, with the best that it has. */
export function stop(slot) {
  halt(state.jobs[slot]);
  changed();
}

/** End a job whose answer is no longer wanted. */
export function drop(slot) {
  if (state.jobs[slot]) halt(state.jobs[slot]);
  delete state.jobs[slot];
  delete passing.progress[slot];
}

export function resume() {
  for (const [slot, job] of Object.entries(state.jobs)) {
    if (job.token) follow(slot, job);
    else start(slot, job.request, job.about);
  }
}

export function fetchFile({ token, name }) {
  Object.assign(document.createElement("a"), { href: `files/${token}`, download: name }).click();
}
