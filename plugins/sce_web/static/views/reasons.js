// "Why not?" and ties.

import { askWhy, lookForTies, votes } from "../actions/following.js";
import { edit } from "../actions/planning.js";
import { focus, h } from "../base/dom.js";
import { stop } from "../base/server.js";
import { passing, state } from "../base/state.js";
import { clock, count, figure, listing } from "../base/words.js";
import { candidates } from "../model/people.js";
import { alike, memberName } from "../model/plan.js";
import { byTerm } from "./timeline.js";
import { reworded } from "./trouble.js";
import { busy, button, errorText, fold, note, shortened } from "./widgets.js";

function working(slot, text) {
  const seconds = passing.progress[slot]?.seconds ?? 0;
  return busy(
    text,
    seconds > 2 && [
      h("span.hint", { "aria-hidden": true }, clock(seconds)),
      button("Stop", () => stop(slot), { class: "link" }),
    ],
  );
}

function other(committees, label) {
  const take = () => {
    edit(committees);
    focus("verdict");
  };
  return h(
    "div.entry",
    byTerm(committees, state.plan.committees),
    button(label, take, { class: "link" }),
  );
}

export function whyNot(plan) {
  if (!plan.legal) return null;
  const members = new Set(plan.committees.flat());
  const chips = (id, people, word) => {
    const { people: shown, controls } = shortened(id, people, 24);
    const chip = ({ id: who, name }) =>
      button(`${word} ${name}?`, () => askWhy(who), {
        class: "chip",
        "aria-pressed": state.about.why?.candidate === who,
      });
    return [controls, h("div.chips", { id }, shown.map(chip))];
  };
  const counted = votes();
  const byVotes = candidates().toSorted((a, b) => counted.get(b.key) - counted.get(a.key));
  const out = byVotes.filter(({ id }) => !members.has(id));
  return h(
    "section.card.on-screen",
    h("h2", "Why not someone else?"),
    h(
      "p.hint",
      out.length
        ? "These people have no seat. Click a name for the reason."
        : "Everyone has a seat.",
    ),
    chips("left-out", out, "Why not"),
    fold("why-in", "Ask about someone who has a seat", () =>
      chips(
        "seated",
        byVotes.filter(({ id }) => members.has(id)),
        "Why",
      ),
    ),
    state.about.why && reasons(state.about.why, members.has(state.about.why.candidate)),
  );
}

function reasons({ candidate, answer, error }, serves) {
  const name = memberName(candidate);
  let body = h("p", "Stopped before there was an answer.");
  if (state.jobs.why) body = working("why", "Working it out…");
  else if (error) body = errorText(error);
  else if (answer) {
    body = [
      answer.sentences.map((sentence) => h("p", reworded(sentence))),
      answer.committees.length > 0 &&
        fold("why-other", `See the schedule ${serves ? "without" : "with"} ${name}`, () =>
          other(answer.committees, "Use this schedule"),
        ),
    ];
  }
  return note(
    "info",
    { id: "why", "aria-live": "polite" },
    h("h3", `Why ${serves ? "" : "not "}${name}?`),
    body,
  );
}

export function ties(plan) {
  if (!plan.legal) return null;
  const { answer, error } = state.about.ties ?? {};
  const look = (label) => button(label, lookForTies, { id: "look-for-ties", class: "link" });
  let body = [
    h("p", "It is not known whether other schedules are just as good."),
    look("Find the best schedules under these rules"),
  ];
  if (state.jobs.ties) body = working("ties", "Looking for schedules that are just as good…");
  else if (error) body = errorText(error);
  else if (answer?.status === "optimal")
    body = [
      tied(plan, answer),
      (answer.unproved.length > 0 || !(answer.complete || answer.more)) && look("Look for longer"),
    ];
  return h("section.card", { id: "ties" }, h("h2", "Is it a tie?"), body);
}

function tied(plan, { series, complete, more, quality, ...who }) {
  const best = `the best score, ${figure(quality)}`;
  const isBest = plan.quality === quality;
  const same = "The same teams in another order count as one schedule.";
  let lead = `It is not known whether a second schedule reaches ${best}.`;
  if (complete && series.length === 1)
    lead = `${isBest ? "No. " : ""}Only one schedule reaches ${best}.`;
  else if (series.length > 1)
    lead = `${isBest ? "Yes. " : ""}${complete ? "Exactly" : more ? "More than" : "At least"} ${series.length} schedules reach ${best}.`;
  const groups = {
    always: "In every best schedule",
    sometimes: "In some of them",
    never: "In none of them",
    unproved: "Not settled",
  };
  const group = ([key, label]) =>
    who[key].length > 0 && h("div", h("dt", label), h("dd", listing(who[key].map(memberName))));
  const others = series.filter((each) => !alike(each, plan.committees));
  return [
    h("p", h("strong", lead), !isBest && ` The one above scores ${figure(plan.quality)}.`),
    plan.committees.length > 1 && h("p.hint", same),
    (series.length > 1 || !complete) && h("dl.groups", Object.entries(groups).map(group)),
    others.length > 0 &&
      fold("other-ties", `See ${count(others.length, "other schedule")}`, () => [
        h("p.hint", "Names in bold differ from the schedule above."),
        others.map((each) => other(each, "Use this schedule")),
      ]),
  ];
}
