// What is asked about the document, and is no part of it: ties, reasons, downloads and counts.

import { focus } from "../base/dom.js";
import { drop, fetchFile, start, whenDone } from "../base/server.js";
import { passing, state } from "../base/state.js";
import { corrected, everyone } from "../model/people.js";
import { request } from "../model/plan.js";
import { start as firstTerm, words } from "../model/rules.js";
import { commandLine } from "./saving.js";

function ask(task, more = {}) {
  start(task, { task, plan: state.plan.token, ...more }, more);
}

/** Ask what the page shows unasked, whether a search, a file or Undo has brought it about. */
export function followUp() {
  if (!passing.catalogue || !state.rules) return;
  const { plan, about } = state;
  if (plan && about.token !== plan.token) {
    // Ties belong to the question.
    const same = about.asked === plan.asked;
    for (const slot of ["why", "export", !same && "ties"]) drop(slot);
    state.about = { token: plan.token, asked: plan.asked, ties: same ? about.ties : null };
  }
  const best = plan?.status === "optimal" && plan.voted && !plan.replanned && !plan.waiting;
  if (best && !state.about.ties && !state.jobs.ties) ask("ties");
  const source = corrected();
  const asked = JSON.stringify(source);
  // A voter may have named both of two spellings, and a withdrawal moves first places.
  const moved = source.withdraw.length || Object.keys(source.rename ?? {}).length;
  const known = [state.counts?.asked, state.jobs.counts?.about.asked].includes(asked);
  if (source.token && moved && !known) start("counts", { task: "ballots", source }, { asked });
}

/** By key, each person's votes after the corrections. */
export function votes() {
  const fresh = state.counts?.asked === JSON.stringify(corrected());
  const counted = new Map(fresh ? state.counts.pairs : []);
  const own = ({ listed }) => Math.max(0, ...listed.map(({ count = 0 }) => count));
  return new Map([...everyone()].map(([key, who]) => [key, counted.get(who.id) ?? own(who)]));
}

export function lookForTies() {
  ask("ties", { patient: true });
}

export function askWhy(candidate) {
  state.about.why = { candidate };
  ask("why", { candidate });
  focus("why");
}

export function download(format, more = {}) {
  state.about.export = null;
  const asked = state.plan.request ?? request(firstTerm() === null ? null : "plan");
  // The printed page is handed round, so it names no plugin's folder.
  const command = commandLine().replace(/ --plugin .*/, "");
  ask("export", { format, asked, command, words: words(), ...more });
}

whenDone("counts", ({ answer }, { asked }) => {
  state.counts = { asked, pairs: answer?.candidates.map(({ id, count }) => [id, count]) ?? [] };
});
whenDone("ties", (ending) => (state.about.ties = ending));
whenDone("why", (ending, { candidate }) => (state.about.why = { candidate, ...ending }));
whenDone("export", (ending) => {
  state.about.export = ending;
  if (ending.answer) fetchFile(ending.answer);
});
