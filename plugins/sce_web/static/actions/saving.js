// Saving the work, and opening a work file or a result.

import { announce, focus } from "../base/dom.js";
import { fetchFile, start, whenDone } from "../base/server.js";
import { blank, changed, layers, passing, saving, state } from "../base/state.js";
import { go } from "../base/steps.js";
import { lapsed } from "../model/lapsed.js";
import { corrected, voted } from "../model/people.js";
import { outdated, request } from "../model/plan.js";
import { takeRules } from "../model/result.js";
import {
  chosen,
  fingerprint,
  GROUPS,
  inForce,
  question,
  start as firstTerm,
  words,
} from "../model/rules.js";
import { cancel, settle, work } from "./attempts.js";
import { putAside } from "./planning.js";
import { readNew } from "./reading.js";

export function workName() {
  const stem = state.ballots?.title || state.poll?.source.name.replace(/\.[^.]*$/, "") || "Rota";
  return (
    passing.catalogue.home ?? `${stem.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-/, "")}.sce`
  );
}

/** The command that gives the same result from the work file. */
export function commandLine() {
  const quoted = (word) => (/^[\p{L}\p{N}_./:\\-]+$/u.test(word) ? word : `"${word}"`);
  return ["sce", "solve", workName(), ...passing.catalogue.plugin_flags].map(quoted).join(" ");
}

/** The request that gives the plan on show, or else an answer to the rules on show. */
function asked() {
  const { plan, saved } = state;
  if (!plan || outdated()) return request(firstTerm() === null ? null : saved ? "saved" : "plan");
  if (plan.request && !(plan.legal && (plan.edited || plan.interrupted))) return plan.request;
  // No search would end where a hand or the Stop button did.
  const { ballots, rules } = plan.request ?? question();
  const keep = { terms: plan.terms, committees: plan.committees };
  return { ballots, rules: { ...rules, algorithm: null, prefer: [] }, keep, fixed: true };
}

function needs() {
  const { catalogue } = passing;
  const named = (kind, name) => catalogue[kind].filter((each) => each.name === name);
  const { name = "", options = {} } = state.ballots?.source ?? {};
  const reads = (format) =>
    options.format
      ? format.name === options.format
      : format.extensions.some((ending) => name.toLowerCase().endsWith(ending));
  const used = {
    formats: catalogue.readers.filter(reads),
    constraints: inForce().flatMap((entry) => named("constraints", entry.name)),
    ...Object.fromEntries(
      Object.entries(GROUPS).map(([key, kind]) => [kind, named(kind, chosen(key).name)]),
    ),
  };
  return Object.entries(used).flatMap(([kind, all]) =>
    all.map(({ name, plugin }) => ({ kind, name, plugin })),
  );
}

let done = () => {};

/** To the server's own work file if it has one, unless a `copy` is wanted. */
export function save(copy = false) {
  // A box that is being typed in counts once it is left.
  if (passing.draft) document.activeElement.blur();
  const home = !copy && Boolean(passing.catalogue.home);
  done = home || !passing.catalogue.home ? saving() : () => {};
  state.shown.saving = null;
  const { rules, ...rest } = asked();
  const parts = {
    document: layers(),
    asked: { ...rest, rules: { ...rules, words: words() } },
    needs: needs(),
  };
  start("save", { task: "save", ...parts, name: workName(), home, version: state.version });
}

whenDone("save", ({ answer, error }) => {
  state.shown.saving = { error };
  if (!answer) {
    changed();
    return focus("not-saved");
  }
  if (answer.token) fetchFile(answer);
  else state.version = answer.version;
  done();
  announce("Saved.");
});

/** The work file that the server was started with. */
export function openHome() {
  work("ballots", "work", null);
}

/** The ending of a job that began with a work file or a JSON file. */
export function opened(task, { answer, ...ending }, source) {
  if (!answer) return settle("ballots", ending);
  if (task === "adopt") return adopted(answer, source);
  if (task === "result" && !answer.result) return readNew("ballots", source);
  if (task === "work" && !answer.document) return;
  if (!source) state.version = answer.version;
  if (task === "result" ? state.rules : state.unsaved)
    return settle("ballots", { source, answer, ask: task });
  (task === "work" ? takeWork : takeResult)(answer, source);
}

export function takeWork({ document, lacking }, source) {
  cancel("ballots");
  const before = layers();
  for (const [key, usual] of Object.entries(blank())) state[key] = document[key] ?? usual;
  try {
    lapsed();
    asked();
  } catch {
    Object.assign(state, before);
    return settle("ballots", { error: "The work file is damaged: its rules cannot be read." });
  }
  // A copy that is opened over the server's own file is not yet saved there.
  if (!source || !passing.catalogue.home) saving()();
  Object.assign(state, { trouble: null, shown: { lacking } });
  go(state.plan ? "schedule" : "ballots");
}

export function takeResult({ result }, source) {
  const names = Object.entries(result.names).map(([id, name]) => ({ id, name }));
  // Until its ballots are dropped, its names stand in for them.
  if (!result.voted) state.ballots = null;
  else state.ballots ??= { candidates: names, source: null, awaited: source.name };
  takeRules(result);
  adopt({ ...source, rules: JSON.stringify(state.rules) });
}

/** `source.rules` are the rules as they were made from the result. */
export function adopt(source) {
  const { ballots, rules } = question();
  const known = !voted() || state.ballots.source;
  work("ballots", "adopt", source, { ballots: known ? ballots : null, rules });
}

function adopted({ fits, ...plan }, source) {
  if (state.plan?.waiting) state.plan = null;
  putAside();
  // It is set twice, as "Plan again from" is in the question only while there is a plan.
  state.plan = { ...plan, order: JSON.parse(source.rules).order, waiting: fits ? null : source };
  const asked = JSON.stringify(state.rules) === source.rules ? fingerprint() : "";
  if (fits) state.plan = { ...state.plan, asked, people: JSON.stringify(corrected()) };
  changed({ joins: true });
  go("schedule");
}
