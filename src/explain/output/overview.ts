/** The report for a terminal: what matters most, and how to see the rest. */
import { dirname } from "node:path";
import type { ChalkInstance } from "chalk";
import { causesOf, type Cause } from "../causes.js";
import { titleOf, type Finding } from "../finding.js";
import type { Report } from "../report.js";
import { countOf, functionRowsOf, shortNameOf, type FunctionRow } from "./functions.js";
import { formatFinding, formatPlace, formatRow } from "./text.js";
import {
  briefly,
  counted,
  heatOf,
  nameOf,
  rowsOf,
  rowsOfCause,
  shareOf,
  type Row,
} from "./wording.js";

export interface Extent {
  /** How many causes to show in full. */
  readonly top?: number;
  /** These come first. */
  readonly isDenied: (finding: Finding) => boolean;
}

const USUAL_TOP = 3;
/** Up to this many are all shown, since a table and hints would take as much room. */
const FEW = 6;
const USUAL_FUNCTIONS = 8;
const MOST_FLOWS = 2;

export function formatOverview(report: Report, extent: Extent, style: ChalkInstance): string {
  const isDenied = ({ members }: Cause): number => Number(members.some(extent.isDenied));
  const causes = causesOf(report).sort((a, b) => isDenied(b) - isDenied(a));
  const top = extent.top ?? (causes.length > FEW ? USUAL_TOP : FEW);
  const [shown, rest] = [causes.slice(0, top), causes.slice(top)];
  const isCut = rest.length > 0;
  const brief = abbreviator(report);
  const blocks = shown.map((cause) => {
    const rows = isCut ? withFewerSteps(rowsOfCause(cause)) : rowsOfCause(cause);
    return formatFinding(cause.finding, rows.map(brief), report, style);
  });
  if (!isCut) return `${[...blocks, report.summary.join("\n")].join("\n\n")}\n`;

  const functions = functionRowsOf(report, causes).slice(0, Math.max(USUAL_FUNCTIONS, top));
  const sections = [
    formatTable(functions, report, style),
    ...blocks,
    formatChanges(shown, rest, report, style),
    report.summary.join("\n"),
    style.dim(hintsFor(report, causes, top, functions).join("\n")),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

/** The first line of a finding has already given the directory of its package. */
function abbreviator({ sources }: Report): (row: Row) => Row {
  const directories = new Set(sources.map(({ name }) => `${dirname(name)}/`));
  const [own] = directories.size === 1 ? directories : [];
  return (row) => briefly(row, own === undefined || own === "./" ? "" : own);
}

/** The last step of a flow is already the reason, and the first ones are seldom news. */
function withFewerSteps(rows: Row[]): Row[] {
  const reasons = rows.filter(({ label }) => label === "because").map(({ text }) => text);
  const flows = rows.filter(
    ({ label, text }) => label === "flow" && !reasons.some((reason) => reason.endsWith(text)),
  );
  const kept = flows.slice(-MOST_FLOWS);
  return rows.filter((row) => row.label !== "flow" || kept.includes(row));
}

function formatTable(rows: FunctionRow[], report: Report, style: ChalkInstance): string {
  if (rows.length < 2) return "";
  const { measures } = report.heat;
  const cell = (count: number): string => (count > 0 ? String(count) : "-");
  const all = [
    [...measures.map(nameOf), "checks", "allocations", "copies", "to try"],
    ...rows.map((row) => [
      ...measures.map((measure, at) => (row.values?.[at] ? shareOf(row.values[at], measure) : "-")),
      cell(countOf(row, "bounds-check")),
      cell(countOf(row, "allocation", "fallback", "map-growth", "call")),
      cell(countOf(row, "copy")),
      cell(new Set(row.causes.flatMap((cause) => suggestionsIn(cause, row))).size),
    ]),
  ];
  const isUsed = (column: number): boolean => all.slice(1).some((cells) => cells[column] !== "-");
  const numbers = all.map((cells) => cells.filter((_, column) => isUsed(column)));
  const names = ["function", ...rows.map(({ name }) => shortNameOf(name, report))];
  const widthOf = (texts: string[]): number => Math.max(...texts.map(({ length }) => length));
  const widths = numbers[0].map((_, column) => widthOf(numbers.map((cells) => cells[column])));
  const brief = abbreviator(report);
  const lines = numbers.map((cells, at) => {
    const text = cells.map((each, column) => each.padStart(widths[column])).join("  ");
    if (at === 0) return style.bold(`${text}  ${names[0]}`);
    const { file, line } = rows[at - 1];
    const { place } = brief({ label: "", text: "", place: `${file}:${line}` });
    return `${text}  ${names[at].padEnd(widthOf(names))}  ${style.dim(place)}`;
  });
  return lines.join("\n");
}

function suggestionsIn({ members }: Cause, { name }: FunctionRow): unknown[] {
  return members.flatMap((member) => (member.function === name ? (member.suggestion ?? []) : []));
}

/** The first changes that the findings in full do not show. */
function formatChanges(
  shown: Cause[],
  rest: Cause[],
  report: Report,
  style: ChalkInstance,
): string {
  const { measures } = report.heat;
  const seen = new Set(shown.map(({ finding }) => finding.suggestion));
  const all = rest
    .flatMap(({ finding, members }) => (finding.suggestion ? [finding, ...members] : []))
    .filter(({ suggestion }) => suggestion && !seen.has(suggestion) && seen.add(suggestion));
  // A profile has said that the others do not matter.
  const worthwhile = measures.length > 0 ? all.filter(({ cost }) => cost) : all;
  const listed = worthwhile.slice(0, shown.length);
  if (listed.length === 0)
    return all.length === 0
      ? ""
      : `Not shown: ${counted(all.length, "change")} to try in code that the profile finds no cost in.`;
  const lines = listed.flatMap((finding) => {
    const heat = heatOf(finding, measures);
    const rows = rowsOf({ ...finding, details: [] }).map((row) => formatRow(row, style));
    return [
      `${formatPlace(finding)}: ${titleOf(finding)}${heat && style.dim(` (${heat})`)}`,
      ...rows,
    ];
  });
  const count = listed.length < all.length ? ` (${listed.length} of ${all.length})` : "";
  return [style.bold(`Changes to try further down${count}:`), ...lines].join("\n");
}

function hintsFor(report: Report, causes: Cause[], top: number, rows: FunctionRow[]): string[] {
  const isGuess = report.heat.measures.length === 0 && causes[0].finding.count === undefined;
  const name = rows.length > 1 ? `--func ${shortNameOf(rows[0].name, report)}, ` : "";
  return [
    `Shown: ${top} of ${counted(causes.length, "cause")}. For more, add ${name}--top ${Math.max(20, 2 * top)} or --html report.html, or pipe to less.`,
    ...(isGuess
      ? [
          "The order is a guess from loops. To rank by measured cost, add --bench . or --profile FILE.",
        ]
      : []),
  ];
}
