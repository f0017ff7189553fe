/** The style sheet and script of the page that `explain --html` writes. */

export const pageStyle = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f4f5f7; --ink: #1c2128; --faint: #59636e; --rule: #d3d8de;
  --chosen: #fff3bf; --good: #17692f;
  --bounds-check: #9a5200; --allocation: #b4233c; --copy: #1559b7;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #12161c; --panel: #1b212a; --ink: #e3e8ee; --faint: #9aa6b2; --rule: #353e4a;
    --chosen: #443a14; --good: #6bd488;
    --bounds-check: #f0b04f; --allocation: #ff8c9b; --copy: #7ab8ff;
  }
}
* { box-sizing: border-box; margin: 0; }
body {
  display: flex; flex-direction: column; height: 100vh;
  background: var(--paper); color: var(--ink); font: 14px/1.45 system-ui, sans-serif;
}
header { display: flex; flex-wrap: wrap; gap: 4px 24px; align-items: baseline; padding: 10px 14px; }
h1 { font-size: 17px; }
header ul { display: flex; flex: 1; flex-wrap: wrap; gap: 0 24px; padding: 0; list-style: none; }
header p, small, dt, .number { color: var(--faint); }
kbd { padding: 0 5px; border: 1px solid var(--rule); border-radius: 4px; }
main { display: grid; flex: 1; grid-template-columns: 5fr 4fr 3.5fr; min-height: 0; }
section {
  display: flex; flex-direction: column; min-width: 0; min-height: 0;
  border: solid var(--rule); border-width: 1px 1px 0 0;
}
h2 { padding: 5px 14px; background: var(--panel); font-size: 13px; }
.pane { position: relative; flex: 1; overflow: auto; }
.pane > h3, .pane > p { padding: 10px 14px 4px; }
h3, code, dd, .row { font: 13px/1.5 ui-monospace, "DejaVu Sans Mono", monospace; }
h3 { font-weight: bold; overflow-wrap: anywhere; }
.row { display: flex; width: max-content; min-width: 100%; }
.row code { white-space: pre; tab-size: 4; }
.marks, .number { flex: none; text-align: right; user-select: none; }
.marks { width: 3.5ch; }
.number { width: 6ch; padding-right: 1.5ch; }
.bounds-check { --accent: var(--bounds-check); }
.allocation { --accent: var(--allocation); }
.copy { --accent: var(--copy); }
.hoisted, .removed { --accent: var(--good); }
.marks b, article h3 { color: var(--accent); }
article {
  margin: 10px; padding: 8px 12px; border-left: 4px solid var(--accent); border-radius: 4px;
  background: var(--panel);
}
dl { display: grid; grid-template-columns: 5em 1fr; align-items: baseline; margin-top: 4px; }
dd { overflow-wrap: anywhere; }
dd.try { color: var(--good); }
[data-line] { cursor: pointer; }
[data-line].chosen { background: var(--chosen); }
:focus-visible { outline: 2px solid var(--copy); outline-offset: -2px; }
@media (max-width: 900px) { main { grid-template: repeat(3, 1fr) / 1fr; } }
`;

export const pageScript = `
const all = (selector) => [...document.querySelectorAll(selector)];
const cards = all("article");
const sourceRows = all("#source .row");
let lastCard;

// Marks everything on the line of an element, and brings that into view in the other panes.
function choose(element) {
  for (const old of all(".chosen")) old.classList.remove("chosen");
  for (const pane of all(".pane")) {
    const matches = pane.querySelectorAll('[data-line="' + element.dataset.line + '"]');
    for (const match of matches) match.classList.add("chosen");
    const shown = pane.contains(element) ? element : matches[0];
    const top = shown ? shown.offsetTop - pane.scrollTop : 0;
    if (shown && (top < 0 || top + shown.offsetHeight > pane.clientHeight)) {
      pane.scrollTop = shown.offsetTop - pane.clientHeight / 3;
    }
  }
  lastCard = cards.includes(element) ? element : (all("article.chosen")[0] ?? lastCard);
}

function neighbour(list, current, step) {
  return list[Math.min(Math.max(list.indexOf(current) + step, 0), list.length - 1)];
}

for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const element = target.closest("[data-line]");
    if (element) choose(element);
  });
}

document.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (ctrlKey || metaKey || altKey) return;
  const step = key === "n" || key === "j" ? 1 : -1;
  if (key === "j" || key === "k") choose(neighbour(sourceRows, all("#source .chosen")[0], step));
  if ((key === "n" || key === "p") && cards.length > 0) {
    const card = neighbour(cards, lastCard, step);
    card.focus({ preventScroll: true });
    choose(card);
  }
});

if (cards.length > 0) choose(cards[0]);
`;
