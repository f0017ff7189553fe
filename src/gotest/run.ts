/** Runs a test executable, and words the outcome as `go test` does. */
import { withSignalsTo } from "../driver/scratch.js";
import type { Location } from "../driver/load/package.js";

/** When the executable's output is shown. */
export type Display = "onFailure" | "live" | "liveUnread";

/** Takes what there is to say about one package. */
export interface Report {
  write(output: Uint8Array): void;
  /** `summary` is the command's own last lines about the package. */
  end(summary: string, outcome: "pass" | "fail" | "skip"): void;
}

export interface TestRun {
  executable: string;
  args: string[];
  display: Display;
  report: Report;
  isCovered: boolean;
}

const COVERAGE_LINE = /^coverage: .*/gm;

const SIGNAL_DESCRIPTIONS: Partial<Record<NodeJS.Signals, string>> = {
  SIGABRT: "aborted",
  SIGINT: "interrupt",
  SIGKILL: "killed",
  SIGSEGV: "segmentation fault",
  SIGTERM: "terminated",
};

/** Call it inside `withExecutable`. Gives whether the tests passed. */
export async function runTests(
  { importPath, directory }: Location,
  run: TestRun,
): Promise<boolean> {
  const { execa } = await import("execa");
  const start = performance.now();
  // Both streams share one pipe, so that their lines stay in order.
  const child = execa("/bin/sh", ["-c", 'exec "$@" 2>&1', "sh", run.executable, ...run.args], {
    cwd: directory,
    env: { PWD: directory },
    stdio: ["ignore", "pipe", "inherit"],
    buffer: false,
    reject: false,
  });
  const chunks: Uint8Array[] = [];
  let interruption: NodeJS.Signals | undefined;
  const interrupt = (signal: NodeJS.Signals): void => {
    interruption = signal;
    child.kill(signal);
  };
  const { exitCode, signal } = await withSignalsTo(interrupt, async () => {
    for await (const chunk of child.iterable({ binary: true })) {
      if (run.display !== "onFailure") run.report.write(chunk);
      if (run.display !== "liveUnread") chunks.push(chunk);
    }
    return child;
  });
  const output = Buffer.concat(chunks);
  const summary = `\t${importPath}\t${((performance.now() - start) / 1000).toFixed(3)}s`;
  if (exitCode === 0) {
    const ranNothing = output.includes("testing: warning: no tests to run\n");
    const share = run.isCovered && [...output.toString().matchAll(COVERAGE_LINE)].at(-1)?.[0];
    const remarks = (share ? `\t${share}` : "") + (ranNothing ? " [no tests to run]" : "");
    run.report.end(`ok  ${summary}${remarks}\n`, "pass");
    return true;
  }
  if (run.display === "onFailure") run.report.write(output);
  let cause = "";
  if (signal) cause = `signal: ${SIGNAL_DESCRIPTIONS[signal] ?? signal}\n`;
  else if (output.length === 0) cause = `exit status ${exitCode}\n`;
  else if (output.at(-1) !== 0x0a) run.report.write(Buffer.from("\n"));
  run.report.end(`${cause}FAIL${summary}\n`, "fail");
  if (interruption) throw new Interrupted(interruption);
  return false;
}

/** Thrown so that temporary files are removed before the process dies of the signal. */
export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(signal);
  }
}
