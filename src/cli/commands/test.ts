/** `gominic test`. */
import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { BuildError, SourceErrors, UsageError } from "../../driver/failure.js";
import { readSource } from "../../driver/load/files.js";
import { COMMAND_LINE_PACKAGE, isFileArgument, type Loader } from "../../driver/load/loader.js";
import type { LoadedPackage, Source } from "../../driver/load/package.js";
import { checkOutput, copyOutput } from "../../driver/output.js";
import { isDirectory } from "../../driver/paths.js";
import { runTasks, type Task } from "../../driver/schedule.js";
import { dieOf } from "../../driver/scratch.js";
import { coveredIn, importedByTests, withCounters } from "../../gotest/cover/coverage.js";
import type { Coverage } from "../../gotest/cover/instrument.js";
import { EventStream } from "../../gotest/events.js";
import {
  loadTestMain,
  loadTests,
  TESTING_VARIABLE,
  type TestTarget,
} from "../../gotest/program.js";
import { type Display, Interrupted, type Report, runTests } from "../../gotest/run.js";
import { loadStandardTests, withStandardTests } from "../../gotest/standard.js";
import { Turns } from "../../gotest/turns.js";
import { parseParallelism } from "../build-flags.js";
import { GoFlag, isOn } from "../go-flags.js";
import { formatDiagnostic, reportFailure } from "../report.js";
import { addBuildFlags, type BuildOptions, type Context, Session } from "../session.js";
import { print, printError } from "../terminal.js";
import {
  CoverSettings,
  PROFILE_FLAGS,
  profileArguments,
  profileFlagIn,
  type ProfileOptions,
} from "./test-profiles.js";

/** The flags that the executable gets as `-test.NAME`: name, value, description. */
const FORWARDED_FLAGS: [string, string | undefined, string][] = [
  ["run", "REGEXP", "run only the matching tests, examples and fuzz seeds"],
  ["skip", "REGEXP", "leave out the matching ones"],
  ["list", "REGEXP", "print the matching names, and run nothing"],
  ["v", undefined, "print each test's name and log as it runs"],
  ["short", undefined, "ask long tests to do less"],
  ["count", "N", "run everything N times"],
  ["timeout", "DURATION", "fail a package that takes longer; 10m by default, 0 for never"],
  ["failfast", undefined, "start no test after one has failed"],
  ["parallel", "N", "how many parallel tests may run at once"],
  ["cpu", "LIST", "run with each of these values of GOMAXPROCS"],
  ["shuffle", "on|SEED", "randomize the order of tests and benchmarks"],
  ["fullpath", undefined, "print whole file names in logs"],
  ["bench", "REGEXP", "run the matching benchmarks"],
  ["benchmem", undefined, "print the allocations of benchmarks"],
  ["benchtime", "DURATION|Nx", "how long each benchmark runs"],
];

type TestOptions = BuildOptions &
  ProfileOptions & { c?: string; o?: string; json?: string; args?: string[] };

/** A package after compiling. Without `main` it has no tests. */
type Prepared =
  | { loader: Loader; main?: LoadedPackage; coverage?: Coverage }
  | { stage: string; failure: Failure };
type Failure = SourceErrors | BuildError;

type Show = (output: string | Uint8Array) => void;

function asFailure(error: unknown): Failure {
  if (error instanceof SourceErrors || error instanceof BuildError) return error;
  throw error;
}

function executableArguments(options: TestOptions): string[] {
  const given: Record<string, unknown> = { timeout: "10m0s", ...options };
  if (isOn(options.json)) given.v = "test2json";
  const forwarded = FORWARDED_FLAGS.flatMap(([name]) => {
    const value = given[name];
    return typeof value === "string" ? [`-test.${name}=${value}`] : [];
  });
  return [
    "-test.paniconexit0",
    ...forwarded,
    ...profileArguments(options),
    ...(options.args ?? []),
  ];
}

