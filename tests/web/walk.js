// A seeded walk over the page's actions, made through its controls and judged by what it shows.
// `entered` is the walk's own record of what it has entered. It knows a person by their first word.

const [seed, length, finish] = arguments;
let lucky = seed;
const random = (n) => (lucky = (lucky * 48271) % 2147483647) % n;
const pick = (items) => items[random(items.length)];
const some = (items) => items.filter(() => random(5));
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const need = (truth, what) => {
  if (!truth) throw new Error(what);
};

const PEOPLE = ["Anna", "Boris", "Cleo", "Dmitri", "Edda", "Farid", "Gwen"];
const DAYS = [11, 12, 13, 14, 15].map((day) => `2027-01-${day}`);
let entered = { marks: {}, withdrawn: {}, merged: {}, boxes: {} };
let serial = 0;
const log = [];

const state = () => JSON.parse(sessionStorage.getItem(`sce${location.pathname}`));
const LAYERS = ["ballots", "poll", "rules", "saved", "plan", "earlier"];
const layers = () =>
  JSON.stringify(Object.entries(state()).filter(([key]) => LAYERS.includes(key)));
const first = (name) => name.split(" ")[0].toLowerCase();
const whose = (who) => (entered.merged[who] ? whose(entered.merged[who]) : who);

async function idle() {
  const busy = ({ jobs, attempts }) =>
    Object.keys(jobs).some((slot) => slot !== "ties") ||
    Object.values(attempts).some((a) => a.uploading);
  do await new Promise((resume) => setTimeout(resume, 5));
  while (busy(state()));
}

function type(box, text) {
  box.value = text;
  for (const name of ["input", "change"]) box.dispatchEvent(new Event(name, { bubbles: true }));
}

function visit(step) {
  one(`#step-${step}`).click();
  for (const opener of all("#arrange, #soft, #more-lapsed:not([open]) summary")) opener.click();
}

async function drop(step, name, data) {
  if (state().rules) visit(step);
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([data], name));
  one("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  await idle();
  one(".ask[id$=attempt] .choices button")?.click();
  await idle();
  one("[id$=-cancel]")?.click();
}

const spelt = (name) => (random(4) ? name : name.toUpperCase());
const csv = (rows) => rows.map((row) => row.join(",")).join("\n");
const nameBoxes = () => (visit("ballots"), all("#tally input"));
const press = (selector) => (visit("rules"), pick(all(`${selector}:enabled`))?.click());

const ACTIONS = {
  ballots() {
    const names = random(6)
      ? ["Anna", ...some(PEOPLE.slice(1))].map(spelt)
      : ["Xia", "Yuri", "Zelda"];
    const vote = (_, v) => [`v${v}`, ...names.map((_, c) => (c === v || !random(3) ? "x" : ""))];
    return drop(
      "ballots",
      "votes.csv",
      csv([["voter", ...names], ...Array.from({ length: 7 }, vote)]),
    );
  },
  poll() {
    const days = [DAYS[0], ...some(DAYS.slice(1, -1)), DAYS.at(-1)];
    const row = (name) => [spelt(name), ...days.map(() => (random(5) ? "yes" : "no"))];
    return drop("rules", "poll.csv", csv([["name", ...days], ...some(PEOPLE).map(row)]));
  },
  unpoll: () => press("#drop-poll"),
  move: () => press(":is([id^=earlier-], [id^=later-])"),
  remove: () => press("[id^=remove-]"),
  insert: () => press("[id^=insert-]"),
  restore: () => press("#lapsed button"),
  count: () => (visit("rules"), type(one("#terms"), String(1 + random(6)))),
  name() {
    visit("rules");
    const box = all("[id^=term-]").find(({ value }) => !value);
    if (box) type(box, `Day${(serial += 1)}x`);
  },
  mark() {
    visit("rules");
    const cell = pick(all("#roster .cell").filter(({ ariaLabel }) => !ariaLabel.includes("Term ")));
    if (!cell) return;
    cell.click();
    const [, name, term, mark] = cell.ariaLabel.replace(", collides", "").match(/(.*), (.*): (.*)/);
    const mine = (key) => whose(key.split("|")[0]) === first(name) && key.endsWith(`|${term}`);
    for (const key of Object.keys(entered.marks).filter(mine)) delete entered.marks[key];
    if (mark !== "Can") entered.marks[`${first(name)}|${term}`] = mark;
  },
  box() {
    visit("rules");
    const id = pick(["size", "frequency", "total"]);
    type(
      one(`#${id}`),
      (entered.boxes[id] = String(id === "size" ? 1 + random(2) : 3 + random(3))),
    );
  },
  add: () => (visit("ballots"), add(pick(PEOPLE))),
  rename() {
    const box = pick(nameBoxes());
    type(box, `${box.value.split(" ")[0]} ${(serial += 1)}`);
  },
  merge() {
    const [box, into] = [pick(nameBoxes()), pick(nameBoxes())];
    if (box === into || random(2)) return;
    entered.merged[first(box.value)] = first(into.value);
    type(box, into.value);
  },
  withdraw() {
    const box = pick(nameBoxes());
    const button = box.closest("tr").querySelector(".does button");
    if (button.innerText === "Withdraw") entered.withdrawn[first(box.value)] = true;
    else putBack(first(box.value));
    button.click();
  },
  async solve() {
    visit("rules");
    const shown = marksShown();
    const { plan } = state();
    pick(all("#solve, #replan")).click();
    theQuestionIsShown(state().jobs.solve.request);
    await idle();
    if (state().plan?.token === plan?.token) return;
    visit("schedule");
    log.push("solved");
    for (const { ariaLabel } of all("#timeline .serves")) {
      const mark = shown.get(ariaLabel.split(":")[0]);
      need(mark && mark !== "Away", `${ariaLabel}, and the rules show ${mark}`);
    }
  },
  async save() {
    const before = layers();
    let address = null;
    const { click } = HTMLAnchorElement.prototype;
    HTMLAnchorElement.prototype.click = function () {
      address = this.href;
    };
    one("#save").click();
    await idle();
    HTMLAnchorElement.prototype.click = click;
    need(one("#status").innerText === "Saved", "It was not saved");
    await drop("ballots", "work.sce", await (await fetch(address)).blob());
    need(layers() === before, "Saving and opening changed the document");
  },
};

