/** Builds programs with several compilers, and finds those on which they disagree. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { writeProfile } from "./profile.js";
import { type Program, writeModule } from "./program.js";

export interface Compiler {
  name: string;
  /** The words before `-o`. */
  command: string[];
  env?: Record<string, string>;
}

export const launcher = fileURLToPath(new URL("../../bin/gominic", import.meta.url));

export function gominicWith(flags: string[], path = launcher): Compiler {
  return { name: ["gominic", ...flags].join(" "), command: [path, "build", ...flags] };
}

/** At the baseline, because at higher levels gc fuses floating-point operations. */
export const gc: Compiler = {
  name: "gc",
  command: ["go", "build", "-trimpath"],
  env: { GOAMD64: "v1" },
};

export class BuildFailure extends Error {}

/** What each program prints. One that crashes does not keep the next from running. */
export async function outputs(compiler: Compiler, programs: Program[]): Promise<string[]> {
  const cwd = mkdtempSync(join(tmpdir(), "gominic-fuzz-"));
  try {
    writeModule(cwd, programs);
    writeProfile(cwd, compiler.command);
    const [command, ...words] = compiler.command;
    const options = { cwd, env: compiler.env, reject: false, timeout: 280_000 };
    const built = await execa(command, [...words, "-o", "main", "."], options);
    if (built.failed) throw new BuildFailure(built.stderr || built.shortMessage);
    const results: string[] = [];
    while (results.length < programs.length) {
      const env = { SKIP: "x".repeat(results.length) };
      const ran = await execa(join(cwd, "main"), { ...options, env, timeout: 20_000 });
      const parts = `${ran.stderr}\n`.split(/^end\n/m);
      const unfinished = parts.pop();
      results.push(...parts);
      if (results.length < programs.length)
        results.push(`${unfinished}crashed: ${ran.shortMessage}`);
    }
    return results;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export interface Finding {
  program: Program;
  suspect: Compiler;
  /** Absent when the suspect could not build the program. */
  reference?: Compiler;
  detail: string;
}

function firstDifference(got: string, wanted: string): string {
  const [gotLines, wantedLines] = [got.split("\n"), wanted.split("\n")];
  const at = gotLines.findIndex((line, index) => line !== wantedLines[index]);
  return `got    ${gotLines[at]}\nwanted ${wantedLines[at]}`;
}

/** Narrows a failed build to one program. */
async function unbuildable(
  suspect: Compiler,
  programs: Program[],
  detail: string,
): Promise<Finding> {
  const half = programs.length >> 1;
  if (half === 0) return { program: programs[0], suspect, detail };
  const first = await buildError(suspect, programs.slice(0, half));
  return unbuildable(
    suspect,
    first ? programs.slice(0, half) : programs.slice(half),
    first ?? detail,
  );
}

export async function buildError(
  compiler: Compiler,
  programs: Program[],
): Promise<string | undefined> {
  const result = await attempt(compiler, programs);
  return result instanceof BuildFailure ? result.message : undefined;
}

function attempt(compiler: Compiler, programs: Program[]): Promise<string[] | BuildFailure> {
  return outputs(compiler, programs).catch((error: unknown) => {
    if (error instanceof BuildFailure) return error;
    throw error;
  });
}

/** Compares each of the other compilers with the first. A program has at most one finding. */
export async function compare(compilers: Compiler[], programs: Program[]): Promise<Finding[]> {
  const findings = new Map<Program, Finding>();
  let wanted: string[] | undefined;
  for (const suspect of compilers) {
    const got = await attempt(suspect, programs);
    if (got instanceof BuildFailure) {
      return [...findings.values(), await unbuildable(suspect, programs, got.message)];
    }
    wanted ??= got;
    for (const [index, program] of programs.entries()) {
      if (got[index] === wanted[index] || findings.has(program)) continue;
      const detail = firstDifference(got[index], wanted[index]);
      findings.set(program, { program, suspect, reference: compilers[0], detail });
    }
  }
  return [...findings.values()];
}