function targetOfFiles(loader: Loader, files: string[]): TestTarget {
  const directory = dirname(resolve(files[0]));
  const all = files.map((file) => readSource(file));
  const isTest = ({ file }: Source): boolean => file.name.endsWith("_test.go");
  const { module, origin } = loader.resolver.locateDirectory(directory);
  return {
    location: { importPath: COMMAND_LINE_PACKAGE, directory, origin, module },
    sources: all.filter((source) => !isTest(source)),
    tests: all.filter(isTest),
  };
}

class TestCommand {
  private readonly session: Session;
  private readonly targets: TestTarget[];
  private readonly namesFiles: boolean;
  private readonly cover: CoverSettings;
  private readonly args: string[];
  private isInterrupted = false;

  constructor(
    private readonly context: Context,
    private readonly operands: string[],
    private readonly options: TestOptions,
  ) {
    this.session = new Session(context, options);
    this.session.strings.set(TESTING_VARIABLE, "true");
    const loader = this.session.newLoader();
    this.namesFiles = operands.some(isFileArgument);
    this.targets = this.namesFiles
      ? [targetOfFiles(loader, operands)]
      : loader
          .locateArguments(operands, true)
          .map((location) =>
            withStandardTests(loader, { location, ...loader.list(location, true) }),
          );
    const profileFlag = profileFlagIn(options);
    if (profileFlag && this.targets.length > 1)
      throw new BuildError(`cannot use -${profileFlag} flag with multiple packages`);
    this.args = executableArguments(options);
    this.cover = new CoverSettings(options, !this.onlyBuilds, () =>
      importedByTests(this.targets, () => this.session.newLoader()),
    );
  }

  async run(): Promise<void> {
    const outputs = this.targets.map((target) => this.outputFor(target));
    for (const output of outputs) if (output) checkOutput(output);
    // Compiling blocks this thread, so all of it comes before the first test runs.
    const turns = new Turns(this.targets.length, print);
    const tasks: Task[] = [];
    for (const [index, target] of this.targets.entries()) {
      const prepared = await this.prepare(target);
      const run = async (): Promise<void> => {
        const show: Show = (output) => turns.print(index, output);
        try {
          if (!(await this.test(index, prepared, outputs[index], show))) this.context.status = 1;
        } finally {
          turns.end(index);
        }
      };
      tasks.push({ after: [], cost: 0, run });
    }
    // Benchmarks would disturb each other.
    await runTasks(tasks, this.options.bench ? 1 : parseParallelism(this.options.p));
    this.cover.profile?.finish();
    const isPlain = !this.onlyBuilds && !this.printsEvents;
    if (this.context.status !== 0 && this.operands.length > 0 && isPlain) print("FAIL\n");
  }

  private get printsEvents(): boolean {
    return isOn(this.options.json);
  }

  private get onlyBuilds(): boolean {
    return isOn(this.options.c);
  }

  private get display(): Display {
    if (this.printsEvents) return "live";
    if (this.operands.length === 0 || this.options.bench) return "liveUnread";
    return isOn(this.options.v) || this.options.list ? "live" : "onFailure";
  }

  private outputFor({ location }: TestTarget): string | undefined {
    const { o: output } = this.options;
    const name = `${basename(this.namesFiles ? location.directory : location.importPath)}.test`;
    if (!output) return this.onlyBuilds || profileFlagIn(this.options) ? name : undefined;
    if (output.endsWith("/") || isDirectory(output)) return join(output, name);
    if (this.targets.length === 1 || output === "/dev/null") return output;
    throw new UsageError("with multiple packages, -o flag must refer to a directory or /dev/null");
  }

  private async loadTested(loader: Loader, target: TestTarget): Promise<LoadedPackage[]> {
    const { roots, builder } = this.session;
    if (target.location.origin === "goroot" && !this.namesFiles) {
      return loadStandardTests(loader, target, (pkg) => {
        if (pkg.directory === target.location.directory) roots.add(pkg);
        return builder.build([pkg]);
      });
    }
    const tested = loadTests(loader, target, !this.namesFiles);
    for (const pkg of tested) roots.add(pkg);
    return tested;
  }

