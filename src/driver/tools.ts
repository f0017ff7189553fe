/** Runs the assembler, the C compiler and the linker. No shell is involved, and paths are absolute. */
import type { Readable } from "node:stream";
import { addTiming } from "../support/timing.js";
import { BuildError } from "./failure.js";
import { withCleanup } from "./scratch.js";

const PROVIDERS = { as: "binutils", ld: "binutils", readelf: "binutils", cc: "gcc" };

type Tool = keyof typeof PROVIDERS;

let echo: ((line: string) => void) | undefined;

/** For `-x`: has each command printed before it runs. */
export function echoCommandsTo(print: (line: string) => void): void {
  echo = print;
}

export function echoCommand(name: string, args: string[]): void {
  const quoted = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  echo?.(`${[name, ...args].map(quoted).join(" ")}\n`);
}

export async function runTool(tool: Tool, args: string[]): Promise<void> {
  await execute(tool, args, "ignore");
}

export function outputOfTool(tool: Tool, args: string[]): Promise<string> {
  return execute(tool, args, "pipe");
}

async function execute(
  tool: Tool,
  args: string[],
  stdout: "ignore" | "pipe",
  input?: Readable,
): Promise<string> {
  echoCommand(tool, args);
  const start = performance.now();
  // Loaded late, since a command that runs no tool starts faster without it.
  const { execa } = await import("execa");
  const child = execa(tool, args, {
    ...(input ? { input } : { stdin: "ignore" }),
    stdout,
    reject: false,
    cleanup: false,
    env: { LC_ALL: "C" },
  });
  const result = await withCleanup(
    () => child.kill("SIGKILL"),
    () => child,
  );
  addTiming(tool, performance.now() - start);
  if (!result.failed) return result.stdout ?? "";
  if (result.code === "ENOENT") {
    throw new BuildError(`cannot find \`${tool}\` on PATH; install the package ${PROVIDERS[tool]}`);
  }
  const ending = result.signal ?? result.code ?? `exit status ${result.exitCode}`;
  const lines = result.stderr.split("\n").slice(0, 20).join("\n");
  throw new BuildError(`${tool} failed (${ending})${lines && `:\n${lines}`}`);
}

/** `source` is a path, or the text itself. */
export async function assemble(source: string | Readable, object: string): Promise<void> {
  const args = ["--64", "--noexecstack", "-o", object];
  if (typeof source === "string") await runTool("as", [...args, source]);
  else await execute("as", args, "ignore", source);
}
