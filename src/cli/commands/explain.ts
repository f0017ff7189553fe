/** `gominic explain`. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { attempt, BuildError, UsageError } from "../../driver/failure.js";
import type { LoadedPackage } from "../../driver/load/package.js";
import { copyOutput, refuseSourceName } from "../../driver/output.js";
import { parseBaseline, type Saved } from "../../explain/baseline.js";
import { decidedKinds, remains, type Finding } from "../../explain/finding.js";
import { readCounts } from "../../explain/order.js";
import { formatJson } from "../../explain/output/json.js";
import { formatOverview } from "../../explain/output/overview.js";
import { formatPage } from "../../explain/output/page.js";
import { formatSarif } from "../../explain/output/sarif.js";
import { formatText } from "../../explain/output/text.js";
import { PackageExplainer, type Request } from "../../explain/package.js";
import type { Report } from "../../explain/report.js";
import { assembleReport, type Explained } from "../../explain/assemble.js";
import { GoFlag, isOn } from "../go-flags.js";
import { addBuildFlags, type BuildOptions, type Context, Session } from "../session.js";
import { colours, print, printError, showProgress, stdoutIsTerminal } from "../terminal.js";
import {
  checkProfileOptions,
  readProfiles,
  recordProfiles,
  type ProfileOptions,
} from "./explain-profiles.js";

type ExplainOptions = BuildOptions &
  ProfileOptions & { d?: string[] } & {
    [
      name in "func" | "all" | "top" | "json" | "sarif" | "deny" | "baseline" | "counts" | "html"
    ]?: string;
  };

/** Name, value, description. */
const FLAGS: [string, string | undefined, string][] = [
  ["func", "NAME", "only this function or method, with its closures"],
  ["all", undefined, "also what was removed or hoisted, and why"],
  ["top", "N", "the overview that a terminal gets, with N findings; or all"],
  ["profile", "FILE", "order by the costs in a CPU or heap profile; may be repeated"],
  ["sample_index", "TYPE", "what to count in a heap profile, such as alloc_objects"],
  ["bench", "REGEXP", "order by profiles of the matching benchmarks"],
  ["benchtime", "DURATION|Nx", "how long each of those runs"],
  ["counts", "FILE", "order by the output of a -d=countchecks run"],
  ["deny", "KINDS", `exit with 1 if any remains: ${decidedKinds.join(", ")}`],
  ["baseline", "FILE", "show and deny only what is new since this -json report"],
  ["json", undefined, "print the findings as JSON"],
  ["sarif", undefined, "print them in SARIF 2.1.0; -sarif=FILE writes that to a file"],
  ["html", "FILE", "write a page with source, findings and assembly"],
];

const EXAMPLES = `
Examples:
  gominic explain main.go
  gominic explain --bench . ./codec
  gominic explain --func Decoder.next --all ./codec
  gominic explain --baseline main.json --deny bounds-check,allocation ./...
  gominic explain --profile cpu.out --html report.html ./...`;

function parseKinds(list: string | undefined): string[] {
  const kinds = list?.split(",") ?? [];
  const unknown = kinds.find((kind) => !decidedKinds.some((known) => known === kind));
  if (unknown === undefined) return kinds;
  throw new UsageError(
    `invalid value "${unknown}" for -deny: the kinds are ${decidedKinds.join(", ")}`,
  );
}

/** Where the report goes. */
interface Outputs {
  readonly format: "text" | "json" | "sarif";
  readonly top?: number;
  readonly html?: string;
  readonly sarif?: string;
}

function parseOutputs({ json, sarif, html, top }: ExplainOptions): Outputs {
  const sarifFile = /^([01tf]|true|false)$/i.test(sarif ?? "0") ? undefined : sarif;
  const printsSarif = isOn(sarif) && sarifFile === undefined;
  if (printsSarif && isOn(json))
    throw new UsageError("-json and -sarif cannot both be printed; use -sarif=FILE");
  if (sarifFile === "") throw new UsageError("-sarif= needs the name of a file");
  for (const path of [html, sarifFile]) refuseSourceName(path ?? "");
  const format = printsSarif ? "sarif" : isOn(json) ? "json" : "text";
  if (top === undefined) return { format, html, sarif: sarifFile };
  if (!/^(all|[1-9]\d*)$/.test(top))
    throw new UsageError(`invalid value "${top}" for -top: it takes a positive number, or all`);
  if (format !== "text") throw new UsageError(`-top is for text; -${format} is always complete`);
  return { format, html, sarif: sarifFile, top: top === "all" ? Infinity : Number(top) };
}

/** As an editor or a shell on any system may have saved it. */
function readText(path: string): string {
  const bytes = attempt(`cannot read ${path}`, () => readFileSync(path));
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8");
}

function loadCounts(path: string): Map<string, number> {
  const counts = readCounts(readText(path));
  if (counts.size > 0) return counts;
  throw new BuildError(
    `${path} has no counts; it should be the output of a program built with -d=countchecks`,
  );
}

