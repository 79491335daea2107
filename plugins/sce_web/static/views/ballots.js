// Step 1: the ballots, and what was read in them.

import { pending } from "../actions/attempts.js";
import { readExample, readPasted, takeNames } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { set, state } from "../base/state.js";
import { go } from "../base/steps.js";
import { count } from "../base/words.js";
import { called, candidates } from "../model/people.js";
import { attempt, dropZone, findings, howRead, lastAnswer } from "./files.js";
import { peopleCard } from "./people.js";
import { button, field, fold, note, warnings } from "./widgets.js";
import { lapsedList } from "./work.js";

export function ballotsStep() {
  const { rules, ballots } = state;
  if (!rules) {
    return [
      h("h1", { id: "heading", tabindex: -1 }, "From votes to a fair schedule"),
      h(
        "p.lead",
        "Bring in the votes, set the seats, and get the best possible plan of who serves when.",
      ),
      attempt("ballots"),
      h("section.card", intake()),
    ];
  }
  const inUse = pending().includes("ballots") && ballots?.source?.name;
  return [
    h("h1", { id: "heading", tabindex: -1 }, "Does this look right?"),
    h("p.lead", "Check the names and the counts. A misspelt name shows up as one person too many."),
    attempt("ballots"),
    inUse && h("p.hint", `Until then, ${inUse} is still in use.`),
    lapsedList(),
    ballots ? (ballots.source ? understood(ballots) : awaited()) : unvoted(),
    peopleCard(),
    h("section.card.slim", fold("another", "Use other ballots", intake)),
    h(
      "div.actions",
      button("Next: the rules", () => go("rules"), { id: "to-rules", class: "primary" }),
    ),
  ];
}

/** A result holds no ballots. */
export function awaited() {
  const name = state.ballots?.awaited;
  return (
    name &&
    note(
      "ask",
      { id: "awaited" },
      h(
        "p",
        `${name} holds no ballots. To check it or change it, bring those that it was made from.`,
      ),
      dropZone("ballots", "Drop the file with the votes here", "The rules and the schedule stay."),
    )
  );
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
    button("Read these cells", () => readPasted(), {
      id: "read-pasted",
      disabled: !state.pasted.trim(),
    }),
  ];
  return [
    dropZone(
      "ballots",
      "Drop the file with the votes here",
      "An export from a form or a poll, or a spreadsheet, just as it is. Or work that you saved.",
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
    button("Use these names", () => takeNames(shown.names), {
      id: "read-names",
      disabled: !shown.names?.trim(),
    }),
  ];
}

function unvoted() {
  return h(
    "section.card",
    { id: "understood", tabindex: -1 },
    h("h2", state.poll?.source.name ?? "Taking turns"),
    h("p.hint", `${count(candidates().length, "person", "people")}, and no votes.`),
  );
}

/** Is this a warning about names that have been merged since? */
function settled(text) {
  const people = [...text.matchAll(/'([^']+)'/g)].map(([, name]) => called(name)).filter(Boolean);
  return people.length > 1 && new Set(people).size === 1;
}

function understood(ballots) {
  const ranked = ballots.ratings ? "rated them" : "put them in order";
  const kind = ballots.kind === "ranked" ? ranked : "ticked the ones they like";
  const people = count(candidates().length, "candidate");
  return h(
    "section.card",
    { id: "understood", tabindex: -1 },
    h("h2", ballots.title || ballots.source.name),
    h("p.hint", `${people}. ${count(ballots.voters, "voter")} ${kind}.`),
    warnings(ballots.warnings.filter((text) => !settled(text))),
    lastAnswer(ballots),
    h(
      "div.notes",
      ballots.notes
        .filter((text) => !text.startsWith("Candidates: "))
        .map((text) => h("p.hint", text)),
    ),
    ballots.columns.length + ballots.words.length + ballots.passed_over.length > 0 &&
      fold("how-read", "How each column and word was understood", () => findings(ballots)),
    howRead("ballots", ballots.source, ballots.reading),
  );
}
