// Searching, changing seats by hand, and Undo.

import { announce, focus } from "../base/dom.js";
import { drop, start, whenDone } from "../base/server.js";
import { changed, state } from "../base/state.js";
import { current, go } from "../base/steps.js";
import { count, figure } from "../base/words.js";
import { outdated } from "../model/plan.js";
import { mark, MOST_TERMS, question } from "../model/rules.js";
import { dropFollowUps, followUp } from "./following.js";

const MOST_UNDONE = 20;

/**
 * With `keep`, which is "plan" or "saved", change that schedule as little as possible.
 * `wish` is the seat just fixed or barred.
 */
export function solve(keep, wish) {
  const rules = question();
  if (rules.terms > MOST_TERMS) {
    return fail({
      error: `This page takes up to ${MOST_TERMS} terms. The command sce solve takes more.`,
    });
  }
  state.trouble = null;
  dropFollowUps();
  const request = {
    task: "solve",
    ballots: state.ballots.source,
    rules,
    keep: keep === "plan" ? state.plan.token : null,
    saved: keep === "saved" ? state.saved.token : null,
  };
  start("solve", request, {
    asked: JSON.stringify(rules),
    rules: structuredClone(state.rules),
    wish,
  });
  go("schedule");
}

export function wishAndReplan(id, term, wish, before) {
  mark(id, term, wish);
  solve("plan", { id, term, before });
}

export function takeBackWish() {
  const { id, term, before } = state.trouble.wish;
  mark(id, term, before);
  state.trouble = null;
  followUp();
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

function show(plan) {
  if (state.plan) state.earlier = [...state.earlier, state.plan].slice(-MOST_UNDONE);
  state.plan = plan;
  followUp();
  changed();
}

whenDone("solve", ({ answer, ...ending }, { asked, rules, wish }) => {
  if (!answer?.committees.length) return fail({ ...ending, ...answer, asked, wish });
  show({ ...answer, asked, rules });
  focus("verdict");
});

export function edit(committees) {
  start("edit", { task: "edit", plan: state.plan.token, committees });
}

whenDone("edit", ({ answer, error }) => {
  if (!answer) return void (state.plan.error = error);
  const { asked, rules, ties } = state.plan;
  show({ ...answer, asked, rules, ties });
  const check = answer.legal
    ? "All the rules are met"
    : `${count(answer.broken.length, "rule")} broken`;
  announce(`${check}. The score is ${figure(answer.quality)}.`);
});

/** Go back a plan, and to its rules unless newer ones are being entered. */
export function undo() {
  const settled = !outdated();
  state.plan = state.earlier.pop();
  if (settled) state.rules = structuredClone(state.plan.rules);
  state.trouble = null;
  followUp();
  changed();
  focus("verdict");
}

export function forgetPlans() {
  drop("solve");
  dropFollowUps();
  Object.assign(state, { plan: null, earlier: [], trouble: null });
}
