// Taking a file in, for ballots and polls alike: the drop zone, its questions and what was read.

import { cancel } from "../actions/attempts.js";
import { keepFile, read, readFile, readPasted, take } from "../actions/reading.js";
import { takeResult, takeWork } from "../actions/saving.js";
import { h } from "../base/dom.js";
import { passing, state } from "../base/state.js";
import { capital, listing, spaced } from "../base/words.js";
import { called } from "../model/people.js";
import { sheetView } from "./sheet.js";
import { action, busy, button, errorText, field, fold, lateBox, note, select } from "./widgets.js";

export function dropZone(role, title, hint) {
  const over = (on) => (event) => {
    event.preventDefault();
    event.currentTarget.classList.toggle("over", on);
  };
  const ondrop = (event) => {
    over(false)(event);
    if (event.dataTransfer.files.length) readFile(role, event.dataTransfer.files[0]);
  };
  const onchange = ({ target }) => {
    const [file] = target.files;
    // So that the same file can be chosen again once it is mended.
    if (file) readFile(role, file).then(() => (target.value = ""));
  };
  return h(
    "label.drop",
    { id: `${role}-drop`, ondragover: over(true), ondragleave: over(false), ondrop },
    h("input.unseen", { id: `${role}-file`, type: "file", onchange }),
    h("span.words", h("strong", title), h("span.hint", hint)),
    h("span.button", { class: role === "ballots" && !state.rules && "primary" }, "Choose a file"),
  );
}

/** The page's own questions about a file, each as a title, a sentence and choices. */
const QUESTIONS = {
  other: (source, answer) => [
    source.role === "roster" ? "Is this the right poll?" : "Is this another election?",
    `${source.name} has few of the present names. It has ${listing(
      answer.candidates.map(({ name }) => name),
      6,
    )}.`,
    source.role === "roster"
      ? { "Use it all the same": () => take(answer, source) }
      : {
          "The same: keep all that I entered": () => take(answer, source),
          "Another: start afresh": () => take(answer, source, true),
        },
  ],
  work: (source, answer) => [
    "The present work is not saved",
    `${source.name} would take its place. Undo brings it back while this tab is open.`,
    { [`Open ${source.name}`]: () => takeWork(answer, source) },
  ],
  result: (source, answer) => [
    "This is a schedule with its own rules",
    `What is ${source.name} for?`,
    {
      "Open it, with its rules in place of mine": () => takeResult(answer, source),
      "Keep my rules, and plan again from it": () => (cancel("ballots"), keepFile(source)),
    },
  ],
  paste: () => [
    "Is this one column?",
    "The cells have no tabs between them, and every line has as many commas or semicolons.",
    {
      "One column, with several names in a cell": () => readPasted("tab"),
      "Several columns": () => readPasted("any"),
    },
  ],
};

/** Where a row of a poll may be a misspelling: to keep it for someone who may be added later. */
function someoneElse({ choices }, source) {
  const meanings = choices.map(({ options }) =>
    [options.means ?? []]
      .flat()
      .at(-1)
      ?.split(/=(?!.*=)/s),
  );
  const [name] =
    (source.role === "roster" && meanings.find((pair) => pair && called(pair[1]))) || [];
  const keep = () => read({ ...source, others: [...(source.others ?? []), name] });
  return name ? [[`${name} is someone else`, keep]] : [];
}

