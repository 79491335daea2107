// Step 2: the rules.

import { solve } from "../actions/planning.js";
import { h } from "../base/dom.js";
import { state } from "../base/state.js";
import { keepable, outdated } from "../model/plan.js";
import { availability } from "./availability.js";
import { constraints } from "./constraints.js";
import { goals } from "./goals.js";
import { seats, tenure } from "./seats.js";
import { trouble } from "./trouble.js";
import { button } from "./widgets.js";

export function rulesStep() {
  const again = keepable() && outdated();
  return [
    h("h1", { id: "heading", tabindex: -1 }, "Set the rules"),
    h("p.lead", "Say how many seats and terms there are. You can leave the rest as it is."),
    trouble(),
    seats(),
    tenure(),
    availability(),
    constraints(),
    goals(),
    h(
      "div.actions",
      again && button("Change as little as possible", () => solve(true), { id: "replan" }),
      button(state.plan ? "Make a new schedule" : "Make the schedule", () => solve(false), {
        id: "solve",
        class: "primary",
      }),
    ),
  ];
}
