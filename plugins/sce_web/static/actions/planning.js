// Searching, and changing seats by hand.

import { announce, focus } from "../base/dom.js";
import { start, whenDone } from "../base/server.js";
import { changed, state } from "../base/state.js";
import { current, go } from "../base/steps.js";
import { count, figure } from "../base/words.js";
import { enteredCell, setCell } from "../model/cells.js";
import { corrected } from "../model/people.js";
import { request } from "../model/plan.js";
import { fingerprint, start as firstTerm } from "../model/rules.js";
import { MOST_TERMS, termNames } from "../model/terms.js";

export const MOST_EARLIER = 10;

/**
 * With `keep`, which is "plan" or "saved", change that schedule as little as possible.
 * `wish` is the seat just fixed or barred.
 */
export function solve(keep, wish) {
  const asked = fingerprint();
  if (state.rules.count > MOST_TERMS) {
    const error = `This page takes up to ${MOST_TERMS} terms. The command sce solve takes more.`;
    return fail({ error, asked, boxes: ["terms"] });
  }
  const over = keep === "plan" ? state.rules.order.slice(0, firstTerm() ?? 0) : [];
  const unknown = over.findIndex((id) => !state.plan.order.includes(id));
  if (unknown >= 0) {
    const error = `${termNames()[unknown]} is new, and lies among the terms that are over. Move it later or remove it, or choose an earlier term for “Plan again from”.`;
    return fail({ error, asked, wish, boxes: ["from"] });
  }
  state.trouble = null;
  const people = JSON.stringify(corrected());
  const made = { request: request(keep), asked, people, order: [...state.rules.order] };
  start("solve", { task: "solve", ...made.request }, { made, wish });
  go("schedule");
}

export function wishAndReplan(person, term, mark) {
  const before = enteredCell(person, term) ?? null;
  setCell(person, term, mark);
  solve("plan", { key: person.key, term, before });
}

export function takeBackWish() {
  const { key, term, before } = state.trouble.wish;
  setCell({ key }, term, before);
  state.trouble = null;
  changed();
  focus("verdict");
}

function fail(trouble) {
  state.trouble = trouble;
  // A wish made on the timeline is marked there. All else was entered under Rules.
  if (!trouble.wish && current() !== "ballots") go("rules");
  changed();
  focus("trouble");
}

export function putAside() {
  if (state.plan) state.earlier = [state.plan, ...state.earlier].slice(0, MOST_EARLIER);
}

export function bringBack(plan) {
  state.earlier = state.earlier.filter((each) => each !== plan);
  putAside();
  state.plan = plan;
  changed();
  focus("verdict");
}

whenDone("solve", ({ answer, ...ending }, { made, wish }) => {
  if (!state.rules) return;
  const { asked } = made;
  if (!answer?.committees.length) return fail({ ...ending, ...answer, asked, wish });
  putAside();
  state.plan = { ...answer, ...made };
  // A seat that is fixed and the plan that follows are undone together.
  changed({ joins: Boolean(wish) && asked === fingerprint() });
  focus("verdict");
});

export function edit(committees) {
  const { token } = state.plan;
  start("edit", { task: "edit", plan: token, committees }, { token });
}

whenDone("edit", ({ answer, error }, { token }) => {
  if (state.plan?.token !== token) return;
  if (!answer) return void (state.about.error = error);
  state.plan = { ...state.plan, ...answer };
  const check = answer.legal
    ? "All the rules are met"
    : `${count(answer.broken.length, "rule")} broken`;
  announce(`${check}. The score is ${figure(answer.quality)}.`);
});
