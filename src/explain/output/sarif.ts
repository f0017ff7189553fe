/** The report in SARIF 2.1.0, for editors and code review. */
import { createHash } from "node:crypto";
import { isAbsolute, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { decodeUtf8 } from "../../support/bytes.js";
import { identityOf } from "../baseline.js";
import {
  findingKinds,
  remains,
  titleOf,
  type Finding,
  type FindingKind,
  type Place,
  type Suggestion,
} from "../finding.js";
import { groupBy } from "../groups.js";
import type { Report, SourceText } from "../report.js";
import { costsOf } from "./json.js";
import { heatOf, rowsOf } from "./wording.js";

const SCHEMA =
  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT = "SRCROOT";

const descriptions: Record<FindingKind, string> = {
  "bounds-check": "A bounds check that runs each time its expression does",
  allocation: "An allocation on the heap",
  copy: "A conversion between a string and a slice that copies",
  fallback: "Memory that is in the frame while it fits, and on the heap beyond that",
  "map-growth": "A map that grows as it is filled",
  call: "A call into another package that allocates",
};

function artifactOf(file: string): object {
  const local = relative(process.cwd(), resolve(file));
  if (local.startsWith("../") || isAbsolute(local)) return { uri: pathToFileURL(file).href };
  return { uri: local.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}

/** SARIF reads brackets as links, and braces as placeholders. */
function message(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](") };
}

/** SARIF's columns count UTF-16 units, and no byte order mark. */
function columnAfter(bytes: string): number {
  return decodeUtf8(bytes).replace(/^\ufeff/, "").length + 1;
}

class Writer {
  private readonly sources: Map<string, SourceText>;
  private readonly occurrences = new Map<Finding, number>();

  constructor(
    private readonly report: Report,
    private readonly isDenied: (finding: Finding) => boolean,
  ) {
    this.sources = new Map(report.sources.map((source) => [source.name, source]));
    const byPlace = report.findings.toSorted((a, b) => a.line - b.line || a.column - b.column);
    for (const alike of groupBy(byPlace, identityOf).values())
      alike.forEach((finding, at) => this.occurrences.set(finding, at + 1));
  }

  result(finding: Finding): object {
    const { kind, details, suggestion, baseline } = finding;
    const { measures } = this.report.heat;
    const heat = heatOf(finding, measures);
    const rows = rowsOf(finding).filter(({ label }) => label !== "flow" && label !== "known");
    const lines = rows.map(({ label, text }) => `${label}: ${text}`);
    const digest = createHash("sha256").update(identityOf(finding)).digest("hex").slice(0, 16);
    const level = this.isDenied(finding) ? "error" : suggestion ? "warning" : "note";
    return {
      ruleId: kind,
      ruleIndex: findingKinds.indexOf(kind),
      ...(remains(finding) ? { level } : { kind: "pass", level: "none" }),
      message: message([`${titleOf(finding)}${heat && ` (${heat})`}`, ...lines].join("\n")),
      locations: [
        {
          physicalLocation: this.location(finding),
          logicalLocations: [{ fullyQualifiedName: finding.function, kind: "function" }],
        },
      ],
      relatedLocations: details.flatMap(({ label, text, place }, id) =>
        place
          ? { id, physicalLocation: this.location(place), message: message(`${label}: ${text}`) }
          : [],
      ),
      partialFingerprints: { "finding/v1": `${digest}:${this.occurrences.get(finding)}` },
      baselineState: baseline,
      fixes: suggestion && [this.fix(suggestion)],
      properties: { loopDepth: finding.loopDepth, costs: costsOf(finding, measures) },
    };
  }

  private location({ file, line, column }: Place): object {
    const text = this.sources.get(file)?.lines[line - 1];
    const startColumn =
      text !== undefined && column > 0 ? columnAfter(text.slice(0, column - 1)) : undefined;
    return { artifactLocation: artifactOf(file), region: { startLine: line, startColumn } };
  }

  private fix({ text, changes, edits }: Suggestion): object {
    const artifactChanges = [...groupBy(edits, ({ file }) => file)].map(([file, inFile]) => ({
      artifactLocation: artifactOf(file),
      // From the end backwards, so that it does not matter whether a reader allows for earlier ones.
      replacements: inFile
        .toSorted((a, b) => b.start - a.start || b.end - a.end)
        .map(({ start, end, text: inserted }) => {
          const [[startLine, startColumn], [endLine, endColumn]] = [start, end].map((offset) =>
            this.pointAt(file, offset),
          );
          return {
            deletedRegion: { startLine, startColumn, endLine, endColumn },
            insertedContent: { text: inserted },
          };
        }),
    }));
    return { description: message(changes ? `${text} (${changes})` : text), artifactChanges };
  }

  private pointAt(file: string, offset: number): [line: number, column: number] {
    const lines = this.sources.get(file)?.lines ?? [];
    let [at, left] = [0, offset];
    for (; at < lines.length && left > lines[at].length; at++) left -= lines[at].length + 1;
    return [at + 1, columnAfter(lines.at(at)?.slice(0, left) ?? "")];
  }
}

export function formatSarif(report: Report, isDenied: (finding: Finding) => boolean): string {
  const writer = new Writer(report, isDenied);
  const rules = findingKinds.map((id) => ({
    id,
    shortDescription: { text: descriptions[id] },
    defaultConfiguration: { level: "note" },
    properties: { tags: ["performance"] },
  }));
  const run = {
    tool: { driver: { name: "gominic explain", rules } },
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(`${process.cwd()}/`).href } },
    columnKind: "utf16CodeUnits",
    results: report.findings.map((finding) => writer.result(finding)),
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}
