// Printing, downloads, and the command that gives the same result.

import { download } from "../actions/following.js";
import { save, workName } from "../actions/saving.js";
import { announce, h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { busy, button, errorText, fold, note } from "./widgets.js";

const USUAL = new Map([
  ["html", ["Web page", "To send round (.html)"]],
  ["xlsx", ["Spreadsheet", "For Excel (.xlsx)"]],
  ["csv", ["Plain table", "For programs (.csv)"]],
  ["json", ["Full record", "To check later (.json)"]],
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
    state.jobs.export && busy("Writing the file…"),
    state.about.export?.error && note("bad", {}, errorText(state.about.export.error)),
    plan.legal &&
      fold("same-command", "The command that gives the same result", () => command(plan)),
  );
}

function command(plan) {
  const quoted = (word) => (/^[\p{L}\p{N}_./:\\-]+$/u.test(word) ? word : `"${word}"`);
  const line = ["sce", "solve", workName(), ...passing.catalogue.plugin_flags]
    .map(quoted)
    .join(" ");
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
