/** Runs the assembler, the C compiler and the linker. No shell is involved, and paths are absolute. */
import { addTiming } from "../support/timing.js";
import { BuildError } from "./failure.js";
import { withCleanup } from "./scratch.js";

const PROVIDERS = { as: "binutils", ld: "binutils", cc: "gcc" };

export async function runTool(tool: keyof typeof PROVIDERS, args: string[]): Promise<void> {
  const start = performance.now();
  // Loaded late, since a command that runs no tool starts faster without it.
  const { execa } = await import("execa");
  const child = execa(tool, args, {
    stdin: "ignore",
    stdout: "ignore",
    reject: false,
    cleanup: false,
    env: { LC_ALL: "C" },
  });
  const result = await withCleanup(
    () => child.kill("SIGKILL"),
    () => child,
  );
  addTiming(tool, performance.now() - start);
  if (!result.failed) return;
  if (result.code === "ENOENT") {
    throw new BuildError(`cannot find \`${tool}\` on PATH; install the package ${PROVIDERS[tool]}`);
  }
  const ending = result.signal ?? result.code ?? `exit status ${result.exitCode}`;
  const lines = result.stderr.split("\n").slice(0, 20).join("\n");
  throw new BuildError(`${tool} failed (${ending})${lines && `:\n${lines}`}`);
}

export function assemble(source: string, object: string): Promise<void> {
  return runTool("as", ["--64", "--noexecstack", "-o", object, source]);
}

/** Builds a user's `.c` or `.s` file. There is no C library to link with. */
export function compileForeign(source: string, object: string): Promise<void> {
  if (source.endsWith(".s")) return assemble(source, object);
  const flags = ["-O2", "-g", "-fno-pie", "-fno-stack-protector", "-fno-omit-frame-pointer"];
  return runTool("cc", [
    ...flags,
    "-ffreestanding",
    "-U_FORTIFY_SOURCE",
    "-c",
    "-o",
    object,
    source,
  ]);
}
