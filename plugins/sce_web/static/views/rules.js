// Step 2: the rules.

import { h } from "../base/dom.js";
import { again, searchButtons } from "./again.js";
import { availability } from "./availability.js";
import { awaited } from "./ballots.js";
import { constraints } from "./constraints.js";
import { attempt } from "./files.js";
import { goals } from "./goals.js";
import { seats } from "./seats.js";
import { tenure } from "./tenure.js";
import { trouble } from "./trouble.js";
import { lapsedList } from "./work.js";

export function rulesStep() {
  return [
    h("h1", { id: "heading", tabindex: -1 }, "Set the rules"),
    h("p.lead", "Say how many seats and terms there are. You can leave the rest as it is."),
    attempt("ballots"),
    awaited(),
    trouble(),
    lapsedList(),
    seats(),
    tenure(),
    availability(),
    constraints(),
    goals(),
    again(),
    h("div.actions", searchButtons({ id: "solve", class: "primary" })),
  ];
}
