// An organiser's words for the built-in rules. Any other rule speaks for itself, by its summary.

import { spaced } from "../base/words.js";

const RULES = {
  scores: {
    "app-cc": [
      "Someone for everyone",
      "A term scores 1 for each voter who chose at least one of its members.",
    ],
    pav: ["Fair shares", "Groups of voters get seats in line with their size."],
    app: ["Most votes", "A term scores all the votes of its members."],
    "tr-cc": [
      "Enough voters",
      "A term scores 1 if a given share of the voters chose one of its members.",
    ],
    cc: [
      "Someone for everyone",
      "Each voter scores their favourite member: the higher ranked, the more points.",
    ],
    ecc: [
      "Nobody left behind",
      "A term scores what its least happy voter gives their favourite member.",
    ],
    borda: [
      "Best ranked overall",
      "Each member scores a point for each person ranked below them on a ballot.",
    ],
    bloc: ["Most top places", "Each voter has as many votes as there are seats."],
    plurality: ["Most first places", "Only first choices count."],
    positional: ["Your own points", "You give the points for first place, second place and so on."],
  },
  aggregators: {
    util: ["Best in total", "The scores of the terms are added up."],
    egal: ["No weak term", "Only the score of the weakest term counts."],
    leximin: [
      "No weak term, then the rest",
      "The weakest term counts first, then the next weakest.",
    ],
    nash: ["A balance", "The scores of the terms are multiplied, which favours even terms."],
  },
  constraints: {
    quota: ["Seats for each group", "Such as two from each year, or at most one teacher."],
    apart: ["Keep people apart", "At most one of these people serves in any term."],
    together: ["Keep people together", "These people serve in the same terms, or not at all."],
    turnover: ["New faces each term", "How many members are new, in each term after the first."],
  },
  algorithms: {},
};

const PARAMETERS = {
  quota: { by: "Group people by", group: "For", least: "At least", most: "At most" },
  apart: { candidates: "Who" },
  together: { candidates: "Who" },
  turnover: { least: "At least", most: "At most" },
  "tr-cc": { gamma: "Share of the voters, such as 3/5" },
  positional: { points: "Points, such as 5,3,1" },
};

/** The fields that stand for options of the command. */
export const FIELDS = {
  size: "Seats in each term",
  terms: "Number of terms",
  frequency: "Most terms in a row",
  rest: "Coming back",
  total: "Most terms in all",
  min_run: "Fewest terms in a row",
};

const own = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

export function titled(group, rule) {
  const [title, summary] = own(RULES[group], rule.name) ?? [rule.name, rule.summary];
  return { title, summary };
}

/** The familiar rules first, in the order above. */
export function ordered(group, rules) {
  const names = Object.keys(RULES[group]);
  const place = (rule) => (names.includes(rule.name) ? names.indexOf(rule.name) : names.length);
  return [...rules].sort((a, b) => place(a) - place(b));
}

export function parameterLabel(rule, name) {
  return own(own(PARAMETERS, rule.name) ?? {}, name) ?? spaced(name);
}

/** The label on this page of an option such as --min-run, if it has one. */
export function fieldFor(flag) {
  return own(FIELDS, flag.slice(2).replaceAll("-", "_"));
}

/** A sentence of the engine's in the page's words, with the names in it left alone. */
export function plainly(sentence, names = []) {
  const swaps = [
    [/ \(--[a-z-]+\)/g, ""],
    [/--prefer\b/g, "your tie-break"],
    [/--[a-z][a-z-]*/g, (flag) => (fieldFor(flag) ? `“${fieldFor(flag)}”` : flag)],
    [/\bseries\b/g, "schedule"],
    [/\bquality\b/g, "score"],
  ];
  const safe = swaps.filter(([pattern]) => !names.some((name) => name.search(pattern) >= 0));
  return safe.reduce((text, [pattern, words]) => text.replace(pattern, words), sentence);
}
