// Step 3: the search, and then the schedule.

import { bringBack, MOST_EARLIER } from "../actions/planning.js";
import { h } from "../base/dom.js";
import { stop } from "../base/server.js";
import { passing, state } from "../base/state.js";
import { clock, count, figure, listing } from "../base/words.js";
import { voted } from "../model/people.js";
import { ofThesePeople, outdated, troubled } from "../model/plan.js";
import { searchButtons } from "./again.js";
import { awaited } from "./ballots.js";
import { handOver } from "./downloads.js";
import { attempt } from "./files.js";
import { ties, whyNot } from "./reasons.js";
import { seatDialog } from "./seat.js";
import { byTerm, timeline } from "./timeline.js";
import { trouble } from "./trouble.js";
import { remarks, verdict } from "./verdict.js";
import { whoGetsWhat } from "./voters.js";
import { busy, button, errorText, fold, note, warnings } from "./widgets.js";
import { lapsedList } from "./work.js";

export function scheduleStep() {
  const { plan, ballots, jobs } = state;
  return [
    h("h1", { id: "heading", tabindex: -1 }, ballots?.title || "The schedule"),
    h("p.lead", plan && !jobs.solve ? summary(plan) : "Looking for the best schedule."),
    attempt("ballots"),
    jobs.solve
      ? searching(jobs.solve)
      : troubled()
        ? trouble()
        : awaited() || (outdated() && rulesChanged()),
    lapsedList(),
    plan &&
      h(
        "div",
        { inert: Boolean(jobs.solve) },
        h(
          "div",
          verdict(plan),
          state.about.error && note("bad", {}, errorText(state.about.error)),
          warnings(plan.warnings),
          timeline(plan),
          remarks(plan),
          whoGetsWhat(plan),
        ),
        h("section.card.by-term", h("h2", "Term by term"), byTerm(plan.committees)),
        !plan.waiting && handOver(plan),
        plan.voted && ofThesePeople() && [whyNot(plan), !plan.past && ties(plan)],
        earlier(),
      ),
    passing.seat && seatDialog(passing.seat),
  ];
}

function summary({ committees, frequency, voters, voted }) {
  const sizes = committees.map((members) => members.length).filter(Boolean);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const seats = `${least < most ? `${least} to ` : ""}${count(most, "seat")}`;
  const shape = `${count(committees.length, "term")} with ${seats}`;
  const run =
    frequency && frequency < committees.length
      ? `, and a limit of ${count(frequency, "term")} in a row`
      : "";
  return `${shape}${run}.${voted && voters ? ` Chosen by ${count(voters.voters, "voter")}.` : ""}`;
}

function earlier() {
  const item = (plan) => {
    const names = new Map(plan.names);
    const [first] = plan.committees.filter((members) => members.length);
    const score = plan.voted ? `, with a score of ${figure(plan.quality)}` : "";
    return h(
      "li",
      `${count(plan.committees.length, "term")}${score}, beginning with ${listing(
        first.map((id) => names.get(id) ?? id),
        4,
      )}. `,
      button("Show it again", () => bringBack(plan), { class: "link" }),
    );
  };
  const body = () => [
    h("ol", state.earlier.map(item)),
    h("p.hint", `The last ${MOST_EARLIER} are kept, the newest first.`),
  ];
  return (
    state.earlier.length > 0 &&
    h("section.card.slim.on-screen", fold("earlier", "Earlier schedules", body))
  );
}

function searching(job) {
  const { best, bound, seconds = 0, notice } = passing.progress.solve ?? {};
  const fact = (id, label, text) => h("div", h("dt", label), h("dd", { id }, text));
  return h(
    "section.card",
    { id: "searching" },
    busy(job.stopping ? "Stopping…" : "Searching…"),
    h(
      "dl.figures",
      voted() && fact("best", "Best score so far", figure(best)),
      voted() && fact("bound", "None can score above", figure(bound)),
      fact("time", "Time", clock(seconds)),
    ),
    h(
      "p.hint",
      voted() && "When the two scores meet, the schedule is proved best. ",
      "You can stop at any time.",
    ),
    notice && h("p.hint", notice),
    button("Stop and keep the best so far", () => stop("solve"), {
      id: "stop",
      disabled: Boolean(job.stopping),
    }),
  );
}

function rulesChanged() {
  return note(
    "warn",
    { id: "outdated" },
    h("h3", "The people or the rules have changed since this schedule was made"),
    h("div.row", searchButtons()),
  );
}