  /** A package that does not build fails by itself, and the others are still tested. */
  private async prepare(target: TestTarget): Promise<Prepared> {
    const { location } = target;
    const coverage = this.cover.coverageFor(target);
    const loader = this.session.newLoader({
      underTest: location.importPath,
      rewrite: coverage && ((spec) => withCounters(coverage, spec)),
    });
    const hasTests = target.tests.length > 0;
    let stage = "setup";
    try {
      let pkg: LoadedPackage;
      if (hasTests)
        pkg = loadTestMain(loader, location, await this.loadTested(loader, target), coverage);
      else pkg = this.namesFiles ? loader.loadFiles(this.operands) : loader.load(location);
      stage = "build";
      await this.session.builder.build(hasTests ? [pkg, loader.loadRuntime()] : [pkg]);
      return { loader, main: hasTests ? pkg : undefined, coverage };
    } catch (error) {
      return { stage, failure: asFailure(error) };
    }
  }

  private async test(
    index: number,
    prepared: Prepared,
    output: string | undefined,
    show: Show,
  ): Promise<boolean> {
    const { location } = this.targets[index];
    const { importPath } = location;
    const { profile } = this.cover;
    if ("failure" in prepared) return this.fail(importPath, prepared.stage, prepared.failure, show);
    if (!prepared.main) {
      const [covered, report] = [
        coveredIn(prepared.coverage, importPath),
        this.reportOn(importPath, show),
      ];
      if (covered && !this.onlyBuilds) {
        profile?.addUntested(index, covered);
        report.end(`\t${importPath}\t\tcoverage: 0.0% of statements\n`, "pass");
      } else report.end(`?   \t${importPath}\t[no test files]\n`, "skip");
      return true;
    }
    try {
      return await this.session.withExecutable(
        prepared.loader,
        prepared.main,
        async (executable) => {
          if (output) copyOutput(executable, output);
          if (this.onlyBuilds || this.isInterrupted) return true;
          const counts = `${executable}.cover`;
          const passes = await runTests(location, {
            executable,
            args: profile ? [`-test.coverprofile=${counts}`, ...this.args] : this.args,
            display: this.display,
            report: this.reportOn(importPath, show),
            isCovered: !!prepared.coverage,
          });
          profile?.addFile(index, counts);
          return passes;
        },
      );
    } catch (error) {
      this.isInterrupted ||= error instanceof Interrupted;
      return this.fail(importPath, "build", asFailure(error), show);
    }
  }

  private reportOn(importPath: string, show: Show): Report {
    return this.printsEvents ? new EventStream(importPath, show) : { write: show, end: show };
  }

  private fail(importPath: string, stage: string, failure: Failure, show: Show): false {
    const summary = `FAIL\t${importPath} [${stage} failed]\n`;
    if (this.printsEvents) {
      const lines =
        failure instanceof SourceErrors
          ? failure.diagnostics.map(formatDiagnostic)
          : [`${failure.message}\n`];
      new EventStream(importPath, show, `# ${importPath}\n${lines.join("")}`).end(summary, "fail");
      return false;
    }
    printError(`# ${importPath}\n`);
    reportFailure(failure, this.context.showsAllErrors);
    if (!this.onlyBuilds) show(summary);
    return false;
  }
}

export function addTestCommand(program: Command, context: Context): void {
  const command = program
    .command("test")
    .description("run the tests of packages")
    .argument("[files or packages...]", "., ./pkg, ./... or an import path")
    .addOption(new GoFlag("c", undefined, "only build the executable, as NAME.test"))
    .addOption(new GoFlag("o", "PATH", "keep the executable there"))
    .addOption(new GoFlag("json", undefined, "print events in JSON, as go test -json does"))
    .addOption(new GoFlag("vet", "LIST", "ignored: gominic does not run vet").hideHelp());
  for (const flag of [...FORWARDED_FLAGS, ...PROFILE_FLAGS]) command.addOption(new GoFlag(...flag));
  command.addOption(new GoFlag("args", "...", "pass the rest to the executable").repeatable());
  addBuildFlags(command).action(async (operands: string[], options: TestOptions) => {
    try {
      await new TestCommand(context, operands, options).run();
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      dieOf(error.signal);
      context.status = 1;
    }
  });
}
