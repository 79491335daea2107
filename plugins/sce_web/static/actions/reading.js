// Reading ballots and polls. What was read before stays until the new file is understood.

import { announce, focus } from "../base/dom.js";
import { start, upload, whenDone } from "../base/server.js";
import { changed, state } from "../base/state.js";
import { count } from "../base/words.js";
import {
  editable,
  keyed,
  mark,
  MARKED,
  MOST_TERMS,
  nameOf,
  nobodyNamed,
  OWN_NUMBERS,
  usualRules,
} from "../model/rules.js";
import { forgetPlans } from "./planning.js";

/** `role` is "ballots", "roster", "people" or "saved". `rules` are laid over the usual ones. */
export async function readFile(role, file, rules) {
  state.attempts[role] = { uploading: file.name };
  changed();
  const stored = await upload(file);
  if (stored.error) settle(role, { error: stored.error });
  else if (role === "saved") keepFile(stored);
  else read(role, { ...stored, options: {}, people: role === "people" }, rules);
}

/** It is read with each search, since its names are looked up in the ballots of that time. */
export function keepFile(stored) {
  delete state.attempts.saved;
  state.saved = stored;
  changed();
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

export function readNames() {
  const names = state.shown.names.split("\n").filter((name) => name.trim());
  const rows = ["candidate", ...names.map((name) => `"${name.replaceAll('"', '""')}"`)];
  readFile("people", new File([rows.join("\n")], "People.csv"));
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
  takeBallots(answer, source, rules);
});

whenDone("people", ({ answer, ...ending }, { source }) => {
  const refusal = answer ? tooLong(answer.roster, source) : ending;
  if (refusal) return settle("people", { source, ...refusal });
  const { ballots, roster, warnings } = answer;
  const first = state.ballots?.source.token !== source.token && !state.ballots?.source.people;
  // With no votes it is a rota, in which people come back.
  takeBallots({ ...ballots, warnings }, source, first ? { rest: "1" } : null);
  takePoll({ ...roster, warnings: [] }, source);
});

function takeBallots(answer, source, rules) {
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
}

whenDone("roster", ({ answer, ...ending }, { source }) => {
  const refusal = answer ? tooLong(answer, source) : ending;
  if (refusal) return settle("roster", { source, ...refusal });
  takePoll(answer, source);
  announce(`${source.name} is now in the table.`);
});

function tooLong({ terms }, { name }) {
  const error = `${name} has ${count(terms.length, "term")}, and this page takes ${MOST_TERMS}.`;
  return terms.length > MOST_TERMS ? { error } : null;
}

function takePoll(poll, source) {
  const before =
    state.poll?.source.token === source.token ? state.poll.before : structuredClone(state.rules);
  state.poll = { ...poll, source, before };
  fillGrid(poll);
}

/** The commonest number becomes the size, so that its box still counts. */
function fillSeats(seats) {
  const { rules } = state;
  const often = (size) => seats.filter((each) => each === size).length;
  const [commonest] = seats.filter(Boolean).sort((a, b) => often(b) - often(a));
  const usual = seats.includes(null) ? null : commonest;
  if (usual) rules.size = String(usual);
  rules.seats = seats.map((each) => (each === usual ? "" : String(each)));
}

function fillGrid(poll) {
  const { rules } = state;
  if (poll.terms.length) {
    Object.assign(rules, { terms: String(poll.terms.length), names: [...poll.terms] });
    if (poll.seats.length) fillSeats(poll.seats);
    for (const person of Object.values(rules.people)) person.marks = {};
  }
  const place = (term) => (typeof term === "number" ? term - 1 : poll.terms.indexOf(term));
  for (const { id, ...own } of poll.candidates) {
    for (const [wish, part] of Object.entries(MARKED))
      for (const term of own[part]) mark(id, place(term), wish);
    for (const key of OWN_NUMBERS) if (own[key] !== null) editable(id)[key] = String(own[key]);
  }
  for (const [heading, cells] of Object.entries(poll.facts)) {
    if (!rules.headings.includes(heading)) rules.headings.push(heading);
    for (const [id, text] of Object.entries(cells)) editable(id).facts[keyed(heading)] = text;
  }
}

/** Put back what the poll replaced. */
export function undoPoll() {
  const { terms, names, size, seats, people, headings } = state.poll.before;
  Object.assign(state.rules, { terms, names, size, seats, people, headings });
  state.poll = null;
  changed();
}
