// A table as it was read, in which each row, column and word can be given another meaning.

import { read } from "../actions/reading.js";
import { h } from "../base/dom.js";
import { set, state } from "../base/state.js";
import { capital } from "../base/words.js";
import { button, field, lateBox, select } from "./widgets.js";

const MOST_COLUMNS = 40;
const MOST_WORDS = 60;
// The reading holds what these said, and they would undo a click.
const SAID = [
  "attends",
  "groups",
  "header",
  "header_row",
  "ignore",
  "layout",
  "only",
  "transpose",
  "use",
  "weight",
];

const letters = (n) =>
  n ? letters(Math.floor((n - 1) / 26)) + String.fromCharCode(65 + ((n - 1) % 26)) : "";
const numbered = (at) =>
  typeof at === "number"
    ? at
    : [...at].reduce((n, letter) => n * 26 + letter.charCodeAt(0) - 64, 0);
const last = ({ at, to }) => (to === -1 ? Infinity : numbered(to ?? at));
const covers = (at) => (line) => numbered(line.at) <= at && at <= last(line);

/** The lines with one in place of what covered `at`. A run that did is cut in two. */
function replaced(lines, at, line) {
  const rest = (old) => [
    ...(numbered(old.at) < at ? [{ ...old, to: at - 1 }] : []),
    ...(last(old) > at ? [{ role: old.role, at: at + 1, to: old.to }] : []),
  ];
  const all = [...lines.flatMap((old) => (covers(at)(old) ? rest(old) : [old])), line];
  return all.sort((a, b) => numbered(a.at) - numbered(b.at));
}

function change(source, { turned, rows, columns, options }, among, at, more) {
  const lines = { rows, columns };
  const old = lines[among].find(covers(at));
  const own = old && numbered(old.at) === at ? { text: old.text, name: old.name } : {};
  lines[among] = replaced(lines[among], at, {
    ...own,
    rank: more.role ? 0 : old.rank,
    role: old?.role,
    at,
    ...more,
  });
  // Other headings give the lines other texts.
  if ([old?.role, more.role].includes("header"))
    for (const key of Object.keys(lines))
      lines[key] = lines[key].map(({ text, name, ...line }) => line);
  const kept = Object.entries(source.options).filter(([key]) => !SAID.includes(key));
  // Its words are left to be understood anew, as another column may have others.
  const reading = { turned, ...lines, options };
  read({ ...source, options: { ...Object.fromEntries(kept), reading } });
}

function roleOf(id, source, sheet, among, at) {
  const roles = sheet.roles[among];
  const line = sheet[among].find(covers(at)) ?? {};
  const role = line.role ?? ("answer" in roles ? "answer" : "detail");
  const place = among === "rows" ? `Row ${at}` : `Column ${letters(at)}`;
  const edit = (more) => change(source, sheet, among, at, more);
  const options = Object.keys(roles).map((key) => [key, capital(key)]);
  const part = (key, parse) =>
    roles[role].includes(`\`${key}\``) &&
    lateBox(
      `${id}-${among}-${at}-${key}`,
      line[key] || "",
      (text) => edit({ [key]: parse(text) }),
      {
        placeholder: capital(key),
        "aria-label": `${place}: ${key}`,
      },
    );
  const control = [
    h("span.hint", place),
    select(options, role, (chosen) => edit({ role: chosen }), {
      id: `${id}-${among}-${at}`,
      "aria-label": `${place} is`,
    }),
    part("name", String),
    (role !== "candidate" || line.rank > 0) && part("rank", (text) => parseInt(text) || 0),
  ];
  return { control, role };
}

export function sheetView(id, source, sheet) {
  const width = Math.max(0, ...Object.values(sheet.cells).flatMap(Object.keys).map(Number));
  const shown = Math.min(width, state.shown[`${id}-columns`] ?? MOST_COLUMNS);
  const columns = Array.from({ length: shown }, (_, c) =>
    roleOf(id, source, sheet, "columns", c + 1),
  );
  const row = ([at, cells]) => {
    const { control, role } = roleOf(id, source, sheet, "rows", Number(at));
    const cell = (column, c) =>
      h("td", { class: [`is-${role}`, `is-${column.role}`], title: cells[c + 1] }, cells[c + 1]);
    return h("tr", h("th", { scope: "row" }, control), columns.map(cell));
  };
  const key = ([role, text]) =>
    h("li", h("strong", `${capital(role)}: `), text.replaceAll("`", ""));
  return [
    h(
      "div.scroller",
      h(
        "table.sheet",
        { id, "aria-label": "The sheet" },
        h(
          "thead",
          h(
            "tr",
            h("td"),
            columns.map(({ control }) => h("th", { scope: "col" }, control)),
          ),
        ),
        h("tbody", Object.entries(sheet.cells).map(row)),
      ),
    ),
    shown < width &&
      button("Show more columns", () => set(state.shown, `${id}-columns`, shown + 200), {
        class: "link",
      }),
    words(id, source, sheet),
    h("ul.hint.key", Object.values(sheet.roles).flatMap(Object.entries).map(key)),
  ];
}

function words(id, source, sheet) {
  const usual = source.role === "ballots" ? ["yes", "no"] : ["yes", "no", "must", "avoid", "want"];
  const word = ([text, meaning], n) => {
    const mean = (typed) => {
      const others = [source.options.means ?? []]
        .flat()
        .filter((each) => !each.startsWith(`${text}=`));
      const means = [...others, ...(typed.trim() ? [`${text}=${typed.trim()}`] : [])];
      read({ ...source, options: { ...source.options, means } });
    };
    const box = lateBox(`${id}-word-${n}`, [meaning].flat().join(", "), mean, {
      list: `${id}-meanings`,
    });
    return field(`${id}-word-${n}`, `“${text}” means`, box);
  };
  return [
    h("div.fields", Object.entries(sheet.words).slice(0, MOST_WORDS).map(word)),
    h(
      "datalist",
      { id: `${id}-meanings` },
      usual.map((value) => h("option", { value })),
    ),
  ];
}
