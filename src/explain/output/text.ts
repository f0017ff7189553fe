/** The complete report as text. */
import type { ChalkInstance } from "chalk";
import { excerptOf } from "../../support/excerpt.js";
import { remains, titleOf, type Finding, type Place } from "../finding.js";
import { sourceLineOf, type Report } from "../report.js";
import { heatOf, rowsOf, type Row } from "./wording.js";

const indent = "    ";
const labelWidth = "missing: ".length;

export function formatText(report: Report, style: ChalkInstance): string {
  const blocks = report.findings.map((finding) =>
    formatFinding(finding, rowsOf(finding), report, style),
  );
  return `${[...blocks, report.summary.join("\n")].join("\n\n")}\n`;
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}${column > 0 ? `:${column}` : ""}`;
}

export function formatFinding(
  finding: Finding,
  rows: readonly Row[],
  { sources, heat }: Report,
  style: ChalkInstance,
): string {
  const title = (remains(finding) ? style.yellow : style.green)(titleOf(finding));
  const hotness = heatOf(finding, heat.measures);
  const lines = [
    `${style.bold(`${formatPlace(finding)}:`)} ${title}${hotness && style.dim(` (${hotness})`)}`,
  ];
  const sourceLine = sourceLineOf(sources, finding);
  if (sourceLine !== undefined) {
    const { text, padding } = excerptOf(sourceLine, Math.max(finding.column, 1));
    const margin = text.length - text.trimStart().length;
    lines.push(`${indent}| ${text.trimStart()}`);
    if (finding.column > 0)
      lines.push(`${indent}| ${padding.slice(margin)}${style.green.bold("^")}`);
  }
  return [...lines, ...rows.map((row) => formatRow(row, style))].join("\n");
}

export function formatRow({ label, text, place }: Row, style: ChalkInstance): string {
  const colour = label === "try" ? style.green : label === "changes" ? style.red : style.cyan;
  return `${indent}${colour(`${label}:`.padEnd(labelWidth))}${text}${place ? style.dim(`    (${place})`) : ""}`;
}
