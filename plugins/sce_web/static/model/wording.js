// How the page presents what the engine says. The words for each rule come with the catalogue.

import { passing } from "../base/state.js";
import { spaced } from "../base/words.js";

const FAMILIAR = {
  scores: [
    "app-cc",
    "pav",
    "app",
    "tr-cc",
    "cc",
    "ecc",
    "borda",
    "bloc",
    "plurality",
    "positional",
  ],
  aggregators: ["util", "egal", "leximin", "nash"],
  constraints: ["quota", "apart", "together", "turnover"],
  algorithms: [],
};

/** The familiar rules first, in the order above. */
export function ordered(group, rules) {
  const names = FAMILIAR[group];
  const place = (rule) => (names.includes(rule.name) ? names.indexOf(rule.name) : names.length);
  return [...rules].sort((a, b) => place(a) - place(b));
}

export const GOALS = {
  changes: "Few changes",
  even: "Even loads",
  wishes: "Few broken wishes",
  quality: "A high score",
};

export const fieldLabel = (name) => passing.catalogue.fields.find((f) => f.name === name).label;

export function parameterLabel(rule, name) {
  return rule.parameters.find((parameter) => parameter.name === name).label ?? spaced(name);
}

/** A sentence of the engine's in the page's words, with the names in it left alone. */
export function plainly(sentence, names = []) {
  const swaps = [
    [/\bseries\b/g, "schedule"],
    [/\bquality\b/g, "score"],
  ];
  const safe = swaps.filter(([pattern]) => !names.some((name) => name.search(pattern) >= 0));
  return safe.reduce((text, [pattern, words]) => text.replace(pattern, words), sentence);
}
