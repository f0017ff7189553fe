/** Runs a built program in place of this process, as nearly as Node allows. */
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { BuildError } from "./failure.js";
import { dieOf, withSignalsTo } from "./scratch.js";

export interface Ending {
  exitCode?: number;
  signal?: NodeJS.Signals;
}

/** The exit status that passes a program's ending on, unless this process can end in the same way. */
export function statusOf({ exitCode, signal }: Ending): number {
  // Node ignores or uses the other signals, so a shell's convention has to stand in for them.
  if (signal && ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"].includes(signal)) dieOf(signal);
  return signal ? 128 + constants.signals[signal] : (exitCode ?? 0);
}

/** The terminal sends its signals to the whole foreground group, so the program has them too. */
function cameFromTerminal(signal: NodeJS.Signals): boolean {
  if (signal !== "SIGINT" && signal !== "SIGQUIT") return false;
  const status = readFileSync("/proc/self/stat", "latin1");
  const [, , group, , , foregroundGroup] = status.slice(status.lastIndexOf(")") + 2).split(" ");
  return group === foregroundGroup;
}

/**
 * Passes on the standard streams and signals, except that `onOutput` takes standard output. Call it
 * inside `withExecutable`.
 */
export async function execute(
  executable: string,
  args: string[],
  {
    onOutput,
    ...options
  }: { argv0?: string; cwd?: string; onOutput?: (text: string) => void } = {},
): Promise<Ending> {
  const { execa } = await import("execa");
  const child = execa(executable, args, {
    ...options,
    stdio: ["inherit", onOutput ? "pipe" : "inherit", "inherit"],
    reject: false,
    cleanup: false,
    forceKillAfterDelay: false,
  });
  if (onOutput) child.stdout?.on("data", (chunk: Buffer) => onOutput(chunk.toString()));
  const forward = (signal: NodeJS.Signals): void => {
    if (!cameFromTerminal(signal)) child.kill(signal);
  };
  process.on("SIGUSR1", forward).on("SIGUSR2", forward);
  const { exitCode, signal, code } = await withSignalsTo(forward, () => child);
  if (exitCode === undefined && !signal) throw new BuildError(`cannot run ${executable}: ${code}`);
  return { exitCode, signal };
}
