/** The script of the page that `explain --html` writes. */

export const pageScript = `
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const cards = all("article");
const entries = all("#contents button");
const filters = all("#filters input");
let scope = "all";
let lastCard;
let lastListing;

function reveal(element) {
  const pane = element?.closest(".pane");
  const top = pane ? element.offsetTop - pane.scrollTop : 0;
  if (pane && (top < 40 || top + element.offsetHeight > pane.clientHeight)) {
    pane.scrollTop = element.offsetTop - pane.clientHeight / 3;
  }
}

function add(parent, tag, className, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

// A line without code keeps the listing that is there.
function showListing(line) {
  const having = all('template[data-lines~="' + line + '"]');
  if (having.length === 0 || having.includes(lastListing)) return;
  // A variant or copy has a longer name than its original.
  lastListing = having.reduce((a, b) => (b.dataset.name.length < a.dataset.name.length ? b : a));
  const rows = document.createDocumentFragment();
  add(rows, "h3", "", lastListing.dataset.name);
  for (const text of lastListing.content.textContent.split("\\n")) {
    const key = text.slice(0, text.indexOf("\\t"));
    const row = add(rows, "div", "row", "");
    if (key) row.dataset.line = key;
    add(row, "span", "number", key.split("-")[1] ?? "");
    add(row, "code", "", text.slice(key.length + 1));
  }
  byId("assembly").replaceChildren(rows);
}

// Marks everything on a line, and brings that into view in each pane but the one of origin.
function choose(line, origin) {
  const file = parseInt(line);
  if (file >= 0) all(".file").forEach((each, index) => (each.hidden = index !== file));
  showListing(line);
  for (const old of all(".chosen")) old.classList.remove("chosen");
  for (const pane of all(".pane")) {
    const matches = all('[data-line="' + line + '"], [data-lines~="' + line + '"]', pane);
    for (const match of matches) match.classList.add("chosen");
    reveal(pane.contains(origin) ? origin : matches.find((match) => !match.hidden));
  }
  lastCard = cards.includes(origin) ? origin : (all("article.chosen:not([hidden])")[0] ?? lastCard);
}

function passes(card) {
  return filters.every(({ name, checked, defaultChecked }) =>
    defaultChecked ? checked || !card.classList.contains(name) : !checked || card.classList.contains(name));
}

function applyFilters() {
  const tallies = new Map();
  for (const card of cards) {
    const scopes = passes(card) ? card.dataset.scopes.split(" ") : [];
    for (const each of scopes) tallies.set(each, (tallies.get(each) ?? 0) + 1);
    card.hidden = !scopes.includes(scope);
  }
  for (const entry of entries) {
    const own = entry.dataset.scope;
    entry.lastChild.textContent = tallies.get(own) ?? "";
    entry.hidden = own.startsWith("function") && !tallies.has(own) && own !== scope;
    entry.ariaCurrent = own === scope ? "true" : null;
  }
  for (const { name, checked, defaultChecked } of filters) {
    if (defaultChecked) for (const mark of all(".marks ." + name)) mark.hidden = !checked;
  }
  byId("nothing").hidden = tallies.has(scope);
  byId("count").textContent = (tallies.get(scope) ?? 0) + " of " + cards.length;
  byId("findings").scrollTop = 0;
  lastCard = undefined;
}

function chooseFirst(line) {
  const first = cards.find((card) => !card.hidden);
  const isHere = first && (!line || parseInt(first.dataset.line) === parseInt(line));
  if (isHere) choose(first.dataset.line, first);
  else choose(line || "0-1");
}

function neighbour(list, current, step) {
  return list[Math.min(Math.max(list.indexOf(current) + step, 0), list.length - 1)];
}

byId("filters").addEventListener("change", () => {
  applyFilters();
  if (cards.some((card) => !card.hidden)) chooseFirst();
});

document.addEventListener("click", ({ target }) => {
  const element = target.closest("[data-goto], [data-line]");
  if (element?.dataset.scope) {
    scope = element.dataset.scope;
    applyFilters();
    chooseFirst(element.dataset.goto);
  } else if (element) choose(element.dataset.goto ?? element.dataset.line, element.closest("[data-line]"));
});

document.addEventListener("focusin", ({ target }) => {
  if (cards.includes(target) && target.matches(":focus-visible")) choose(target.dataset.line, target);
});

document.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (ctrlKey || metaKey || altKey) return;
  const step = key === "n" || key === "j" ? 1 : -1;
  if (key === "j" || key === "k") {
    const row = neighbour(all(".file:not([hidden]) .row"), all("#source .chosen")[0], step);
    choose(row.dataset.line);
  }
  const card = (key === "n" || key === "p") && neighbour(all("article:not([hidden])"), lastCard, step);
  if (card) {
    card.focus({ preventScroll: true });
    choose(card.dataset.line, card);
  }
});

applyFilters();
chooseFirst();
`;
