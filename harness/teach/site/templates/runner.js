// The page that runs a deck. It only gathers the choices and shows the answers: worker.js has fanfold run them.
"use strict";

const CARD_COLUMNS = 80;
const element = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const example = element("example");
const cards = element("cards");
const canRun = location.protocol !== "file:";
const editedCards = new Map(); // By the example's name, so that looking at another example loses nothing.

let worker = null;
let hasPython = false; // Whether the worker has answered yet.
let isRunning = false;
let currentChange = -1;

const chosen = () => example.selectedOptions[0].dataset;
const errataBoxes = () => all(`.errata[data-program="${chosen().program}"] input`);

// The editor

function showExample() {
  for (const list of all(".errata")) list.hidden = list.dataset.program !== chosen().program;
  cards.value = editedCards.get(example.value) ?? chosen().cards;
  element("editor").scrollTo(0, 0);
  element("position").textContent = "Click in a card to see what is read there.";
  fitEditor();
}

function fitEditor() {
  const lines = cards.value.split("\n");
  const longest = lines.reduce((most, line) => Math.max(most, line.length), CARD_COLUMNS);
  cards.style.setProperty("--cards", lines.length);
  cards.style.setProperty("--columns", longest);
  cards.scrollTo(0, 0);
  element("numbers").textContent = lines.map((_, index) => index + 1).join("\n");
}

function cursorPlace() {
  const linesBefore = cards.value.slice(0, cards.selectionStart).split("\n");
  return { card: linesBefore.length, column: linesBefore.at(-1).length + 1 };
}

function moveCursor(card, column) {
  const lines = cards.value.split("\n");
  const cardStart = lines.slice(0, card - 1).reduce((sum, line) => sum + line.length + 1, 0);
  const offset = cardStart + Math.min(column - 1, lines[card - 1]?.length ?? 0);
  cards.setSelectionRange(offset, offset);
  cards.focus({ preventScroll: true });
  const editor = element("editor");
  editor.scrollTop = (card - 1) * (cards.offsetHeight / lines.length) - editor.clientHeight / 2;
  editor.scrollIntoView({ block: "nearest" });
  showPosition();
}

function showPosition(field = "") {
  const { card, column } = cursorPlace();
  element("position").textContent = `Card ${card}, column ${column}${field ? ` \u2013 ${field}` : ""}`;
  if (!field && hasPython && !isRunning) {
    worker.postMessage({ action: "describe", program: chosen().program, cards: cards.value, card, column });
  }
}

function showError(message, place) {
  element("error").textContent = message;
  element("error").hidden = false;
  if (!place) return;
  const fault = element("fault");
  const column = place.columns[0] ?? 1; // An error without columns is about the whole card.
  fault.style.setProperty("--card", place.card);
  fault.style.setProperty("--column", column);
  fault.style.setProperty("--width", place.columns.length || CARD_COLUMNS);
  fault.hidden = false;
  moveCursor(place.card, column);
  fault.scrollIntoView({ block: "nearest", inline: "nearest" });
}

// Running

function runRequest() {
  return {
    action: "run",
    program: chosen().program,
    name: example.value,
    options: chosen().options,
    original: chosen().cards,
    cards: cards.value,
    corrected: errataBoxes().filter((box) => box.checked).map((box) => box.value),
    arithmetic: document.querySelector("[name=arithmetic]:checked").value,
  };
}

function run() {
  if (isRunning || !canRun) return;
  if (!worker) {
    worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = () => fail("The file worker.js could not be loaded.");
  }
  element("error").hidden = element("fault").hidden = true;
  setRunning(true, hasPython ? "Running\u2026" : "Loading Python (14 MB), and then running\u2026");
  worker.postMessage(runRequest());
}

function setRunning(running, status) {
  isRunning = running;
  element("run").setAttribute("aria-disabled", running); // A disabled button would lose the keyboard's focus.
  if (!running && document.activeElement === element("stop")) element("run").focus();
  element("stop").disabled = !running;
  element("status").textContent = status;
}

function stop(status) {
  worker.terminate();
  worker = null;
  hasPython = false;
  setRunning(false, status);
}

function fail(cause) {
  stop("The program could not be run. Press Run to try again.");
  element("result").hidden = true;
  showError(cause);
}

