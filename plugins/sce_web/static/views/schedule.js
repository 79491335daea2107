// Step 3: the search, and then the schedule.

import { h } from "../base/dom.js";
import { stop } from "../base/server.js";
import { passing, state } from "../base/state.js";
import { clock, count, figure } from "../base/words.js";
import { outdated, troubled } from "../model/plan.js";
import { voted } from "../model/rules.js";
import { searchButtons } from "./again.js";
import { handOver } from "./downloads.js";
import { ties, whyNot } from "./reasons.js";
import { seatDialog } from "./seat.js";
import { byTerm, timeline } from "./timeline.js";
import { trouble } from "./trouble.js";
import { remarks, verdict } from "./verdict.js";
import { whoGetsWhat } from "./voters.js";
import { busy, button, errorText, note, warnings } from "./widgets.js";

export function scheduleStep() {
  const { plan, ballots, jobs } = state;
  return [
    h("h1", { id: "heading", tabindex: -1 }, ballots.title || "The schedule"),
    h("p.lead", plan && !jobs.solve ? summary(plan) : "Looking for the best schedule."),
    jobs.solve ? searching(jobs.solve) : troubled() ? trouble() : outdated() && rulesChanged(),
    plan &&
      h(
        "div",
        { inert: Boolean(jobs.solve) },
        h(
          "div",
          verdict(plan),
          plan.error && note("bad", {}, errorText(plan.error)),
          warnings(plan.warnings),
          timeline(plan),
          remarks(plan),
          whoGetsWhat(plan),
        ),
        h("section.card.by-term", h("h2", "Term by term"), byTerm(plan.committees)),
        handOver(plan),
        voted() && whyNot(plan),
        voted() && !plan.past && ties(plan),
      ),
    passing.seat && seatDialog(passing.seat),
  ];
}

function summary({ committees, asked }) {
  const voters = count(state.ballots.voters, "voter");
  const { frequency, roster } = JSON.parse(asked);
  const sizes = committees.map((members) => members.length).filter(Boolean);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const seats = `${least < most ? `${least} to ` : ""}${count(most, "seat")}`;
  const shape = `${count(committees.length, "term")} with ${seats}`;
  const run =
    frequency < committees.length && !Object.keys(roster?.limit ?? {}).length
      ? `, and a limit of ${count(frequency, "term")} in a row`
      : "";
  return `${shape}${run}.${voted() ? ` Chosen by ${voters}.` : ""}`;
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
    h("h3", "The rules have changed since this schedule was made"),
    h("div.row", searchButtons()),
  );
}
