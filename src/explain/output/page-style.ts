/** The style sheet of the page that `explain --html` writes. */

/** The classes go from `heat0` to this. */
export const HEAT_LEVELS = 4;

export const pageStyle = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f4f5f7; --ink: #1c2128; --faint: #59636e; --rule: #d3d8de;
  --chosen: #fff3bf; --good: #17692f;
  --bounds-check: #9a5200; --allocation: #b4233c; --copy: #1559b7; --other: #7a3db8;
  --heat: 232 89 12;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #12161c; --panel: #1b212a; --ink: #e3e8ee; --faint: #9aa6b2; --rule: #353e4a;
    --chosen: #443a14; --good: #6bd488;
    --bounds-check: #f0b04f; --allocation: #ff8c9b; --copy: #7ab8ff; --other: #cfa3ff;
    --heat: 200 70 10;
  }
}
* { box-sizing: border-box; margin: 0; }
[hidden] { display: none !important; }
body {
  display: flex; flex-direction: column; height: 100vh;
  background: var(--paper); color: var(--ink); font: 14px/1.45 system-ui, sans-serif;
}
header { display: flex; flex-wrap: wrap; gap: 4px 24px; align-items: baseline; padding: 10px 14px; }
h1 { font-size: 17px; }
h1 span, h2 small { color: var(--faint); font-size: 13px; font-weight: normal; }
#filters { display: flex; flex: 1 1 60%; flex-wrap: wrap; gap: 0 18px; }
#filters label { color: var(--accent, var(--ink)); cursor: pointer; white-space: nowrap; }
header ul { display: flex; flex: 1 1 60%; flex-wrap: wrap; gap: 0 24px; padding: 0; list-style: none; }
header p, small, dt, .number { color: var(--faint); }
kbd { padding: 0 5px; border: 1px solid var(--rule); border-radius: 4px; }
main { display: grid; flex: 1; grid-template-columns: 3fr 6fr 3.8fr 2.6fr; min-height: 0; }
section {
  display: flex; flex-direction: column; min-width: 0; min-height: 0;
  border: solid var(--rule); border-width: 1px 1px 0 0;
}
h2 { padding: 5px 14px; background: var(--panel); font-size: 13px; }
.pane { position: relative; flex: 1; overflow: auto; }
.pane > h3, .pane > p, .file > h3 { padding: 10px 14px 4px; }
.file { width: max-content; min-width: 100%; }
.file > h3, #assembly > h3 { position: sticky; top: 0; background: var(--paper); }
.group { padding: 4px 0; border-bottom: 1px solid var(--rule); }
button {
  display: flex; width: 100%; padding: 1px 8px 1px 22px; border: 0; cursor: pointer;
  background: none; color: inherit; font: inherit; font-size: 13px; text-align: left;
}
button:first-child { padding-left: 14px; font-weight: bold; }
button:hover { background: var(--panel); }
button[aria-current] { background: var(--chosen); }
/* A long name loses its start, which the methods of a type share. */
.name { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; direction: rtl; }
.tally { flex: none; width: 3.5ch; color: var(--faint); font-weight: normal; text-align: right; }
.heat { width: 44px; padding-right: 3px; font: 11px/19.5px system-ui, sans-serif; }
.heat0 { color: var(--faint); }
.heat1 { background: rgb(var(--heat) / 12%); }
.heat2 { background: rgb(var(--heat) / 26%); }
.heat3 { background: rgb(var(--heat) / 45%); }
.heat4 { background: rgb(var(--heat) / 70%); }
h3, code, dd, .row { font: 13px/1.5 ui-monospace, "DejaVu Sans Mono", monospace; }
h3 { font-weight: bold; overflow-wrap: anywhere; }
.row { display: flex; width: max-content; min-width: 100%; }
.row code { white-space: pre; tab-size: 2; }
.heat, .marks, .number { flex: none; text-align: right; user-select: none; }
.marks { width: 3.5ch; }
.number { width: 6ch; padding-right: 1.5ch; }
.bounds-check { --accent: var(--bounds-check); }
.allocation { --accent: var(--allocation); }
.copy { --accent: var(--copy); }
.fallback, .map-growth, .call { --accent: var(--other); }
.hoisted, .removed { --accent: var(--good); }
.marks b, article h3 { color: var(--accent); }
article {
  margin: 10px; padding: 8px 12px; border-left: 4px solid var(--accent); border-radius: 4px;
  background: var(--panel);
}
dl { display: grid; grid-template-columns: 5em 1fr; align-items: baseline; margin-top: 4px; }
dd { overflow-wrap: anywhere; }
dd.try { color: var(--good); }
dd.changes { color: var(--bounds-check); }
dd a { color: var(--copy); text-decoration: underline; }
[data-line] { cursor: pointer; }
[data-line].chosen { background: var(--chosen); }
:focus-visible { outline: 2px solid var(--copy); outline-offset: -2px; }
@media (max-width: 900px) { main { grid-template: repeat(4, 1fr) / 1fr; } }
`;
