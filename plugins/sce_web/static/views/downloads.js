// Printing, downloads, and the command that gives the same result.

import { download } from "../actions/following.js";
import { commandLine, save, workName } from "../actions/saving.js";
import { announce, h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { memberName } from "../model/plan.js";
import {
  busy,
  button,
  errorText,
  field,
  fold,
  note,
  select,
  textBox,
  warnings,
} from "./widgets.js";

const USUAL = new Map([
  ["html", ["Web page", "With each person’s list (.html)"]],
  ["xlsx", ["Spreadsheet", "For Excel (.xlsx)"]],
  ["ics", ["Calendar", "An event a term (.ics)"]],
  ["csv", ["Plain table", "For programs (.csv)"]],
  ["json", ["Full record", "To check later (.json)"]],
  ["lp", ["Model", "For another solver to confirm (.lp)"]],
  ["mps", ["Model", "The same in MPS (.mps)"]],
]);

export function handOver(plan) {
  const order = (writer) =>
    USUAL.has(writer.name) ? [...USUAL.keys()].indexOf(writer.name) : USUAL.size;
  const tile = (id, [title, hint], action) =>
    button([h("strong", title), h("span.hint", hint)], action, {
      id,
      class: "tile",
      disabled: !plan.legal,
    });
  const writer = ({ name, summary }) =>
    tile(`download-${name}`, USUAL.get(name) ?? [name, summary], () => download(name));
  return h(
    "section.card.on-screen",
    h("h2", "Print or download"),
    !plan.legal && h("p.hint", "First mend the schedule, or undo your change."),
    h(
      "div.tiles.small",
      tile("print", ["Print", "On paper, or as a PDF"], () => print()),
      [...passing.catalogue.writers].sort((a, b) => order(a) - order(b)).map(writer),
    ),
    plan.legal && own(plan),
    state.jobs.export && busy("Writing the file…"),
    state.about.export?.error && note("bad", {}, errorText(state.about.export.error)),
    warnings(state.about.export?.answer?.warnings ?? []),
    plan.legal &&
      fold("same-command", "The command that gives the same result", () => command(plan)),
  );
}

function own(plan) {
  const { words } = state.rules;
  const people = [...new Set([...plan.committees, ...(plan.before ?? [])].flat().filter(Boolean))];
  const names = people.map((id) => [id, memberName(id)]).sort((a, b) => a[1].localeCompare(b[1]));
  const calendar = (person) => download("ics", { person });
  return h(
    "div.fields",
    field(
      "word-person",
      "The files call a person",
      textBox(words, "person", { placeholder: "member" }),
    ),
    field("word-term", "And a term", textBox(words, "term", { placeholder: "term" })),
    field(
      "own-calendar",
      "One person’s calendar",
      select([["", "Choose a name"], ...names], "", calendar),
    ),
  );
}

function command(plan) {
  const line = commandLine();
  const copy = async () => {
    await navigator.clipboard.writeText(line);
    set(passing, "copied", line);
    announce("Copied.");
  };
  return [
    h(
      "p",
      button(`Download ${workName()}`, () => save(true), { id: "copy-work", class: "link" }),
      ", which holds the ballots, and run this in its folder.",
    ),
    h("pre", { id: "command" }, line),
    (plan.edited || !plan.request || plan.interrupted) &&
      h(
        "p.hint",
        "No search on this page ended with this schedule, so the command only checks and scores it.",
      ),
    button(passing.copied === line ? "✓ Copied" : "Copy the command", copy),
  ];
}
