// The pieces that every step is made of.

import { h } from "../base/dom.js";
import { changed, passing, set, state } from "../base/state.js";
import { count } from "../base/words.js";

const SIGNS = { good: "✓", warn: "!", bad: "!", ask: "?", info: "i" };

export function button(label, onclick, props = {}) {
  return h("button", { type: "button", onclick, ...props }, label);
}

export function card(title, hint, ...body) {
  return h("section.card", h("h2", title), hint && h("p.hint", hint), ...body);
}

/** A message whose kind shows in its sign and its words as well as in its colour. */
export function note(kind, props, ...body) {
  const sign = h("span.sign", { "aria-hidden": true }, SIGNS[kind]);
  return h(`div.note.${kind}`, { tabindex: props.id && -1, ...props }, sign, h("div", ...body));
}

export const errorText = (message) => h("p.message", { role: "alert" }, message);

export function warnings(texts) {
  return h(
    "div",
    texts.map((text) => note("warn", {}, h("p", text))),
  );
}

export const collision = () => h("span.collision", "! Collides");

export function field(id, label, control, { hint, collides } = {}) {
  Object.assign(control.props, {
    id,
    "aria-describedby": hint ? `${id}-hint` : null,
    "aria-invalid": collides || null,
  });
  return h(
    "div.field",
    h("label", { for: id }, label, collides && collision()),
    control,
    hint && h("p.hint", { id: `${id}-hint` }, hint),
  );
}

/** A box for `object[key]`. */
export function textBox(object, key, props = {}) {
  const oninput = (event) => set(object, key, event.target.value);
  return h("input", { type: "text", autocomplete: "off", value: object[key], oninput, ...props });
}

/** A box whose text counts once it is left, or with Enter, as half a name means another. */
export function lateBox(id, value, commit, { tag = "input", ...props } = {}) {
  const oninput = ({ target }) => (passing.draft = { id, text: target.value });
  const onchange = ({ target }) => {
    passing.draft = null;
    commit(target.value);
    changed();
  };
  const onblur = () => (passing.draft = null);
  const text = passing.draft?.id === id ? passing.draft.text : value;
  return h(tag, { id, autocomplete: "off", value: text, oninput, onchange, onblur, ...props });
}

/** A button that changes the document. */
export function action(label, change, props = {}) {
  const onclick = () => {
    change();
    changed();
  };
  return button(label, onclick, { class: "link", ...props });
}

export function numberBox(object, key, props = {}) {
  return textBox(object, key, { inputmode: "numeric", class: "number", ...props });
}

export function tick(id, label, checked, choose, collides = false) {
  const onchange = (event) => choose(event.target.checked);
  const box = h("input", { id, type: "checkbox", checked, onchange });
  return h("div.chips", h("label.chip", box, label, collides && collision()));
}

/** `options` are pairs of a value and its label. */
export function select(options, value, choose, props = {}) {
  const onchange = (event) => choose(event.target.value);
  return h(
    "select",
    { value, onchange, ...props },
    options.map(([each, label]) => h("option", { value: each }, label)),
  );
}

/** A part that opens on a click, and stays as it was left. Its body is made only when open. */
export function fold(id, summary, body, usual = false) {
  const open = state.shown[id] ?? usual;
  const onclick = (event) => {
    event.preventDefault();
    set(state.shown, id, !open);
  };
  return h(
    "details",
    { id, open },
    h("summary", { onclick }, summary),
    open && h("div.folded", body()),
  );
}

/** The first `most` of a long list of people, and the controls that reach the others. */
export function shortened(id, people, most) {
  if (people.length <= most) return { people, controls: null };
  const wanted = (state.shown[`${id}-find`] ?? "").trim().toLowerCase();
  const found = people.filter(({ name }) => name.toLowerCase().includes(wanted));
  const shown = state.shown[`${id}-shown`] ?? most;
  const more = Math.min(found.length - shown, 200);
  const controls = h(
    "div.row.finder",
    textBox(state.shown, `${id}-find`, {
      type: "search",
      placeholder: "Find a name",
      "aria-label": "Find a name",
    }),
    h(
      "span.hint",
      `${Math.min(shown, found.length)} of ${count(people.length, "person", "people")} shown`,
    ),
    more > 0 &&
      button(`Show ${more} more`, () => set(state.shown, `${id}-shown`, shown + more), {
        class: "link",
      }),
  );
  return { people: found.slice(0, shown), controls };
}

/** A bar for each pair of a label and a number. */
export function tally(id, caption, pairs, most = Math.max(...pairs.map(([, number]) => number))) {
  const bar = ([label, number]) =>
    h(
      "tr",
      h("th", { scope: "row" }, label),
      h("td.track", h("div.bar", { "--share": number / (most || 1) })),
      h("td.figure", number.toLocaleString("en")),
    );
  return h("table.tally", { id }, h("caption", caption), h("tbody", pairs.map(bar)));
}

export function busy(text, ...more) {
  return h("p.busy", { role: "status" }, h("span.spinner", { "aria-hidden": true }), text, ...more);
}
