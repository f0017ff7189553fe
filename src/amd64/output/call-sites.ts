/** One function's tables for the collector: the CallSites and the FrameLayout of runtime/abi.h. */
import type { FrameMap } from "../collector/live-words.js";
import type { Instr } from "../machine.js";
import type { ObjectFile } from "./object.js";

export class CallSiteTable {
  private readonly sites: string[] = [];
  private readonly layout: string;
  /** The label of each set of bits that is too long for a CallSite. */
  private readonly longSets = new Map<string, string>();

  constructor(
    private readonly object: ObjectFile,
    private readonly map: FrameMap,
  ) {
    this.layout = object.newLabel();
  }

  /** Says that the last line was the call of `instr`. */
  mark(instr: Instr): void {
    const { live, recovery } = this.map;
    const set = live.get(instr);
    if (!set) return;
    const label = this.object.newLabel();
    this.object.lines.push(`${label}:`);
    this.add(label, set);
    if (instr === recovery?.call) this.add(`${label}+1`, recovery.live);
  }

  private add(pc: string, set: Int32Array): void {
    let live = String(2 * set[0] + 1);
    if (set.length > 1 || set[0] < 0) {
      const words = set.join();
      live = this.longSets.get(words) ?? this.object.newLabel();
      this.longSets.set(words, live);
    }
    this.sites.push(`\t.long ${pc},${this.layout},${live}`);
  }

  /** Writes what the CallSites refer to, into the current section. */
  writeLayout(): void {
    const { lines } = this.object;
    lines.push("\t.balign 4", `${this.layout}:\t.long ${this.map.layout.join()}`);
    for (const [words, label] of this.longSets) lines.push(`${label}:\t.long ${words}`);
  }

  writeSites(entry: string, group: string | undefined, kind: string): void {
    this.object.startSection(`.gominic.calls.${kind}`, "a", group, entry);
    this.object.lines.push("\t.balign 4", this.sites.join("\n"));
  }
}
