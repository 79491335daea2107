// Reading ballots and polls. A file replaces its own layer, once it is understood, and no other.

import { announce, focus } from "../base/dom.js";
import { whenDone } from "../base/server.js";
import { blank, changed, reading, state } from "../base/state.js";
import { count, keyOf } from "../base/words.js";
import { add, called, everyone, voted } from "../model/people.js";
import { beginRules } from "../model/rules.js";
import { MOST_TERMS, setCount, takePoll } from "../model/terms.js";
import { cancel, send, settle, work } from "./attempts.js";
import { adopt, opened } from "./saving.js";

// These are about one file's bytes, and not about its form.
const OF_THE_FILE = ["delimiter", "encoding", "format", "quotes"];

/** `role` is "ballots", "roster", "saved", or "people" for a poll where nobody votes. */
const slotOf = (role) => (role === "people" ? "ballots" : role);
const layerOf = (role) => (role === "ballots" ? state.ballots : state.poll);
const extension = (name) => name.toLowerCase().replace(/.*\./, "");

/** Each heading with its place, by which a later export of the same form is known. */
function headings(sheet) {
  const { turned, rows = [], cells = {} } = sheet ?? {};
  const first = rows.find(({ role }) => role === "header")?.at;
  const found = turned
    ? Object.entries(cells).map(([at, row]) => [at, row[1]])
    : Object.entries(cells[first] ?? {});
  return found.map(([at, text = ""]) => `${at} ${keyOf(text)}`);
}

export async function readFile(role, file, more = {}) {
  const kind = extension(file.name);
  const whole = kind === "sce" || (kind === "json" && role !== "saved");
  const stored = await send(whole ? "ballots" : slotOf(role), file);
  if (!stored) return;
  if (whole) work("ballots", kind === "sce" ? "work" : "result", stored);
  else if (role === "saved") keepFile(stored);
  else readNew(role, stored, more);
}

/** It is read with each search, since its names are looked up in the ballots of that time. */
export function keepFile(stored) {
  state.saved = stored;
  changed();
}

/** The answers given for earlier files are tried first, as it may be a later export of one. */
export function readNew(role, stored, { options = {}, ...more } = {}) {
  const { source, reading: sheet } = layerOf(role) ?? {};
  const own = Object.entries(source?.options ?? {}).filter(([key]) => !OF_THE_FILE.includes(key));
  const last = { name: source?.name, options: Object.fromEntries(own), headings: headings(sheet) };
  const earlier = [...(own.length ? [last] : []), ...(source?.unused ?? [])];
  tryNext({ ...stored, ...more, role, fresh: true, given: options, earlier, unused: [] });
}

function tryNext({ earlier: [trying, ...earlier], ...source }) {
  read({ ...source, earlier, trying, options: { ...trying?.options, ...source.given } });
}

export function read(source) {
  const task = source.role === "ballots" ? "ballots" : "roster";
  const ballots = source.role === "roster" && state.ballots?.source && knownNames(source.others);
  work(slotOf(source.role), task, source, { ballots });
}

/** The names as the files and the user spell them, so that a row stays with its own spelling. */
function knownNames(others = []) {
  const listed = new Set(state.ballots.candidates.flatMap((c) => [keyOf(c.name), keyOf(c.id)]));
  const all = [...[...everyone().values()].map(({ name }) => name), ...others];
  const names = [...new Map(all.map((name) => [keyOf(name), name])).values()];
  return { ...state.ballots.source, add: names.filter((name) => !listed.has(keyOf(name))) };
}

/** Cells copied from a spreadsheet have tabs between them, and one column has none. */
export function readPasted(delimiter) {
  const lines = state.pasted.split("\n").filter((line) => line.trim());
  const commas = (line) => line.replace(/"[^"]*"/g, "").split(/[,;]/).length;
  const even = commas(lines[0]) > 1 && lines.every((line) => commas(line) === commas(lines[0]));
  cancel("ballots");
  if (!delimiter && even && !state.pasted.includes("\t"))
    return settle("ballots", { ask: "paste" });
  const options = delimiter === "any" ? {} : { delimiter: "tab" };
  readFile("ballots", new File([state.pasted], "Ballots.csv"), { options });
}

export function takeNames(text) {
  const names = text.split("\n").filter((name) => name.trim());
  cancel("ballots");
  state.ballots = null;
  if (!state.rules) beginRules(names.length);
  for (const name of names) add(name);
  state.shown.names = "";
  arrived();
}

export async function readExample() {
  const data = await (await fetch("example.csv")).blob();
  const terms = ["Sep", "Oct", "Nov", "Dec", "Jan", "Feb"];
  readFile("ballots", new File([data], "School council.csv"), { terms });
}

function sharesFew({ candidates }) {
  if (!state.rules) return false;
  const shared = reading(() => candidates.filter(({ name }) => called(name)).length);
  return shared * 2 < Math.min(candidates.length, everyone().size);
}

function ended(slot, ending, { task, source }) {
  if (task !== "ballots" && task !== "roster") return opened(task, ending, source);
  const { answer } = ending;
  const { trying, earlier = [] } = source;
  const found = headings((answer ?? ending).reading);
  if (trying && (ending.error || !trying.headings.every((heading) => found.includes(heading))))
    return tryNext({ ...source, unused: [...source.unused, trying] });
  source = { ...source, trying: null, earlier: [], unused: [...source.unused, ...earlier] };
  if (!answer) return settle(slot, { source, ...ending });
  if (answer.terms?.length > MOST_TERMS) {
    const has = count(answer.terms.length, "term");
    return settle(slot, { source, error: `It has ${has}, and this page takes ${MOST_TERMS}.` });
  }
  if (source.fresh && sharesFew(answer)) return settle(slot, { source, answer, ask: "other" });
  take(answer, source);
}

for (const slot of ["ballots", "roster"]) whenDone(slot, (...about) => ended(slot, ...about));

/** With `afresh` it is another election, and all else goes. Undo brings that back. */
export function take(
  answer,
  { role, token, name, options, others, unused, terms },
  afresh = false,
) {
  cancel(slotOf(role));
  if (afresh) Object.assign(state, blank(), { trouble: null });
  const source = { role, token, name, options, others, unused: afresh ? [] : unused };
  if (role !== "roster") state.ballots = role === "ballots" ? { ...answer, source } : null;
  if (!state.rules) firstRules(answer.candidates.length, terms);
  if (role !== "ballots") takePoll({ ...answer, source: { ...source, role: "roster" } });
  if (role === "roster") {
    changed();
    return announce(`${name} is now in the table.`);
  }
  arrived();
  if (state.plan?.waiting) adopt(state.plan.waiting);
}

function firstRules(people, names = []) {
  beginRules(people);
  const { rules } = state;
  if (names.length) setCount(String(names.length));
  names.forEach((name, t) => (rules.terms[rules.order[t]].name = name));
  const teams = Math.max(1, Math.floor(people / rules.usualSize));
  if (voted()) rules.frequency = String(Math.max(2, Math.ceil(rules.order.length / teams)));
}

function arrived() {
  state.shown.another = false;
  changed();
  focus("understood");
}
