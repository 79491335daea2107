// What is asked about a plan once it is there. Each answer is kept on the plan.

import { focus } from "../base/dom.js";
import { drop, start, whenDone } from "../base/server.js";
import { state } from "../base/state.js";
import { voted } from "../model/rules.js";

function ask(task, more = {}) {
  start(task, { task, plan: state.plan.token, ...more }, { ...more, asked: state.plan.asked });
}

/** Ties belong to the question, so a search for those of `asked` may go on. */
export function dropFollowUps(asked) {
  for (const slot of ["edit", "why", "command", "export"]) drop(slot);
  if (state.jobs.ties?.about.asked !== asked) drop("ties");
}

/** Ask what the page shows unasked. */
export function followUp() {
  const { plan } = state;
  dropFollowUps(plan.asked);
  if (!plan.legal) return;
  if (!plan.command) ask("command");
  const best = plan.status === "optimal" && !plan.replanned && voted();
  if (best && !plan.ties && !state.jobs.ties) ask("ties");
}

export function lookForTies() {
  ask("ties", { patient: true });
}

export function askWhy(candidate) {
  state.plan.why = { candidate };
  ask("why", { candidate });
  focus("why");
}

export function download(format) {
  state.plan.export = null;
  ask("export", { format });
}

whenDone("command", (ending) => (state.plan.command = ending));
whenDone("ties", (ending) => (state.plan.ties = ending));
whenDone("why", (ending, { candidate }) => (state.plan.why = { candidate, ...ending }));
whenDone("export", (ending) => {
  state.plan.export = ending;
  if (!ending.answer) return;
  const { token, name } = ending.answer;
  Object.assign(document.createElement("a"), { href: `files/${token}`, download: name }).click();
});
