// Printing, downloads, and the command that gives the same result.

import { download } from "../actions/following.js";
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
    plan.export?.error && note("bad", {}, errorText(plan.export.error)),
    plan.legal &&
      fold("same-command", "The command that gives the same result", () =>
        command(plan.command ?? {}),
      ),
  );
}

function command({ answer, error }) {
  if (!answer) return error ? errorText(error) : busy("Writing the command…");
  const copy = async () => {
    await navigator.clipboard.writeText(answer.line);
    set(passing, "copied", answer.line);
    announce("Copied.");
  };
  return [
    h("p", "Save these files in one folder, and run the command there."),
    h(
      "ul",
      { id: "command-files" },
      answer.files.map(({ token, name }) =>
        h("li", h("a", { href: `files/${token}`, download: name }, name)),
      ),
    ),
    h(
      "pre",
      { id: "command" },
      answer.line.split(/(?<= )(?=--)/).map((part) => h("span", part)),
    ),
    !answer.searches &&
      h(
        "p.hint",
        "This schedule was stopped early or changed by hand, so the command only checks and scores it.",
      ),
    button(passing.copied === answer.line ? "✓ Copied" : "Copy the command", copy),
  ];
}