function receive({ request, answer, failure }) {
  if (failure) return fail(failure);
  hasPython = true;
  if (request.action === "describe") {
    const { card, column } = cursorPlace();
    if (answer.text && request.card === card && request.column === column) showPosition(answer.text);
    return;
  }
  const isCurrent = JSON.stringify(request) === JSON.stringify(runRequest());
  element("result").hidden = answer.failed;
  if (answer.failed) {
    setRunning(false, "The deck was refused. The reason is under its cards.");
    showError(answer.messages.trim(), isCurrent ? answer.place : null);
  } else {
    setRunning(false, `Finished. Compared with the example as it comes, ${answer.summary}.`);
    showPrintout(answer);
    if (document.activeElement === cards) showPosition();
  }
  if (!isCurrent) markStale();
}

function markStale() {
  element("fault").hidden = true;
  element("result").classList.add("stale");
  if (!isRunning && canRun) element("status").textContent = "The cards or the choices have changed. Press Run.";
}

// The printout

function showPrintout({ pieces, messages, command }) {
  const content = document.createDocumentFragment();
  for (const { text, change } of pieces) {
    if (change) {
      content.append(Object.assign(document.createElement("mark"), { textContent: text, title: change }));
      continue;
    }
    for (const part of text.split(/(\f)/)) {
      const pageBreak = { className: "new-page", textContent: part };
      content.append(part === "\f" ? Object.assign(document.createElement("span"), pageBreak) : part);
    }
  }
  element("printout").replaceChildren(content);
  element("messages").textContent = messages;
  element("command").textContent = command;
  element("result").classList.remove("stale");
  const hasChanges = pieces.some((piece) => piece.change);
  element("changes").hidden = !hasChanges;
  if (hasChanges) showChange(0);
  else element("printout").scrollTo(0, 0);
}

function showChange(index) {
  const marks = all("#printout mark");
  currentChange = (index + marks.length) % marks.length;
  const mark = marks[currentChange];
  document.querySelector("#printout .current")?.classList.remove("current");
  mark.classList.add("current");
  element("change").textContent = `${currentChange + 1} of ${marks.length}. ${mark.title}`;
  const printout = element("printout");
  const view = printout.getBoundingClientRect();
  const target = mark.getBoundingClientRect();
  printout.scrollTop += target.top - view.top - view.height / 3;
  if (target.left < view.left || target.right > view.right) {
    printout.scrollLeft += target.left - view.left - view.width / 3;
  }
}

// A link may preset the choices, as in ?example=figure9.deck&corrected=CUDS-E4&arithmetic=period&card=34.

function applyLink() {
  const link = new URLSearchParams(location.search);
  const unknown = [];
  const choose = (name, controls, property) => {
    for (const value of link.getAll(name).join(",").split(",").filter(Boolean)) {
      const control = controls.find((each) => each.value.toLowerCase() === value.toLowerCase());
      if (control) control[property] = true;
      else unknown.push(`${name}=${value}`);
    }
  };
  choose("example", [...example.options], "selected");
  choose("corrected", errataBoxes(), "checked");
  choose("arithmetic", all("[name=arithmetic]"), "checked");
  showExample();
  if (link.has("card")) {
    const card = Number(link.get("card"));
    if (Number.isInteger(card) && card >= 1 && card < cards.value.split("\n").length) moveCursor(card, 1);
    else unknown.push(`card=${link.get("card")}`);
  }
  const settings = ["example", "corrected", "arithmetic", "card"];
  unknown.push(...[...link.keys()].filter((name) => !settings.includes(name)));
  element("bad-link").textContent = `These parts of the link are unknown, and were left out: ${unknown.join(", ")}`;
  element("bad-link").hidden = !unknown.length;
}

function noteEdit() {
  editedCards.set(example.value, cards.value);
  fitEditor();
  markStale();
}

example.addEventListener("change", showExample);
example.addEventListener("change", () => (element("error").hidden = true));
for (const choice of all("select, fieldset")) choice.addEventListener("change", markStale);
cards.addEventListener("input", noteEdit);
for (const event of ["input", "keyup", "click"]) cards.addEventListener(event, () => showPosition());
element("restore").addEventListener("click", () => {
  cards.value = chosen().cards;
  element("error").hidden = true;
  noteEdit();
});
element("run").addEventListener("click", run);
element("stop").addEventListener("click", () => stop("Stopped."));
element("previous").addEventListener("click", () => showChange(currentChange - 1));
element("next").addEventListener("click", () => showChange(currentChange + 1));
element("printout").addEventListener("click", ({ target }) => {
  if (target.matches("mark")) showChange(all("#printout mark").indexOf(target));
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    run();
  }
});

element("from-file").hidden = canRun;
element("run").disabled = !canRun;
applyLink();
run();
