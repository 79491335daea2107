// Who gets what: in how many terms the voters are represented.

import { h } from "../base/dom.js";
import { state } from "../base/state.js";
import { capital, count } from "../base/words.js";
import { card, tally } from "./widgets.js";

const percent = (part, whole) =>
  (part / (whole || 1)).toLocaleString("en", { style: "percent", maximumFractionDigits: 1 });

export function whoGetsWhat({ voters: all }) {
  if (!all) return null;
  const how = state.ballots?.kind === "ranked" ? "one of their top choices" : "someone they chose";
  const others = all.total > 0 && all.wait_represented < all.wait;
  return card(
    "Who gets what",
    `Voters are represented in a term if ${how} serves in it.`,
    tally(
      "represented",
      "Voters",
      all.bands.map(([words, number]) => [capital(`in ${words}`), number]),
    ),
    h(
      "p",
      { id: "wait" },
      `The longest that any voter waits is ${count(all.wait, "term")}.`,
      others && ` Among those who are ever represented it is ${all.wait_represented}.`,
      all.blank > 0 && ` Of those in no term, ${all.blank.toLocaleString("en")} chose nobody.`,
    ),
    all.groups.length > 0 && groups(all),
  );
}

function groups(all) {
  const heads = ["Group", "Share of voters", "Share of representation", "In no term"];
  const row = ({ group, voters, total, bands }) =>
    h(
      "tr",
      h("th", { scope: "row" }, group),
      [
        percent(voters, all.voters),
        percent(total, all.total),
        bands[0][1].toLocaleString("en"),
      ].map((text) => h("td", text)),
    );
  return h(
    "table.findings",
    { id: "by-group" },
    h(
      "thead",
      h(
        "tr",
        heads.map((text) => h("th", { scope: "col" }, text)),
      ),
    ),
    h("tbody", all.groups.map(row)),
  );
}
