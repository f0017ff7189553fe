/** The report as text for people, and as JSON for programs. */
import type { ChalkInstance } from "chalk";
import { excerptOf } from "../support/excerpt.js";
import { titleOf, type Finding } from "./finding.js";
import type { Report } from "./report.js";
import { heatOf, rowsOf, type Row } from "./wording.js";

const indent = "    ";
const labelWidth = "missing: ".length;

export function formatText({ findings, summary, sources }: Report, style: ChalkInstance): string {
  const linesByFile = new Map(sources.map(({ name, lines }) => [name, lines]));
  const blocks = findings.map((finding) =>
    formatFinding(finding, linesByFile.get(finding.file)?.[finding.line - 1], style),
  );
  return `${[...blocks, summary.join("\n")].join("\n\n")}\n`;
}

function formatFinding(
  finding: Finding,
  sourceLine: string | undefined,
  style: ChalkInstance,
): string {
  const { file, line, column, outcome } = finding;
  const title = (outcome === "remains" ? style.yellow : style.green)(titleOf(finding));
  const heat = heatOf(finding);
  const lines = [
    `${style.bold(`${file}:${line}:${column}:`)} ${title}${heat && style.dim(` (${heat})`)}`,
  ];
  if (sourceLine !== undefined && column > 0) {
    const { text, padding } = excerptOf(sourceLine, column);
    const margin = text.length - text.trimStart().length;
    lines.push(
      `${indent}| ${text.trimStart()}`,
      `${indent}| ${padding.slice(margin)}${style.green.bold("^")}`,
    );
  }
  return [...lines, ...rowsOf(finding).map((row) => formatRow(row, style))].join("\n");
}

function formatRow({ label, text, place }: Row, style: ChalkInstance): string {
  const colour = label === "try" ? style.green : style.cyan;
  return `${indent}${colour(`${label}:`.padEnd(labelWidth))}${text}${place ? style.dim(`    (${place})`) : ""}`;
}

export function formatJson({ findings }: Report): string {
  const entries = findings.map(({ suggestion, details, ...finding }) => ({
    ...finding,
    // Version 1 of the format has it only among the details.
    inlinedCallee: undefined,
    details: details.map(({ label, text, place }) => ({ label, text, ...place })),
    suggestion: suggestion?.text,
  }));
  return `${JSON.stringify({ findings: entries }, undefined, 2)}\n`;
}