/** The state of a file that is not yet in the document. */
export function attempt(slot) {
  const { uploading, source, answer, ask, ambiguity, error, reading } = state.attempts[slot] ?? {};
  const id = `${slot}-attempt`;
  const dismiss = action("Cancel", () => cancel(slot), { id: `${slot}-cancel` });
  const job = state.jobs[slot];
  if (uploading || job)
    return busy(`Reading ${uploading ?? job.about.source?.name ?? "the work file"}…`, dismiss);
  const asking = (title, sentence, choices, ...more) =>
    note(
      "ask",
      { id },
      h("h3", title),
      h("p.message", sentence),
      h(
        "div.choices",
        Object.entries(choices).map((choice) => button(...choice)),
      ),
      more,
      dismiss,
    );
  if (ask) return asking(...QUESTIONS[ask](source, answer));
  const mend = source?.options && howRead(id, source, reading);
  if (ambiguity) {
    const choose = ({ label, options }) => [
      capital(label),
      () => read({ ...source, options: { ...source.options, ...options } }),
    ];
    const where = [ambiguity.file, ambiguity.place].filter(Boolean).join(", ");
    const choices = Object.fromEntries([
      ...ambiguity.choices.map(choose),
      ...someoneElse(ambiguity, source),
    ]);
    return asking("Which of these is right?", `${where}: ${ambiguity.question}`, choices, mend);
  }
  return (
    error && note("bad", { id }, h("h3", "This could not be read"), errorText(error), mend, dismiss)
  );
}

/** The ways to have a file read otherwise: in its sheet, and with the readers' options. */
export function howRead(id, layer, sheet) {
  // What has just been typed is shown while the file is read with it.
  const jobs = Object.values(state.jobs).map(({ about }) => about.source);
  const source = jobs.find((each) => each?.token === layer.token) ?? layer;
  // These two have better places: the sheet, and the list of the people.
  const offered = passing.catalogue.reading[
    source.role === "ballots" ? "ballots" : "roster"
  ].filter(({ name }) => name !== "reading" && name !== "candidates");
  const given = Object.keys(source.options).map((name) => `“${spaced(name)}”`);
  return [
    sheet &&
      fold(`${id}-table`, "See the sheet, and change what a row, column or word is", () =>
        sheetView(`${id}-sheet`, source, sheet),
      ),
    fold(`${id}-options`, "Read it another way", () =>
      h(
        "div.fields",
        offered.map((option) => optionField(`${id}-${option.name}`, option, source)),
      ),
    ),
    given.length > 0 &&
      h(
        "p.hint",
        `It is read with your answers to ${listing(given)}. `,
        button("Forget my answers", () => read({ ...source, options: {} }), { class: "link" }),
      ),
  ];
}

/** A change is read at once, so that no box shows what does not count. */
function optionField(id, option, source) {
  const { name, summary, choices, repeatable } = option;
  const { [name]: now = "", ...others } = source.options;
  const value = (text) => {
    if (repeatable) return text.split("\n").filter((line) => line.trim());
    if (option.switch) return text === "true";
    return option.whole && /^\d+$/.test(text.trim()) ? Number(text) : text;
  };
  const commit = (text) =>
    read({ ...source, options: text.trim() ? { ...others, [name]: value(text) } : others });
  const listed = option.switch
    ? [
        ["true", "Yes"],
        ["false", "No"],
      ]
    : choices.map((choice) => [choice, choice]);
  const text = [now].flat().join("\n");
  const control = listed.length
    ? select([["", "Work it out"], ...listed], text, commit)
    : lateBox(id, text, commit, repeatable ? { tag: "textarea", rows: 2 } : {});
  return field(id, spaced(name), control, {
    hint: summary + (repeatable ? " One on each line." : ""),
  });
}

/** Beside the warning that someone answered twice. */
export function lastAnswer({ source, warnings }) {
  const again = () => read({ ...source, options: { ...source.options, repeats: "last" } });
  const twice = warnings.some((text) => text.includes("“Repeats”"));
  return twice && button("Let the last answer count", again, { id: "last-answer" });
}

/** Each column's role, each word's meaning and what was passed over, as `sce read` gives them. */
export function findings(description) {
  const parts = { columns: "Columns", words: "Words in the cells", passed_over: "Passed over" };
  const row = ({ place, text, meaning }) =>
    h(
      "tr",
      h("th", { scope: "row" }, text || "(blank)", place && h("span.hint", ` ${place}`)),
      h("td", meaning),
    );
  const table = ([key, title]) =>
    description[key].length > 0 &&
    h("table.findings", h("caption", title), h("tbody", description[key].slice(0, 500).map(row)));
  return h("div", Object.entries(parts).map(table));
}
