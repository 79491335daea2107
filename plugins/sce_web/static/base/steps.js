// The step is in the address, so Back and Forward move between steps.

import { changed, state } from "./state.js";

export const STEPS = { ballots: "Ballots", rules: "Rules", schedule: "Schedule" };

export function reachable(step) {
  if (step === "ballots") return true;
  if (!state.rules) return false;
  return step === "rules" || (step === "schedule" && Boolean(state.plan || state.jobs.solve));
}

export function current() {
  const asked = location.hash.slice(1);
  if (reachable(asked)) return asked;
  return asked === "schedule" && state.rules ? "rules" : "ballots";
}

export function go(step) {
  if (location.hash !== `#${step}`) history.pushState(null, "", `#${step}`);
  changed();
}
