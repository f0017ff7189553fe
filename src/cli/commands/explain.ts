/** `gominic explain`. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { attempt, BuildError, SourceErrors, UsageError } from "../../driver/failure.js";
import type { LoadedPackage } from "../../driver/load/package.js";
import { copyOutput, refuseSourceName } from "../../driver/output.js";
import { findingKinds, placeOf, type Explanation, type Finding } from "../../explain/finding.js";
import { formatPage } from "../../explain/page.js";
import type { Report, SourceText } from "../../explain/report.js";
import { inReportOrder, namesFunction, readCounts, withCounts } from "../../explain/selection.js";
import { formatJson, formatText } from "../../explain/text.js";
import { applyEdits, verifySuggestions, type Trial } from "../../explain/trial.js";
import { summaryOf } from "../../explain/wording.js";
import { GoFlag, isOn } from "../go-flags.js";
import { addBuildFlags, type BuildOptions, type Context, Session } from "../session.js";
import { colours, print, printError } from "../terminal.js";

type ExplainOptions = BuildOptions & {
  d?: string[];
  func?: string;
  all?: string;
  json?: string;
  deny?: string;
  counts?: string;
  html?: string;
};

const EXAMPLES = `
Examples:
  gominic explain main.go
  gominic explain --func Decoder.next --all ./codec
  gominic explain --func hash --deny bounds-check,allocation .
  gominic explain --html report.html ./...`;

function parseKinds(list: string | undefined): string[] {
  const kinds = list?.split(",") ?? [];
  const unknown = kinds.find((kind) => !findingKinds.some((known) => known === kind));
  if (unknown === undefined) return kinds;
  throw new UsageError(
    `invalid value "${unknown}" for -deny: the kinds are ${findingKinds.join(", ")}`,
  );
}

function loadCounts(path: string): Map<string, number> {
  const counts = readCounts(attempt(`cannot read ${path}`, () => readFileSync(path, "utf8")));
  if (counts.size > 0) return counts;
  throw new BuildError(
    `${path} has no counts; it should be the output of a program built with -d=countchecks`,
  );
}

async function explainPackage(
  session: Session,
  pkg: LoadedPackage,
): Promise<Explanation & { assembly: string }> {
  session.roots.add(pkg);
  const { explanation, assembly } = await session.builder.compileOnly(pkg);
  return { functions: [], findings: [], ...explanation, assembly };
}

function trialOf(session: Session, pkg: LoadedPackage): Trial {
  return async (edits) => {
    const sources = pkg.sources.map((source) => ({
      ...source,
      bytes: applyEdits(source.bytes, edits.get(source.file.name) ?? []),
    }));
    try {
      return await explainPackage(session, { ...pkg, sources });
    } catch (error) {
      if (!(error instanceof SourceErrors)) throw error;
      return { errors: error.diagnostics.map(({ position }) => placeOf(position)) };
    }
  };
}

function sourcesOf(packages: LoadedPackage[]): SourceText[] {
  return packages.flatMap(({ sources }) =>
    sources.map(({ file, bytes }) => ({
      ...file,
      lines: bytes.toString("latin1").replace(/\n$/, "").split("\n"),
    })),
  );
}

async function makeReport(
  session: Session,
  operands: string[],
  options: ExplainOptions,
): Promise<Report> {
  const counts = options.counts === undefined ? undefined : loadCounts(options.counts);
  const packages = session.load(session.newLoader(), operands);
  const isWanted = (name: string): boolean =>
    options.func === undefined || namesFunction(options.func, name);
  let findings: Finding[] = [];
  let hasFunction = false;
  const assembly: string[] = [];
  for (const pkg of packages) {
    const explained = await explainPackage(session, pkg);
    const wanted = explained.findings.filter((finding) => isWanted(finding.function));
    findings = findings.concat(await verifySuggestions(wanted, trialOf(session, pkg)));
    hasFunction ||= explained.functions.some(isWanted);
    assembly.push(explained.assembly);
  }
  // Otherwise a renamed function would pass --deny for ever.
  if (options.func !== undefined && !hasFunction)
    throw new UsageError(`no function named ${options.func} is compiled in these packages`);
  const shown = findings.filter(({ outcome }) => outcome === "remains" || isOn(options.all));
  return {
    findings: inReportOrder(counts ? withCounts(shown, counts) : shown),
    summary: summaryOf(findings),
    sources: sourcesOf(packages),
    assembly,
  };
}

async function explain(
  context: Context,
  operands: string[],
  options: ExplainOptions,
): Promise<void> {
  const { html } = options;
  const denied = parseKinds(options.deny);
  if (html !== undefined) refuseSourceName(html);
  const session = new Session(context, { ...options, d: [...(options.d ?? []), "explain"] }, true);
  const report = await makeReport(session, operands, options);
  if (html !== undefined) {
    await session.builder.cache.withScratch(async (scratch) => {
      const page = join(scratch, "page.html");
      writeFileSync(page, formatPage(report));
      copyOutput(page, html);
    });
  }
  if (isOn(options.json)) print(formatJson(report));
  else print(formatText(html === undefined ? report : { ...report, findings: [] }, colours(1)));
  const count = report.findings.filter(
    ({ kind, outcome }) => outcome === "remains" && denied.includes(kind),
  ).length;
  if (count === 0) return;
  printError(
    `gominic: -deny ${options.deny}: ${count} ${count === 1 ? "finding remains" : "findings remain"}\n`,
  );
  context.status = 1;
}

export function addExplainCommand(program: Command, context: Context): void {
  const command = program
    .command("explain")
    .description("say why each bounds check, allocation and copy remains")
    .argument("[files or packages...]", "., ./pkg, ./... or an import path")
    .addOption(new GoFlag("func", "NAME", "only this function or method, with its closures"))
    .addOption(new GoFlag("all", undefined, "also what was removed or hoisted, and why"))
    .addOption(new GoFlag("json", undefined, "print the findings as JSON"))
    .addOption(
      new GoFlag("deny", "KINDS", `exit with 1 if any remains: ${findingKinds.join(", ")}`),
    )
    .addOption(new GoFlag("counts", "FILE", "order by the output of a -d=countchecks run"))
    .addOption(new GoFlag("html", "FILE", "write a page with source, findings and assembly"))
    .addHelpText("after", EXAMPLES);
  addBuildFlags(command).action((operands: string[], options: ExplainOptions) =>
    explain(context, operands, options),
  );
}
