/** `gominic asmcheck` and `gominic errorcheck`. Each file is a package of its own. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import { attempt, SourceErrors } from "../../driver/failure.js";
import type { Compiled } from "../../driver/job.js";
import { checkAssembly, targetLevels } from "../../harness/asmcheck.js";
import { checkDiagnostics } from "../../harness/errorcheck.js";
import { formatMiss, headerFlags, type Miss } from "../../harness/expectations.js";
import { reportFailure } from "../report.js";
import { addCompilerFlags, type BuildOptions, type Context, Session } from "../session.js";
import { printError } from "../terminal.js";

type Compile = (flags: string[]) => Promise<Compiled>;
type Check = (file: string, text: string, compile: Compile) => Promise<Miss[]>;

const asmcheck: Check = async (file, text, compile) => {
  const misses: Miss[] = [];
  const { GOAMD64 } = process.env;
  try {
    for (const level of targetLevels(text)) {
      process.env.GOAMD64 = `v${level}`;
      const { assembly } = await compile(headerFlags(text, "asmcheck"));
      misses.push(...checkAssembly(text, assembly, resolve(file), level));
    }
  } finally {
    process.env.GOAMD64 = GOAMD64 ?? "";
  }
  return misses;
};

const errorcheck: Check = async (file, text, compile) => {
  const flags = headerFlags(text, "errorcheck");
  try {
    const { notes } = await compile(flags.filter((flag) => flag !== "-0"));
    return checkDiagnostics(file, text, notes);
  } catch (error) {
    // -0 says that the file must compile.
    if (!(error instanceof SourceErrors) || flags.includes("-0")) throw error;
    return checkDiagnostics(file, text, error.diagnostics);
  }
};

async function checkFiles(
  context: Context,
  check: Check,
  files: string[],
  options: BuildOptions,
): Promise<void> {
  for (const file of files) {
    const compile: Compile = (flags) =>
      new Session(context, { ...options, gcflags: [flags.join(" ")] }, true).compileFiles([file]);
    try {
      const text = attempt(`cannot read ${file}`, () => readFileSync(file, "utf8"));
      const misses = await check(file, text, compile);
      printError(misses.map((miss) => formatMiss(file, text, miss)).join(""));
      if (misses.length > 0) context.status ||= 1;
    } catch (error) {
      if (!(error instanceof SourceErrors)) printError(`${file}: not checked\n`);
      context.status = Math.max(context.status, reportFailure(error));
    }
  }
}

export function addCheckCommands(program: Command, context: Context): void {
  const commands = [
    ["asmcheck", asmcheck, 'check the // amd64:"re" comments of files against their assembly'],
    ["errorcheck", errorcheck, 'check the // ERROR "re" comments of files against the diagnostics'],
  ] as const;
  for (const [name, check, description] of commands) {
    addCompilerFlags(program.command(name).description(description).argument("<files...>")).action(
      (files: string[], options: BuildOptions) => checkFiles(context, check, files, options),
    );
  }
}