function putBack(who) {
  for (const key of Object.keys(entered.withdrawn))
    if (whose(key) === whose(who)) delete entered.withdrawn[key];
}

function add(name) {
  if (nameBoxes().some(({ value }) => first(value) === whose(first(name)))) putBack(first(name));
  type(one("#add-person"), name);
}

const marksShown = () =>
  new Map(all("#roster .cell").map((e) => e.ariaLabel.replace(", collides", "").split(": ")));

function nothingIsLost() {
  const rows = new Map(nameBoxes().map((box) => [first(box.value), box.closest("tr")]));
  const listed = (...words) =>
    all("#lapsed li").some((li) =>
      words.every((w) => li.innerText.toLowerCase().includes(w.toLowerCase())),
    );
  for (const who of Object.keys(entered.withdrawn).map(whose))
    need(rows.get(who)?.matches(".withdrawn") ?? listed(who, "withdrawn"), `${who} is back`);
  visit("rules");
  const shown = [...marksShown()].map(
    ([at, mark]) => `${first(at.split(",")[0])}|${at.split(", ")[1]}|${mark}`,
  );
  for (const [key, mark] of Object.entries(entered.marks)) {
    const [who, term] = [whose(key.split("|")[0]), key.split("|")[1]];
    need(
      shown.includes(`${who}|${term}|${mark}`) || listed(who, term, mark),
      `${key} ${mark} is lost`,
    );
  }
  for (const [id, text] of Object.entries(entered.boxes))
    need(one(`#${id}`).value === text, `#${id} has changed`);
}

function theQuestionIsShown({ ballots, rules }) {
  const gone = nameBoxes()
    .filter((box) => box.closest(".withdrawn"))
    .map(({ value }) => value);
  const listed = nameBoxes().map(({ value }) => value);
  const leaving = ballots.withdraw.filter((who) => listed.includes(who));
  need(String(gone.sort()) === String(leaving.sort()), "Others withdraw");
  visit("rules");
  for (const id of ["size", "terms", "frequency", "total"])
    need(String(rules[id] ?? "") === one(`#${id}`).value, `Another ${id} is asked`);
  const words = { unavailable: "Away", must: "Must", avoid: "If need be", want: "Gladly" };
  const asked = Object.entries(words).flatMap(([part, word]) =>
    Object.entries(rules.roster?.[part] ?? {}).flatMap(([who, when]) =>
      when.map((t) => `${who}, ${t},${word}`),
    ),
  );
  const shown = [...marksShown()].filter(([, mark]) => mark !== "Can").map(String);
  need(String(asked.sort()) === String(shown.sort()), `Asked ${asked}, and shown ${shown}`);
}

async function walk() {
  await ACTIONS.ballots();
  const names = [
    ...Object.keys(ACTIONS),
    "name",
    "name",
    "solve",
    "solve",
    ...Array(6).fill("mark"),
  ];
  for (let step = 0; step < length; step += 1) {
    const name = pick(names);
    log.push(name);
    const before = { text: layers(), entered: structuredClone(entered) };
    await ACTIONS[name]();
    await idle();
    const after = layers();
    if (after !== before.text) {
      one("#undo").click();
      need(layers() === before.text, "Undo gave another document");
      if (random(8)) {
        one("#redo").click();
        need(layers() === after, "Redo gave another document");
      } else entered = before.entered;
    }
    nothingIsLost();
  }
}

walk().then(
  () => finish({ log }),
  (error) =>
    finish({ log, error: `${error} ${error.stack}`, entered, text: one("#lapsed")?.innerText }),
);
