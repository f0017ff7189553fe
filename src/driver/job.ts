/** Compiles one package. A job and its result are plain data, so another thread can run it. */
import { readFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { AssemblySources } from "../assembler/package.js";
import { CompileError, type Diagnostic, withContext } from "../support/diagnostic.js";
import type { CompileOptions } from "../support/options.js";
import { reportedPosition, type SourceFile } from "../support/position.js";
import { timed } from "../support/timing.js";
import type { File } from "../syntax/ast.js";
import { parseFile } from "../syntax/parse.js";
import { checkPackage } from "../types/check.js";
import type { PlacesUsed } from "../types/export/format.js";
import { Importer } from "../types/export/read.js";
import { writeExportData } from "../types/export/write.js";
import type { CheckedPackage, Package, Type } from "../types/model.js";
import { translateAssembly } from "./assembly.js";
import { type Embedding, initializeEmbedded } from "./embed.js";
import { attempt, SourceErrors } from "./failure.js";
import { displayPath, isFile } from "./paths.js";
import { type CompiledPackage, compilePackage, type PackageOutput } from "./pipeline.js";
import { linkToHooks, redirectPrivateNames } from "./private-names.js";
import { overrideStrings } from "./string-overrides.js";

export interface Job {
  path: string;
  isEmbedded: boolean;
  /** Part of the Go installation. */
  isInstalled: boolean;
  goMinorVersion?: number;
  releaseMinorVersion?: number;
  allowsForeignFunctions: boolean;
  sources: { file: SourceFile; bytes: Uint8Array }[];
  assembly?: AssemblySources;
  /** By the path as written: the package's real path, or why it cannot be imported. */
  imports: Map<string, { path: string } | string>;
  /** The export data of every direct and indirect dependency. */
  exportFiles: Map<string, string>;
  /** The directory lib/, which the paths of built-in files start from. */
  library?: string;
  options: CompileOptions;
  embedding: Embedding;
  /** Values for string variables, from `-ldflags=-X`. */
  strings: Map<string, string>;
}

export interface Exported {
  /** Empty for a program, which nothing can import. */
  readonly exportData: Uint8Array;
  /** Complete, since the stages that remain do not look at imported declarations. */
  readonly placesUsed: PlacesUsed;
}

/** Gets the larger results of a job as they come, in this order. */
export interface JobOutput {
  exports(exported: Exported): void;
  assembly(piece: string): void;
}

export type JobResult = CompiledPackage | { errors: Diagnostic[] };

export interface Compiled extends CompiledPackage {
  assembly: string;
}

export function succeeded<Result extends object>(
  result: Result | { errors: Diagnostic[] },
): Result {
  if ("errors" in result) throw new SourceErrors(result.errors);
  return result;
}

export function sourceSize({ sources }: Pick<Job, "sources">): number {
  return sources.reduce((size, { bytes }) => size + bytes.length, 0);
}

let compiledBytes = 0;

/** How much source this thread has turned into code, which tells the launcher what is worth caching. */
export function compiledSourceSize(): number {
  return compiledBytes;
}

/** Sorts by file, in the job's order, and by place, and drops repeats. */
function inPrintingOrder(diagnostics: Diagnostic[], { sources }: Job): Diagnostic[] {
  const ranks = new Map(sources.map(({ file }, rank) => [file.name, rank]));
  const rankOf = ({ name }: SourceFile): number =>
    ranks.get(name) ?? ranks.set(name, ranks.size).size - 1;
  const sorted = diagnostics
    .map((diagnostic) => ({ ...diagnostic, position: reportedPosition(diagnostic.position) }))
    .sort(
      ({ position: a }, { position: b }) =>
        rankOf(a.file) - rankOf(b.file) || a.line - b.line || a.column - b.column,
    );
  const keyOf = ({ position: { file, line, column }, message }: Diagnostic): string =>
    `${file.name}:${line}:${column}:${message}`;
  return [...new Map(sorted.map((diagnostic) => [keyOf(diagnostic), diagnostic])).values()];
}

function importerFor({ exportFiles, library }: Job): Importer {
  const read = (path: string): Buffer =>
    attempt(`cannot read package ${path} from the build cache`, () =>
      readFileSync(exportFiles.get(path) ?? ""),
    );
  const located = (path: string): string =>
    library && !isAbsolute(path) && isFile(join(library, path)) ? join(library, path) : path;
  return new Importer(read, (path) => displayPath(located(path)));
}

function phasesOf({ path }: Job): <Result>(name: string, work: () => Result) => Result {
  return (name, work) => timed(name, () => withContext(`package ${path}, ${name}`, work));
}

/** A job after the front end. */
export interface CheckedJob {
  readonly checked: CheckedPackage;
  readonly importer: Importer;
  /** Gives any direct or indirect dependency. */
  readonly packageAt: (path: string) => Package | undefined;
}

function runFrontEnd(job: Job): CheckedJob | { errors: Diagnostic[] } {
  const { path, isEmbedded, goMinorVersion, allowsForeignFunctions } = job;
  const { experiments } = job.options;
  const phase = phasesOf(job);
  const parse = (): ReturnType<typeof parseFile>[] =>
    job.sources.map(({ file, bytes }) => parseFile(file, bytes, experiments));
  const parsed = phase("parse", parse);
  const syntaxErrors = parsed.flatMap(({ errors }) => errors);
  if (!parsed.every(({ isCheckable }) => isCheckable)) return { errors: syntaxErrors };
  const files = parsed.map(({ file }) => file);

  const importer = importerFor(job);
  const check = (syntax: File[]): ReturnType<typeof checkPackage> =>
    checkPackage(syntax, {
      path,
      isEmbedded,
      goMinorVersion,
      releaseMinorVersion: job.releaseMinorVersion,
      allowsForeignFunctions,
      experiments,
      importPackage(written) {
        const target =
          written === "unsafe" ? { path: written } : (job.imports.get(written) ?? "not found");
        return typeof target === "string" ? target : importer.packageAt(target.path);
      },
    });
  let trial: ReturnType<typeof check> | undefined;
  const typeOf = (name: string): Type | undefined => {
    trial ??= phase("check", () => check(parse().map(({ file }) => file)));
    const symbol = trial.checked.pkg.lookup(name);
    return trial.errors.length === 0 && symbol?.kind === "var" ? symbol.type : undefined;
  };
  for (const file of files) initializeEmbedded(file, job.embedding, typeOf);
  const { checked, errors } = trial?.errors.length ? trial : phase("check", () => check(files));
  if (syntaxErrors.length + errors.length > 0) return { errors: [...syntaxErrors, ...errors] };
  overrideStrings(checked, job.strings);
  redirectPrivateNames(checked.pkg, job.imports);
  if (job.isInstalled) linkToHooks(checked.pkg);
  const packageAt = (dependency: string): Package | undefined =>
    job.exportFiles.has(dependency) ? importer.packageAt(dependency) : undefined;
  return { checked, importer, packageAt };
}

function compile(
  job: Job,
  { checked, importer, packageAt }: CheckedJob,
  output: JobOutput,
): JobResult {
  const { path, assembly: written, options } = job;
  const phase = phasesOf(job);
  const translated =
    written &&
    phase("translate assembly", () =>
      translateAssembly(written, checked, packageAt, options.amd64Level),
    );
  if (translated && "errors" in translated) return translated;

  const stages: PackageOutput = {
    exports(exports) {
      const exportData =
        path === "main"
          ? new Uint8Array()
          : phase("export", () => writeExportData(checked, exports, importer.origins));
      output.exports({ exportData, placesUsed: importer.placesUsed() });
    },
    assembly: (piece) => output.assembly(piece),
  };
  const compiled = phase("compile", () =>
    compilePackage(checked, options, stages, translated, packageAt),
  );
  compiledBytes += sourceSize(job);
  return { ...compiled, notes: inPrintingOrder(compiled.notes, job) };
}

/** Parses and checks the package, and hands it to `use`. Errors come in the order to print them. */
export function withChecked<Result extends object>(
  job: Job,
  use: (checked: CheckedJob) => Result | { errors: Diagnostic[] },
): Result | { errors: Diagnostic[] } {
  try {
    const checked = runFrontEnd(job);
    const result = "errors" in checked ? checked : use(checked);
    return "errors" in result ? { errors: inPrintingOrder(result.errors, job) } : result;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { errors: [{ position: reportedPosition(error.position), message: error.message }] };
  }
}

export function streamJob(job: Job, output: JobOutput): JobResult {
  return withChecked(job, (checked) => compile(job, checked, output));
}

/** For a package whose assembly is wanted in one piece, and whose export data is not. */
export function runJob(job: Job): Compiled | { errors: Diagnostic[] } {
  const pieces: string[] = [];
  const result = streamJob(job, {
    exports: () => undefined,
    assembly: (piece) => pieces.push(piece),
  });
  return "errors" in result ? result : { ...result, assembly: pieces.join("") };
}