function loadBaseline(path: string): Saved[] {
  const saved = parseBaseline(readText(path));
  if (typeof saved !== "string") return saved;
  throw new BuildError(`${path} is not a report of gominic explain -json: ${saved}`);
}

async function explainPackages(
  session: Session,
  packages: LoadedPackage[],
  request: Request,
): Promise<Explained[]> {
  const all: Explained[] = [];
  for (const pkg of packages) {
    const explainer = new PackageExplainer(pkg, request);
    if (!explainer.isConcerned) continue;
    const job = await session.builder.jobFor(pkg);
    showProgress(`explaining ${pkg.importPath}`);
    all.push({ pkg, ...explainer.explain(job, session.builder.cache) });
  }
  if (request.func === undefined || all.some(({ functions }) => functions.length > 0)) return all;
  // An error in the source is the better answer, and may be what hides the function.
  if (!request.isWhole) return explainPackages(session, packages, { ...request, isWhole: true });
  // Otherwise a renamed function would pass --deny for ever.
  throw new UsageError(`no function named ${request.func} is compiled in these packages`);
}

async function makeReport(
  session: Session,
  operands: string[],
  options: ExplainOptions,
): Promise<Report> {
  const { func, html } = options;
  const counts = options.counts === undefined ? undefined : loadCounts(options.counts);
  const baseline = options.baseline === undefined ? undefined : loadBaseline(options.baseline);
  const profiles = await readProfiles(options);
  const packages = session.load(session.newLoader(), operands);
  // A debugging setting is there to watch the analysis.
  const isAfresh = isOn(options.a) || options.d !== undefined;
  const explained = await explainPackages(session, packages, {
    func,
    wantsAssembly: html !== undefined,
    isAfresh,
  });
  profiles.push(...(await recordProfiles(session, operands, packages, options)));
  const showsRemoved = isOn(options.all);
  const report = assembleReport(explained, { func, showsRemoved, counts, baseline, profiles });
  if (profiles.length > 0 && report.heat.ofLines.size === 0)
    printError("gominic: warning: the profile has no samples in these packages\n");
  return report;
}

function writeFile(session: Session, path: string, contents: string): Promise<void> {
  return session.builder.cache.withScratch((scratch) => {
    const pending = join(scratch, "report");
    writeFileSync(pending, contents);
    return Promise.resolve(copyOutput(pending, path));
  });
}

function textOf(
  report: Report,
  { top, html, sarif }: Outputs,
  options: ExplainOptions,
  isDenied: (finding: Finding) => boolean,
): string {
  const isWritten = top === undefined && (html ?? sarif) !== undefined;
  const isNews = (finding: Finding): boolean =>
    options.baseline === undefined || finding.baseline === "new" || !remains(finding);
  const findings = isWritten ? [] : report.findings.filter(isNews);
  if (top === undefined && !stdoutIsTerminal())
    return formatText({ ...report, findings }, colours(1));
  const isNarrowed = options.func !== undefined || isOn(options.all);
  const extent = { top: top ?? (isNarrowed ? Infinity : undefined), isDenied };
  return formatOverview({ ...report, findings }, extent, colours(1));
}

async function explain(
  context: Context,
  operands: string[],
  options: ExplainOptions,
): Promise<void> {
  const denied = parseKinds(options.deny);
  const outputs = parseOutputs(options);
  checkProfileOptions(options);
  const session = new Session(context, { ...options, d: [...(options.d ?? []), "explain"] }, true);
  const report = await makeReport(session, operands, options);
  const isDenied = (finding: Finding): boolean =>
    remains(finding) && denied.includes(finding.kind) && finding.baseline !== "unchanged";
  const { format, html, sarif } = outputs;
  if (html !== undefined) await writeFile(session, html, formatPage(report));
  if (sarif !== undefined) await writeFile(session, sarif, formatSarif(report, isDenied));
  if (format === "json") print(formatJson(report));
  else if (format === "sarif") print(formatSarif(report, isDenied));
  else print(textOf(report, outputs, options, isDenied));

  const count = report.findings.filter(isDenied).length;
  if (count === 0) return;
  const [one, many] = options.baseline ? ["is new", "are new"] : ["remains", "remain"];
  printError(
    `gominic: -deny ${options.deny}: ${count} ${count === 1 ? `finding ${one}` : `findings ${many}`}\n`,
  );
  context.status = 1;
}

export function addExplainCommand(program: Command, context: Context): void {
  const command = program
    .command("explain")
    .description("say why each bounds check, allocation and copy remains")
    .argument("[files or packages...]", "., ./pkg, ./... or an import path")
    .addHelpText("after", EXAMPLES);
  for (const flag of FLAGS.map((each) => new GoFlag(...each)))
    command.addOption(flag.flagName === "profile" ? flag.repeatable() : flag);
  addBuildFlags(command).action((operands: string[], options: ExplainOptions) =>
    explain(context, operands, options),
  );
}
