// The frame of the page, and its start.

import { focus, h, patch } from "./base/dom.js";
import { resume, start, whenDone } from "./base/server.js";
import { changed, onChange, passing, state } from "./base/state.js";
import { current, go, reachable, STEPS } from "./base/steps.js";
import { ballotsStep } from "./views/ballots.js";
import { rulesStep } from "./views/rules.js";
import { scheduleStep } from "./views/schedule.js";
import { busy, errorText, note } from "./views/widgets.js";

const VIEWS = { ballots: ballotsStep, rules: rulesStep, schedule: scheduleStep };

function navigation(step) {
  const link = ([key, label], place) => {
    const onclick = (event) => {
      event.preventDefault();
      if (reachable(key)) go(key);
    };
    const props = {
      href: reachable(key) && `#${key}`,
      "aria-current": key === step ? "step" : null,
      onclick,
    };
    return h("li", h("a", { id: `step-${key}`, ...props }, h("span.place", place + 1), label));
  };
  return h("nav", { "aria-label": "Steps" }, h("ol", Object.entries(STEPS).map(link)));
}

function page(step) {
  const longest = (state.ballots?.candidates ?? []).reduce(
    (most, { name }) => Math.max(most, name.length),
    0,
  );
  const waiting = passing.failure ? note("bad", {}, errorText(passing.failure)) : busy("Starting…");
  return [
    h(
      "header",
      h("p.brand", h("img", { src: "icon.svg", alt: "" }), "Who serves when"),
      navigation(step),
    ),
    passing.offline &&
      note("bad", { role: "alert" }, h("p", "sce cannot be reached. Is its window still open?")),
    passing.unsaved &&
      note("warn", {}, h("p", "The browser cannot keep this much, so do not reload the page.")),
    h(
      "main",
      { id: step, "--name": `${Math.min(longest + 3, 36)}ch` },
      passing.catalogue ? VIEWS[step]() : waiting,
    ),
    h("footer", "All of this stays on this computer. The files are removed when you close sce."),
  ];
}

let drawn = [];
let drawnStep = null;

onChange(() => {
  const step = current();
  const nodes = h("div", page(step)).children;
  patch(document.getElementById("page"), drawn, nodes);
  drawn = nodes;
  document.title = [STEPS[step], state.ballots?.title, "Who serves when"]
    .filter(Boolean)
    .join(" · ");
  if (drawnStep && drawnStep !== step) {
    focus("heading");
    scrollTo(0, 0);
  }
  drawnStep = step;
});

addEventListener("popstate", () => {
  passing.seat = null;
  changed();
});
// A file that misses its target must not replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(
    name,
    (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
  );
}

whenDone("catalogue", ({ answer, error }) => {
  Object.assign(passing, { catalogue: answer, failure: error });
  if (answer) resume();
});
// An upload does not outlive a reload.
for (const [role, attempt] of Object.entries(state.attempts))
  if (attempt.uploading) delete state.attempts[role];
delete state.jobs.catalogue;
start("catalogue", { task: "catalogue" });
