// Taking a file in, for ballots and polls alike: the drop zone, its questions and what was read.

import { read, readFile } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { passing, set, state } from "../base/state.js";
import { capital, spaced } from "../base/words.js";
import { busy, button, errorText, field, fold, note, select, textBox } from "./widgets.js";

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
    h("span.button", { class: role === "ballots" && !state.ballots && "primary" }, "Choose a file"),
  );
}

/** The state of a file that is not yet understood. */
export function attempt(role) {
  const { uploading, source, ambiguity, error } = state.attempts[role] ?? {};
  const reading = uploading ?? state.jobs[role]?.about.source.name;
  if (reading) return busy(`Reading ${reading}…`);
  const id = `${role}-attempt`;
  const dismiss = button("Cancel", () => set(state.attempts, role, undefined), { class: "link" });
  if (ambiguity) {
    const choose = ({ options }) =>
      read(role, { ...source, options: { ...source.options, ...options } });
    return note(
      "ask",
      { id },
      h("h3", "Which of these is right?"),
      h(
        "p.message",
        `${[ambiguity.file, ambiguity.place].filter(Boolean).join(", ")}: ${ambiguity.question}`,
      ),
      h(
        "div.choices",
        ambiguity.choices.map((choice) => button(capital(choice.label), () => choose(choice))),
      ),
      dismiss,
    );
  }
  if (!error) return null;
  const mend = source && readingOptions(role, source, "attempt");
  return note("bad", { id }, h("h3", "This could not be read"), errorText(error), mend, dismiss);
}

const ABOUT_PEOPLE = { candidates: "Names to add", withdraw: "Names to withdraw" };

/** The readers' options: those about people where that is "people", and else all the others. */
export function readingOptions(role, source, where) {
  const id = `${role}-${where}-options`;
  return fold(
    id,
    where === "people" ? "Someone is missing, or has withdrawn" : "Read it another way",
    () => {
      const slot = `${role}-${source.token}-${JSON.stringify(source.options)}`;
      const typed = (state.shown[slot] ??= asTexts(source.options));
      const offered = passing.catalogue.reading[role === "people" ? "roster" : role];
      const belongs = ({ name }) =>
        where === "attempt" || Object.hasOwn(ABOUT_PEOPLE, name) === (where === "people");
      const again = () => read(role, { ...source, options: asOptions(typed, offered) });
      const afresh = () => read(role, { ...source, options: {} });
      return [
        h(
          "div.fields",
          offered
            .filter(belongs)
            .map((option) => optionField(`${id}-${option.name}`, option, typed)),
        ),
        h(
          "div.row",
          button("Read again", again, { id: `${id}-again` }),
          where !== "people" &&
            Object.keys(source.options).length > 0 &&
            button("Forget my answers", afresh, { class: "link" }),
        ),
      ];
    },
  );
}

function optionField(id, { name, summary, choices, repeatable, switch: isSwitch }, typed) {
  const listed = isSwitch
    ? [
        ["true", "Yes"],
        ["false", "No"],
      ]
    : choices.map((choice) => [choice, choice]);
  let control = textBox(typed, name);
  if (repeatable)
    control = h("textarea", { rows: 2, value: typed[name], oninput: control.props.oninput });
  else if (listed.length)
    control = select([["", "Work it out"], ...listed], typed[name], (value) =>
      set(typed, name, value),
    );
  return field(id, ABOUT_PEOPLE[name] ?? spaced(name), control, {
    hint: summary + (repeatable ? " One on each line." : ""),
  });
}

function asTexts(options) {
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, [value].flat().join("\n")]),
  );
}

function asOptions(typed, offered) {
  const value = (option, text) => {
    if (option.repeatable) return text.split("\n").filter((line) => line.trim());
    if (option.switch) return text === "true";
    return option.whole && /^\d+$/.test(text.trim()) ? Number(text) : text;
  };
  const given = offered.filter(({ name }) => typed[name]?.trim());
  return Object.fromEntries(
    given.map((option) => [option.name, value(option, typed[option.name])]),
  );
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
