// Step 1: the ballots, and what was read in them.

import { readExample, readNames, readPasted } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { set, state } from "../base/state.js";
import { go } from "../base/steps.js";
import { count, listing } from "../base/words.js";
import { voted } from "../model/rules.js";
import { attempt, dropZone, findings, readingOptions } from "./files.js";
import { button, field, fold, shortened, tally, warnings } from "./widgets.js";

export function ballotsStep() {
  if (!state.ballots) {
    return [
      h("h1", { id: "heading", tabindex: -1 }, "From votes to a fair schedule"),
      h(
        "p.lead",
        "Bring in the votes, set the seats, and get the best possible plan of who serves when.",
      ),
      attempt("ballots"),
      attempt("people"),
      h("section.card", intake()),
    ];
  }
  const pending = ["ballots", "people"].some((role) => state.attempts[role] || state.jobs[role]);
  return [
    h("h1", { id: "heading", tabindex: -1 }, "Does this look right?"),
    h("p.lead", "Check the names and the counts. A misspelt name shows up as one person too many."),
    attempt("ballots"),
    attempt("people"),
    pending && h("p.hint", `Until then, ${state.ballots.source.name} is still in use.`),
    voted() ? understood(state.ballots) : listed(state.ballots),
    h("section.card.slim", fold("another", "Use other ballots", intake)),
    h(
      "div.actions",
      button("Next: the rules", () => go("rules"), { id: "to-rules", class: "primary" }),
    ),
  ];
}

function intake() {
  const paste = () => [
    field(
      "pasted",
      "Copy the cells, with their headings, and paste them here",
      h("textarea", {
        rows: 6,
        wrap: "off",
        value: state.pasted,
        oninput: (e) => set(state, "pasted", e.target.value),
      }),
    ),
    button("Read these cells", readPasted, { id: "read-pasted", disabled: !state.pasted.trim() }),
  ];
  return [
    dropZone(
      "ballots",
      "Drop the file with the votes here",
      "An export from a form or a poll, or a spreadsheet, just as it is.",
    ),
    fold("paste", "Or paste cells from a spreadsheet", paste),
    fold("no-votes", "Nobody votes: we only take turns", withoutVotes),
    h(
      "p.example",
      "No votes yet? ",
      button("Try the example", readExample, { id: "example", class: "link" }),
    ),
  ];
}

function withoutVotes() {
  const { shown } = state;
  const oninput = (event) => set(shown, "names", event.target.value);
  return [
    dropZone(
      "people",
      "Drop a poll of who can come when",
      "Or any table with a row for each person.",
    ),
    field(
      "names",
      "Or type the names, one on each line",
      h("textarea", { rows: 6, value: shown.names, oninput }),
    ),
    button("Use these names", readNames, { id: "read-names", disabled: !shown.names?.trim() }),
  ];
}

function listed({ source, candidates, warnings: said }) {
  return h(
    "section.card",
    { id: "understood", tabindex: -1 },
    h("h2", source.name),
    h("p.hint", `${count(candidates.length, "person", "people")}, and no votes.`),
    warnings(said),
    h(
      "p",
      listing(
        candidates.map(({ name }) => name),
        200,
      ),
    ),
    readingOptions("people", source, "read"),
  );
}

function understood(ballots) {
  const sorted = [...ballots.candidates].sort((a, b) => b.count - a.count);
  const { people, controls } = shortened("tally", sorted, 40);
  const bars = people.map(({ name, count: votes }) => [name, votes]);
  const ranked = ballots.ratings ? "rated them" : "put them in order";
  const kind = ballots.kind === "ranked" ? ranked : "ticked the ones they like";
  const counted = ballots.kind === "ranked" ? "First places" : "Votes";
  return h(
    "section.card",
    { id: "understood", tabindex: -1 },
    h("h2", ballots.title || ballots.source.name),
    h("p.hint", `${count(sorted.length, "candidate")}. ${count(ballots.voters, "voter")} ${kind}.`),
    warnings(ballots.warnings),
    controls,
    tally("tally", counted, bars, sorted[0].count),
    h(
      "div.notes",
      ballots.notes
        .filter((text) => !text.startsWith("Candidates: "))
        .map((text) => h("p.hint", text)),
    ),
    ballots.columns.length + ballots.words.length + ballots.passed_over.length > 0 &&
      fold("how-read", "How each column and word was understood", () => findings(ballots)),
    readingOptions("ballots", ballots.source, "people"),
    readingOptions("ballots", ballots.source, "read"),
  );
}
