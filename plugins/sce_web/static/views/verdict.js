// What is and is not proved of the schedule on show.

import { solve } from "../actions/planning.js";
import { h } from "../base/dom.js";
import { count, figure } from "../base/words.js";
import { changeable, hasGoals, outdated } from "../model/plan.js";
import { GOALS } from "../model/wording.js";
import { reworded } from "./trouble.js";
import { button, card, note } from "./widgets.js";

export function changesIn({ committees, before }) {
  return committees.flatMap((members, t) =>
    members.filter((id) => before?.[t] && !before[t].includes(id)),
  ).length;
}

function limit({ bound, gap }, among = "") {
  if (bound === null) return "It is not known how far from the best it is.";
  const share =
    gap && !/[,×]/.test(bound)
      ? `, so it is at most ${(Math.ceil(gap * 1000) / 10).toLocaleString("en")}% short`
      : "";
  return `No schedule${among} can score above ${figure(bound)}${share}.`;
}

/** The kind of note, its title and its sentences. */
function finding(plan) {
  const changes = count(changesIn(plan), "change");
  const proved = plan.status === "optimal";
  const ordered = hasGoals(plan) || plan.goals[0]?.name === "quality";
  const better = ordered ? "does better on your goals, in their order" : "scores higher";
  if (!plan.legal)
    return [
      "bad",
      "Your change breaks the rules",
      plan.broken.slice(0, 12).map((each) => reworded(each.message)),
    ];
  if (plan.waiting)
    return [
      "info",
      `The schedule in ${plan.waiting.name}`,
      [
        "It is not checked here. That takes the very ballots that it was made from, read and corrected in the same way, and the same plugins.",
      ],
    ];
  if (outdated())
    return [
      "info",
      "The schedule for the earlier rules",
      ["All that is said below is about those rules."],
    ];
  if (plan.edited) {
    const was = plan.voted ? `The search had found a score of ${figure(plan.found)}. ` : "";
    if (proved)
      return [
        "good",
        "Your change meets every rule, and is just as good",
        [`It is proved that no schedule ${better}.`],
      ];
    return ["info", "Your change meets every rule", [`${was}This schedule is not proved best.`]];
  }
  if (proved && plan.replanned && ordered)
    return ["good", `Planned again with ${changes}`, [`It is proved that no schedule ${better}.`]];
  if (proved && plan.replanned) {
    const open = plan.voted ? "A new schedule may score higher." : "";
    if (!changesIn(plan))
      return ["good", "Nothing had to change", [`The schedule meets every rule as it is. ${open}`]];
    return [
      "good",
      `Planned again with ${changes}`,
      [
        `Fewer changes would not do, and this is the best way to make so few. Both are proved. ${open}`,
      ],
    ];
  }
  if (proved)
    return [
      "good",
      "No better schedule exists",
      [`This one meets every rule, and it is proved that none ${better}.`],
    ];
  const among = plan.replanned ? ` with ${changes}` : "";
  return [
    "warn",
    "The best found so far, not proved best",
    [`It meets every rule. ${ordered ? "" : limit(plan, among)}`, reworded(plan.reason)],
  ];
}

export function verdict(plan) {
  const [kind, title, sentences] = finding(plan);
  // Even a proved schedule may have a tie-break that was cut short.
  if (plan.status === "optimal" && plan.reason) sentences.push(reworded(plan.reason));
  const more = plan.legal ? 0 : plan.broken.length - sentences.length;
  return note(
    kind,
    { id: "verdict", class: plan.edited && "following" },
    h(
      "div.words",
      h("h2", title),
      h(
        "div",
        sentences.map((sentence) => h("p", sentence)),
      ),
      more > 0 && h("p", `And ${more} more.`),
      h(
        "div.row",
        !plan.legal &&
          changeable() &&
          button("Mend it with the fewest changes", () => solve("plan"), { id: "mend" }),
      ),
    ),
    plan.voted &&
      h(
        "p.score",
        h("span.hint", "Score"),
        h("strong", { id: "score", title: plan.quality }, figure(plan.quality)),
      ),
  );
}

/** How the plan does on each goal, and the wishes that it breaks. */
export function remarks(plan) {
  if (!hasGoals(plan)) return null;
  const goal = ({ name, value, proved }) =>
    (plan.voted || name !== "quality") &&
    h(
      "li",
      h("strong", GOALS[name]),
      // A sum of squares means little beside the loads themselves.
      name === "even" ? ": " : `: ${figure(value)}, `,
      proved ? "proved the best possible." : "not proved the best possible.",
    );
  const line = (text) => h(text.startsWith(" ") ? "p.hint" : "p", reworded(text));
  return card(
    "Your goals, in order",
    null,
    h("ol", { id: "reached" }, plan.goals.map(goal)),
    h("div", { id: "remarks" }, plan.remarks.map(line)),
  );
}
