/** The `gominic` command. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { cleanCache } from "../driver/cache.js";
import { attempt, UsageError } from "../driver/failure.js";
import type { Installation } from "../driver/installation.js";
import { findGoroot } from "../driver/load/goroot.js";
import { addBuildCommands } from "./commands/build.js";
import { addCheckCommands } from "./commands/check.js";
import { addCompileCommand } from "./commands/compile.js";
import { addExplainCommand } from "./commands/explain.js";
import { GO_COMMANDS, isForGo, passToGo } from "./commands/go.js";
import { addPrecompileCommand } from "./commands/precompile.js";
import { addTestCommand } from "./commands/test.js";
import { defaultFlags, GoFlag, isOn, normalizeFlags } from "./go-flags.js";
import { printTimings, reportFailure } from "./report.js";
import type { Context } from "./session.js";
import { clearProgress, ClosedPipe, print, printError } from "./terminal.js";

export { compiledSourceSize } from "../driver/job.js";
export { serveJobs } from "../driver/workers.js";

const EXAMPLES = `
These commands are passed to go: ${GO_COMMANDS.join(", ")}.

Examples:
  gominic run hello.go
  gominic build -o server ./cmd/server
  gominic build -gcflags='-m -l' main.go
  gominic test -bench . ./...
  gominic compile -d=ssa/check_bce/debug=1 loop.go
  gominic compile -S loop.go`;

/** What a shell reports for a process that SIGPIPE ended. */
const CLOSED_PIPE_STATUS = 141;

function version({ root }: Installation): string {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as {
    version: string;
  };
  return `gominic version ${manifest.version} go1.${findGoroot().release.minor} linux/amd64\n`;
}

function createProgram(context: Context): Command {
  const program = new Command("gominic")
    .description("An optimizing Go compiler for linux/amd64.")
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      outputError: (text) =>
        printError(text.replace(/^error:/, "gominic:").replace(/(?<=['\s])--(?=\w)/g, "-")),
    })
    .configureHelp({
      optionTerm: (option) => (option instanceof GoFlag ? option.term : option.flags),
    })
    .addHelpText("after", EXAMPLES);
  addBuildCommands(program, context);
  addTestCommand(program, context);
  addCompileCommand(program, context);
  addExplainCommand(program, context);
  addCheckCommands(program, context);
  addPrecompileCommand(program, context);
  program
    .command("clean")
    .description("empty the build cache")
    .addOption(new GoFlag("cache", undefined, "the same; as `go clean` spells it"))
    .addOption(new GoFlag("testcache", undefined, "do nothing: test results are never cached"))
    .addOption(new GoFlag("modcache", undefined, "have `go` empty the module cache"))
    .action(async ({ cache, testcache, modcache }: Record<string, string | undefined>) => {
      if (isOn(cache) || !(testcache ?? modcache)) cleanCache();
      if (isOn(modcache)) context.status = await passToGo(["clean", "-modcache"]);
    });
  program
    .command("version")
    .description("print the version")
    .action(() => print(version(context.installation)));
  return program;
}

/** Carries out a `-C dir` before or right after the command's name, and gives the other words. */
function changeDirectory(words: string[]): string[] {
  const at = words.slice(0, 2).findIndex((word) => /^--?C(=|$)/.test(word));
  if (at < 0) return words;
  const isAttached = words[at].includes("=");
  const directory = isAttached ? words[at].replace(/^[^=]*=/, "") : words[at + 1];
  if (!directory) throw new UsageError("flag needs an argument: -C");
  attempt(`cannot change to ${directory}`, () => process.chdir(directory));
  process.env.PWD = process.cwd();
  return words.toSpliced(at, isAttached ? 1 : 2);
}

async function runCommand(context: Context, words: string[]): Promise<void> {
  try {
    const [first, ...rest] = changeDirectory(words);
    if (isForGo([first, ...rest])) return void (context.status = await passToGo([first, ...rest]));
    const program = createProgram(context);
    const name = /^--?version$/.test(first) ? "version" : first === "-help" ? "help" : first;
    const command = program.commands.find((each) => each.name() === name);
    const args = command ? normalizeFlags(command, [...defaultFlags(command), ...rest]) : rest;
    await program.parseAsync(name === undefined ? [] : [name, ...args], { from: "user" });
    clearProgress();
    if (context.showsTimings) printTimings();
  } catch (error) {
    if (error instanceof ClosedPipe) throw error;
    if (error instanceof CommanderError) context.status = error.exitCode === 0 ? 0 : 2;
    else context.status = reportFailure(error, context.showsAllErrors);
  }
}

/** Gives the exit status. */
export async function main(installation: Installation, args: string[]): Promise<number> {
  // bin/gominic hides this from Node, and the programs that are run should see it again.
  const { GOMINIC_SAVED_CA_CERTS } = process.env;
  if (GOMINIC_SAVED_CA_CERTS) process.env.NODE_EXTRA_CA_CERTS = GOMINIC_SAVED_CA_CERTS;
  delete process.env.GOMINIC_SAVED_CA_CERTS;

  const context = {
    installation,
    status: 0,
    showsAllErrors: false,
    showsTimings: false,
  };
  try {
    await runCommand(context, args);
    return context.status;
  } catch (error) {
    // Even the report of a failure could not be printed.
    return error instanceof ClosedPipe ? CLOSED_PIPE_STATUS : 1;
  }
}
