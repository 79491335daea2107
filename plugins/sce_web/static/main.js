// The frame of the page, and its start.

import { followUp } from "./actions/following.js";
import { readFile } from "./actions/reading.js";
import { openHome, save } from "./actions/saving.js";
import { focus, h, patch } from "./base/dom.js";
import { resume, start, whenDone } from "./base/server.js";
import { changed, onChange, passing, reading, state, travel } from "./base/state.js";
import { current, go, reachable, STEPS } from "./base/steps.js";
import { everyone } from "./model/people.js";
import { ballotsStep } from "./views/ballots.js";
import { rulesStep } from "./views/rules.js";
import { scheduleStep } from "./views/schedule.js";
import { busy, errorText, note } from "./views/widgets.js";
import { workBar, workNotes } from "./views/work.js";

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
  const longest = [...(state.rules ? everyone().values() : [])].reduce(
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
    passing.catalogue && workBar(),
    passing.offline &&
      note("bad", { role: "alert" }, h("p", "sce cannot be reached. Is its window still open?")),
    passing.full &&
      note("warn", {}, h("p", "The browser cannot keep this much, so save before you reload.")),
    passing.catalogue && workNotes(),
    h(
      "main",
      { id: step, "--name": `${Math.min(longest + 3, 36)}ch` },
      passing.catalogue ? VIEWS[step]() : waiting,
    ),
    h(
      "footer",
      "All of this stays on this computer. What you have not saved goes when you close sce.",
    ),
  ];
}

let drawn = [];
let drawnStep = null;
let pressing = false;

// A press that leaves a box can change the page, which must not move the target of that click.
function release() {
  if (!pressing) return;
  pressing = false;
  changed();
}
addEventListener(
  "pointerdown",
  () => (pressing = Boolean(passing.draft)) && setTimeout(release, 800),
);
addEventListener("pointerup", () => setTimeout(release));

onChange(followUp);
onChange(() => {
  if (pressing) return;
  const step = current();
  const nodes = h(
    "div",
    reading(() => page(step)),
  ).children;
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
// A file that misses the drop zones is taken for what the step is about.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files") || event.defaultPrevented) return;
    event.preventDefault();
    const [file] = event.dataTransfer.files;
    if (name !== "drop" || !file || !passing.catalogue) return;
    if (current() === "schedule") go("ballots");
    readFile(current() === "rules" ? "roster" : "ballots", file);
  });
}
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !passing.catalogue) return;
  const key = event.key.toLowerCase();
  // Text that is not yet in the document has the browser's own undo.
  const own = passing.draft || event.target.matches?.("textarea, [type=search]");
  if (key === "s" && state.rules) save();
  else if (["z", "y"].includes(key) && !own) travel(key === "y" || event.shiftKey ? 1 : -1);
  else return;
  event.preventDefault();
});
addEventListener("beforeunload", (event) => state.unsaved && event.preventDefault());

whenDone("catalogue", ({ answer, error }) => {
  Object.assign(passing, { catalogue: answer, failure: error });
  if (answer) resume();
  if (answer?.home && !state.rules && !state.jobs.ballots) openHome();
});
// An upload does not outlive a reload.
for (const [slot, attempt] of Object.entries(state.attempts))
  if (attempt.uploading) delete state.attempts[slot];
delete state.jobs.catalogue;
start("catalogue", { task: "catalogue" });
