/**
 * The report as one self-contained page. Text from the program reaches it only through `escape`,
 * and never inside the script, which is all that the page's policy lets run.
 *
 * A package has too many rows to lay out at once. So one file is shown at a time, and the script
 * makes the rows of a function's assembly from a template when that is chosen.
 */
import { createHash } from "node:crypto";
import { readable } from "../../support/excerpt.js";
import { causesOf, type Cause } from "../causes.js";
import { findingKinds, remains, titleOf, type Finding, type FindingKind } from "../finding.js";
import { groupBy } from "../groups.js";
import { lineKey, type Report, type SourceText } from "../report.js";
import { functionRowsOf, shortNameOf, type FunctionRow } from "./functions.js";
import { listFunctions, type Listing } from "./listing.js";
import { pageScript } from "./page-script.js";
import { HEAT_LEVELS, pageStyle } from "./page-style.js";
import { formatPlace } from "./text.js";
import { briefly, describeValues, heatOf, nameOf, nouns, rowsOfCause, shareOf } from "./wording.js";

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function policyFor(code: string): string {
  return `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
}

function pane(title: string, blocks: string[], heading = title): string {
  const id = title.toLowerCase();
  return `<section><h2>${heading}</h2><div id="${id}" class="pane" role="region" aria-label="${title}" tabindex="0">\n${blocks.join("\n")}\n</div></section>`;
}

const marks: Record<FindingKind, string> = {
  "bounds-check": "B",
  allocation: "A",
  copy: "C",
  fallback: "H",
  "map-growth": "M",
  call: "F",
};

/** How many of the functions that matter most are also listed ahead of the files. */
const FIRST_FUNCTIONS = 6;

export function formatPage(report: Report): string {
  return new Page(report).render();
}

class Page {
  private readonly fileIndexes: Map<string, number>;
  private readonly causes: Cause[];
  private readonly functions: FunctionRow[];
  /** The start that the names of all files have in common. */
  private readonly directory: string;

  constructor(private readonly report: Report) {
    const names = report.sources.map(({ name }) => name);
    this.fileIndexes = new Map(names.map((name, index) => [name, index]));
    this.causes = causesOf(report);
    this.functions = functionRowsOf(report, this.causes);
    let directory = names.length > 1 ? names[0].replace(/[^/]*$/, "") : "";
    while (!names.every((name) => name.startsWith(directory)))
      directory = directory.replace(/[^/]*\/$/, "");
    this.directory = directory;
  }

  render(): string {
    const { summary, sources, assembly, heat } = this.report;
    const packages = [...new Set(sources.map(({ importPath }) => importPath))].join(", ");
    const title = escape(sources.length === 1 ? sources[0].name : packages);
    const listings = assembly.flatMap((text) => listFunctions(text, sources));
    const cards = this.causes.map((cause) => this.card(cause));
    const legend =
      heat.measures.length > 0
        ? ` <small>with shares of ${escape(heat.measures.map(nameOf).join(" and "))}</small>`
        : "";
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${policyFor(pageStyle)}; script-src ${policyFor(pageScript)}">
<title>gominic explain: ${title}</title>
<style>${pageStyle}</style>
<header>
<h1>gominic explain <span>${title}</span></h1>
<ul>${summary.map((line) => `<li>${escape(line)}`).join("")}</ul>
<form id="filters">${this.filters()}</form>
<p><kbd>n</kbd> <kbd>p</kbd> next and previous finding, <kbd>j</kbd> <kbd>k</kbd> line</p>
</header>
<main>
${pane("Contents", this.contents())}
${pane(
  "Source",
  sources.map((source, index) => this.sourceBlock(source, index)),
  `Source${legend}`,
)}
${pane("Findings", [...cards, `<p id="nothing" hidden>${cards.length > 0 ? "Nothing matches." : "Nothing remains."}</p>`], 'Findings <small id="count"></small>')}
${pane("Assembly", [])}
</main>
${listings.map((listing) => this.template(listing)).join("\n")}
<script>${pageScript}</script>
</html>
`;
  }

  /** Elements with the same `data-line` belong to one source line. */
  private lineOf({ file, line }: { file: string; line: number }): string {
    return `${this.fileIndexes.get(file) ?? -1}-${line}`;
  }

  private shorten(text: string): string {
    return escape(this.directory ? text.replaceAll(this.directory, "") : text);
  }

  private filters(): string {
    const box = (name: string, label: string, causes: Cause[], state: string): string =>
      causes.length === 0
        ? ""
        : `<label class="${name}"><input type="checkbox" name="${name}"${state}> ${label} <small>${causes.length}</small></label>`;
    const having = (test: (finding: Finding) => unknown): Cause[] =>
      this.causes.filter(({ members }) => members.some(test));
    return [
      ...findingKinds.map((kind) =>
        box(
          kind,
          nouns[kind][1],
          having((each) => each.kind === kind),
          " checked",
        ),
      ),
      box(
        "has-try",
        "only with a change to try",
        having(({ suggestion }) => suggestion),
        "",
      ),
      box(
        "is-new",
        "only new",
        having(({ baseline }) => baseline === "new"),
        "",
      ),
    ].join("");
  }

  private shares(values: readonly number[] | undefined): string {
    const { measures } = this.report.heat;
    const title = values ? ` title="${escape(describeValues(values, measures))}"` : "";
    return measures
      .map((measure, at) => {
        const value = values?.[at] ?? 0;
        // Each level is three times as hot as the one before, and the last is from 10%.
        const level =
          HEAT_LEVELS + Math.floor(Math.log((10 * value) / measure.total) / Math.log(3));
        return value > 0
          ? `<span class="heat heat${Math.min(Math.max(level, 0), HEAT_LEVELS)}"${title}>${escape(shareOf(value, measure))}</span>`
          : '<span class="heat"></span>';
      })
      .join("");
  }

  /** The files, each with its functions that have findings. Those that matter most come first. */
  private contents(): string[] {
    const { sources } = this.report;
    const byFile = groupBy(this.functions, ({ file }) => file);
    const files = new Set([...byFile.keys(), ...sources.map(({ name }) => name)]);
    const entry = (scope: string, line: string, name: string, shares = ""): string =>
      `<button data-scope="${scope}" data-goto="${line}" title="${name}"><span class="name"><bdi>${name}</bdi></span>${shares}<span class="tally"></span></button>`;
    const functionEntry = (row: FunctionRow): string =>
      entry(
        `function${this.functions.indexOf(row)}`,
        this.lineOf(row),
        escape(shortNameOf(row.name, this.report)),
        row.values && this.shares(row.values),
      );
    const group = (heading: string, rows: FunctionRow[]): string =>
      `<div class="group">${heading}${rows.map(functionEntry).join("")}</div>`;
    const blocks = [...files].flatMap((file) => {
      const index = this.fileIndexes.get(file);
      const heading = entry(`file${index}`, `${index}-1`, this.shorten(file));
      return index === undefined ? [] : group(heading, byFile.get(file) ?? []);
    });
    const first = sources.length > 1 ? this.functions.slice(0, FIRST_FUNCTIONS) : [];
    return [group(entry("all", "", "Everything"), first), ...blocks];
  }

  private sourceBlock({ name, lines }: SourceText, file: number): string {
    const findings = this.report.findings.filter((each) => each.file === name && remains(each));
    const byLine = groupBy(findings, ({ line }) => line);
    const rows = lines.map((text, index) => {
      const line = index + 1;
      const kinds = new Set(byLine.get(line)?.map(({ kind }) => kind));
      const badges = [...kinds].map(
        (kind) => `<b class="${kind}" title="${nouns[kind][0]}">${marks[kind]}</b>`,
      );
      const shares = this.shares(this.report.heat.ofLines.get(lineKey({ file: name, line })));
      return `<div class="row" data-line="${file}-${line}">${shares}<span class="marks">${badges.join("")}</span><span class="number">${line}</span><code>${escape(readable(text))}</code></div>`;
    });
    return `<div class="file" hidden><h3>${this.shorten(name)}</h3>\n${rows.join("\n")}</div>`;
  }

  private card(cause: Cause): string {
    const { finding, members, copies } = cause;
    const where = [
      formatPlace(finding),
      shortNameOf(finding.function, this.report),
      heatOf(finding, this.report.heat.measures),
    ];
    const sites = copies.map(
      (copy) =>
        `<a data-goto="${this.lineOf(copy)}">${this.shorten(`${copy.file}:${copy.line}`)}</a>`,
    );
    const rows = rowsOfCause(cause).map((row) => {
      const { label, text, place = "" } = briefly(row, this.directory);
      return label === "sites"
        ? `<dt>${label}<dd><details><summary>${escape(text)}</summary>${sites.join(" ")}</details>`
        : `<dt>${label}<dd class="${label}">${escape(text)} <small title="${escape(row.place ?? "")}">${escape(place)}</small>`;
    });
    const rowsWithIt = this.functions.flatMap((row, at) => (row.causes.includes(cause) ? at : []));
    const scopes = new Set([
      "all",
      ...rowsWithIt.flatMap((at) => [
        `function${at}`,
        `file${this.fileIndexes.get(this.functions[at].file)}`,
      ]),
      `file${this.fileIndexes.get(finding.file)}`,
    ]);
    const classes = [
      finding.kind,
      finding.outcome,
      finding.suggestion && "has-try",
      members.some(({ baseline }) => baseline === "new") && "is-new",
    ];
    const lines = new Set(members.map((member) => this.lineOf(member)));
    return `<article class="${classes.filter(Boolean).join(" ")}" data-line="${this.lineOf(finding)}" data-lines="${[...lines].join(" ")}" data-scopes="${[...scopes].join(" ")}" tabindex="0"><h3>${escape(titleOf(finding))}</h3><small>${this.shorten(where.filter(Boolean).join(" · "))}</small><dl>${rows.join("")}</dl></article>`;
  }

  /** Each line has a `data-line`, a tab and an instruction. */
  private template({ name, instructions }: Listing): string {
    const keys = instructions.map(({ origin }) => (origin ? `${origin.file}-${origin.line}` : ""));
    const rows = instructions.map(({ text }, at) => `${keys[at]}\t${escape(text)}`);
    const lines = [...new Set(keys)].filter(Boolean).join(" ");
    return `<template data-name="${escape(name.replace(/^[^[]*\//, ""))}" data-lines="${lines}">${rows.join("\n")}</template>`;
  }
}
