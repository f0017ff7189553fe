/** Writing to the standard streams. Writes are synchronous, so that exiting loses nothing. */
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { Chalk, type ChalkInstance } from "chalk";
import { BuildError, isSystemError, systemReason } from "../driver/failure.js";

/** Whoever was reading has gone, so there is nothing more to say. */
export class ClosedPipe extends Error {}

function write(descriptor: number, text: string | Uint8Array): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (!isSystemError(error)) throw error;
      if (error.code === "EPIPE") throw new ClosedPipe();
      if (error.code !== "EAGAIN") throw new BuildError(`cannot print: ${systemReason(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function stderrIsTerminal(): boolean {
  return isatty(2) && process.env.TERM !== "dumb";
}

export function stdoutIsTerminal(): boolean {
  return isatty(1);
}

export function colours(descriptor = 2): ChalkInstance {
  const { NO_COLOR, TERM } = process.env;
  return new Chalk({ level: isatty(descriptor) && TERM !== "dumb" && !NO_COLOR ? 1 : 0 });
}

let showsProgress = false;

/** Shows a line on a terminal until anything else is printed. */
export function showProgress(text: string): void {
  if (!stderrIsTerminal()) return;
  write(2, `\r${text.slice(0, 78)}\x1b[K`);
  showsProgress = true;
}

export function clearProgress(): void {
  if (showsProgress) write(2, "\r\x1b[K");
  showsProgress = false;
}

export function print(text: string | Uint8Array): void {
  clearProgress();
  write(1, text);
}

export function printError(text: string): void {
  clearProgress();
  write(2, text);
}
