/**
 * `-json`: turns what a test executable prints under `-test.v=test2json` into the events that
 * `go doc test2json` describes. The executable starts each line of its own with a marker, which
 * sets those apart from whatever the tests print.
 */
const MARKER = "\x16";
const STATUS = /^=== (RUN|PAUSE|CONT|NAME|ATTR|ARTIFACTS) +(\S*) ?(.*)/;
const VERDICT = /^--- (PASS|FAIL|SKIP|BENCH): (\S+)(?: \((\d+\.\d+)s\))?/;

/** A line without an end is passed on in pieces of about this size. */
const LONGEST_LINE = 4096;

type Fields = Record<string, string | number | undefined>;

export class EventStream {
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private readonly start = performance.now();
  private unfinished = "";
  private test: string | undefined;
  /** A verdict waits for the next marked line, because the test's output may follow it. */
  private verdict: Fields | undefined;

  constructor(
    private readonly importPath: string,
    private readonly print: (text: string) => void,
    private readonly buildErrors?: string,
  ) {
    if (buildErrors !== undefined) {
      for (const Output of buildErrors.split(/(?<=\n)/))
        this.printLine({ ImportPath: importPath, Action: "build-output", Output });
      this.printLine({ ImportPath: importPath, Action: "build-fail" });
    }
    this.emit("start");
  }

  write(chunk: Uint8Array): void {
    const text = this.unfinished + this.decoder.decode(chunk, { stream: true });
    const lines = text.split(new RegExp(`(?<=\n)|(?=${MARKER})`));
    const last = lines.at(-1) ?? "";
    const mustWait = !last.endsWith("\n") && (last.length < LONGEST_LINE || last[0] === MARKER);
    this.unfinished = mustWait ? (lines.pop() ?? "") : "";
    for (const line of lines) this.take(line);
  }

  /** `summary` is the command's own last lines about the package. */
  end(summary: string, outcome: "pass" | "fail" | "skip"): void {
    const rest = this.unfinished + this.decoder.decode();
    if (rest) this.take(rest);
    this.turnTo(undefined);
    for (const Output of summary.split(/(?<=\n)/)) this.emit("output", { Output });
    this.emit(outcome, {
      Elapsed: Math.round(performance.now() - this.start) / 1000,
      FailedBuild: this.buildErrors === undefined ? undefined : this.importPath,
    });
  }

  private take(line: string): void {
    if (line[0] !== MARKER) return this.emit("output", { Output: line });
    const text = line.slice(1);
    const [status, verdict] = [STATUS.exec(text), VERDICT.exec(text)];
    if (status) return this.takeStatus(text, status[1].toLowerCase(), status[2], status[3]);
    if (verdict) {
      this.turnTo(verdict[2]);
      const seconds = verdict.at(3);
      this.verdict = { Action: verdict[1].toLowerCase(), Elapsed: seconds && Number(seconds) };
    } else if (/^(PASS|FAIL)\n/.test(text)) this.turnTo(undefined);
    this.emit("output", { Output: text });
  }

  private takeStatus(Output: string, action: string, test: string, details: string): void {
    this.turnTo(test || undefined);
    if (action === "name") return;
    const [, Key, Value] = /^(\S*) ?(.*)/.exec(details) ?? [];
    const fields = { attr: { Key, Value }, artifacts: { Path: details } }[action];
    // Nothing of a test may come after its pause.
    if (action === "pause") this.emit("output", { Output });
    this.emit(action, fields);
    if (action !== "pause") this.emit("output", { Output });
  }

  private turnTo(test: string | undefined): void {
    if (this.verdict) this.emit("", this.verdict);
    [this.test, this.verdict] = [test, undefined];
  }

  private emit(Action: string, fields: Fields = {}): void {
    const Time = new Date().toISOString();
    this.printLine({ Time, Action, Package: this.importPath, Test: this.test, ...fields });
  }

  private printLine(event: Fields): void {
    this.print(`${JSON.stringify(event)}\n`);
  }
}
