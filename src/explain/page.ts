/**
 * The report as one self-contained page. Text from the program reaches it only through `escape`,
 * and never inside the script, which is all that the page's policy lets run.
 */
import { createHash } from "node:crypto";
import { readable } from "../support/excerpt.js";
import { titleOf, type Finding } from "./finding.js";
import { listFunctions, type Listing } from "./listing.js";
import { pageScript, pageStyle } from "./page-assets.js";
import type { Report, SourceText } from "./report.js";
import { heatOf, rowsOf } from "./wording.js";

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function policyFor(code: string): string {
  return `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
}

/** Elements with the same `data-line` belong to one source line. */
function lineKey(file: number, line: number): string {
  return `${file}-${line}`;
}

export function formatPage({ findings, summary, sources, assembly }: Report): string {
  const fileIndexes = new Map(sources.map(({ name }, index) => [name, index]));
  const keyOf = ({ file, line }: Finding): string => lineKey(fileIndexes.get(file) ?? -1, line);
  const kindsByLine = new Map<string, Set<string>>();
  for (const finding of findings.filter(({ outcome }) => outcome === "remains")) {
    kindsByLine.set(
      keyOf(finding),
      (kindsByLine.get(keyOf(finding)) ?? new Set()).add(finding.kind),
    );
  }
  const cards = findings.map((finding) => card(finding, keyOf(finding)));
  const listings = assembly.flatMap((text) => listFunctions(text, sources));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${policyFor(pageStyle)}; script-src ${policyFor(pageScript)}">
<title>gominic explain: ${escape(sources.map(({ name }) => name).join(", "))}</title>
<style>${pageStyle}</style>
<header>
<h1>gominic explain</h1>
<ul>${summary.map((line) => `<li>${escape(line)}`).join("")}</ul>
<p><kbd>n</kbd> <kbd>p</kbd> next and previous finding, <kbd>j</kbd> <kbd>k</kbd> line</p>
</header>
<main>
${pane(
  "Source",
  sources.map((source, index) => sourceBlock(source, index, kindsByLine)),
)}
${pane("Findings", cards.length > 0 ? cards : ["<p>Nothing remains.</p>"])}
${pane("Assembly", listings.map(listingBlock))}
</main>
<script>${pageScript}</script>
</html>
`;
}

function pane(title: string, blocks: string[]): string {
  const id = title.toLowerCase();
  return `<section><h2>${title}</h2><div id="${id}" class="pane" role="region" aria-label="${title}" tabindex="0">\n${blocks.join("\n")}\n</div></section>`;
}

const marks: Record<string, string> = { "bounds-check": "B", allocation: "A", copy: "C" };

function sourceBlock(
  { name, lines }: SourceText,
  file: number,
  kindsByLine: Map<string, Set<string>>,
): string {
  const rows = lines.map((line, index) => {
    const key = lineKey(file, index + 1);
    const badges = [...(kindsByLine.get(key) ?? [])].map(
      (kind) => `<b class="${kind}" title="${kind}">${marks[kind]}</b>`,
    );
    return `<div class="row" data-line="${key}"><span class="marks">${badges.join("")}</span><span class="number">${index + 1}</span><code>${escape(readable(line))}</code></div>`;
  });
  return `<h3>${escape(name)}</h3>\n${rows.join("\n")}`;
}

function card(finding: Finding, key: string): string {
  const { file, line, column, kind, outcome } = finding;
  const where = [`${file}:${line}:${column}`, finding.function, heatOf(finding)]
    .filter(Boolean)
    .join(" · ");
  const rows = rowsOf(finding).map(
    ({ label, text, place }) =>
      `<dt>${label}<dd class="${label}">${escape(text)}${place ? ` <small>${escape(place)}</small>` : ""}`,
  );
  return `<article class="${kind} ${outcome}" data-line="${key}" tabindex="0"><h3>${escape(titleOf(finding))}</h3><small>${escape(where)}</small><dl>${rows.join("")}</dl></article>`;
}

function listingBlock({ name, instructions }: Listing): string {
  const rows = instructions.map(({ text, origin }) => {
    const link = origin ? ` data-line="${lineKey(origin.file, origin.line)}"` : "";
    return `<div class="row"${link}><span class="number">${origin?.line ?? ""}</span><code>${escape(text)}</code></div>`;
  });
  return `<h3>${escape(name)}</h3>\n${rows.join("\n")}`;
}
