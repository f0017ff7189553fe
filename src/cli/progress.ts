/** The line on a terminal that says how far a build has come. */
import type { LoadedPackage } from "../driver/load/package.js";
import { sourceSize } from "../driver/job.js";
import { showProgress, stderrIsTerminal } from "./terminal.js";

/** Less source than this, in a package or two, is compiled before anyone wonders. */
const NOTICEABLE_SOURCE_BYTES = 100_000;

export class Progress {
  private readonly running = new Set<LoadedPackage>();
  private counts = "";
  private clock: NodeJS.Timeout | undefined;

  start(pkg: LoadedPackage, done: number, total: number): void {
    if (!stderrIsTerminal() || (total <= 2 && sourceSize(pkg) < NOTICEABLE_SOURCE_BYTES)) return;
    this.running.add(pkg);
    this.counts = `${done + 1} of ${total}`;
    this.clock ??= setInterval(() => this.show(), 1000).unref();
    this.show();
  }

  end(pkg: LoadedPackage): void {
    this.running.delete(pkg);
  }

  private show(): void {
    if (this.running.size === 0) return;
    const seconds = Math.floor(process.uptime());
    const names = [...this.running].map(({ importPath }) => importPath).join(", ");
    showProgress(`${seconds >= 3 ? `[${seconds} s] ` : ""}compiling ${this.counts}: ${names}`);
  }
}
