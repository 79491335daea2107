// Reading ballots and polls. What was read before stays until the new file is understood.

import { announce, focus } from "../base/dom.js";
import { start, upload, whenDone } from "../base/server.js";
import { changed, state } from "../base/state.js";
import { count } from "../base/words.js";
import {
  editable,
  keyed,
  mark,
  MOST_TERMS,
  nameOf,
  nobodyNamed,
  usualRules,
} from "../model/rules.js";
import { forgetPlans } from "./planning.js";

/** `role` is "ballots" or "roster". `rules` are laid over the usual ones. */
export async function readFile(role, file, rules) {
  state.attempts[role] = { uploading: file.name };
  changed();
  const stored = await upload(file);
  if (stored.error) settle(role, { error: stored.error });
  else read(role, { ...stored, options: {} }, rules);
}

export function read(role, source, rules) {
  delete state.attempts[role];
  start(role, { task: role, source, ballots: state.ballots?.source }, { source, rules });
}

/** Cells copied from a spreadsheet have tabs between them. */
export function readPasted() {
  readFile(
    "ballots",
    new File([state.pasted], state.pasted.includes("\t") ? "Ballots.tsv" : "Ballots.csv"),
  );
}

export async function readExample() {
  const data = await (await fetch("example.csv")).blob();
  const names = ["Sep", "Oct", "Nov", "Dec", "Jan", "Feb"];
  readFile("ballots", new File([data], "School council.csv"), {
    terms: String(names.length),
    names,
  });
}

function settle(role, attempt) {
  state.attempts[role] = attempt;
  changed();
  focus(`${role}-attempt`);
}

whenDone("ballots", ({ answer, ...ending }, { source, rules }) => {
  if (!answer) return settle("ballots", { source, ...ending });
  const known = state.ballots ? answer.candidates.filter(({ id }) => nameOf(id) !== undefined) : [];
  // A fresh export of the same election keeps its rules. Another election starts from the usual.
  const same = known.length > 0 && known.every(({ id, name }) => nameOf(id) === name);
  if (state.ballots?.source.token === source.token && !same)
    state.rules = { ...state.rules, ...nobodyNamed() };
  else if (!same || rules)
    Object.assign(state, { rules: { ...usualRules(answer), ...rules }, poll: null });
  forgetPlans();
  state.ballots = { ...answer, source };
  state.shown.another = false;
  changed();
  focus("understood");
});

whenDone("roster", ({ answer, ...ending }, { source }) => {
  if (!answer) return settle("roster", { source, ...ending });
  if (answer.terms.length > MOST_TERMS) {
    const error = `${source.name} has ${count(answer.terms.length, "term")}, and this page takes ${MOST_TERMS}.`;
    return settle("roster", { source, error });
  }
  const before =
    state.poll?.source.token === source.token ? state.poll.before : structuredClone(state.rules);
  state.poll = { ...answer, source, before };
  fillGrid(answer);
  announce(`${source.name} is now in the table.`);
});

function fillGrid(poll) {
  const { rules } = state;
  if (poll.terms.length) {
    Object.assign(rules, { terms: String(poll.terms.length), names: [...poll.terms] });
    for (const person of Object.values(rules.people)) person.marks = {};
  }
  const place = (term) => (typeof term === "number" ? term - 1 : poll.terms.indexOf(term));
  for (const { id, unavailable, must, limit, served } of poll.candidates) {
    for (const term of unavailable) mark(id, place(term), "no");
    for (const term of must) mark(id, place(term), "must");
    if (limit !== null) editable(id).limit = String(limit);
    if (served !== null) editable(id).served = String(served);
  }
  for (const [heading, cells] of Object.entries(poll.facts)) {
    if (!rules.headings.includes(heading)) rules.headings.push(heading);
    for (const [id, text] of Object.entries(cells)) editable(id).facts[keyed(heading)] = text;
  }
}

/** Put back what the poll replaced. */
export function undoPoll() {
  const { terms, names, people, headings } = state.poll.before;
  Object.assign(state.rules, { terms, names, people, headings });
  state.poll = null;
  changed();
}
