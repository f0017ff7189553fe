/** Writes a function whose instructions are already text: translated assembly, or a bridge to it. */
import type { Linkage } from "../../ssa/data.js";
import type { Position } from "../../support/position.js";
import { symbolText } from "../symbols.js";
import type { ObjectFile } from "./object.js";
import { TracebackTable, type TracedFunction } from "./traceback.js";

export interface TranslatedLine {
  /** An instruction or directive, or a label with its colon. */
  readonly text: string;
  readonly pos: Position;
  /** Bytes between rsp and the return address, unless rbp is the frame pointer here. */
  readonly frameSize: number | undefined;
  /** It calls or may fault, so tracebacks must describe it exactly. */
  readonly isSite: boolean;
}

export interface TranslatedFunction extends TracedFunction {
  readonly symbol: string;
  readonly linkage: Linkage;
  /** The section, which runtime/abi.h describes: by convention, and whether it may be preempted. */
  readonly kind: "go" | "abi0" | "indivisible";
  readonly lines: readonly TranslatedLine[];
}

export function writeTranslated(object: ObjectFile, func: TranslatedFunction): void {
  const { lines } = object;
  const symbol = symbolText(func.symbol);
  const group = func.linkage === "shared" ? symbol : undefined;
  const [start, end] = [object.newLabel(), object.newLabel()];
  const traceback = new TracebackTable(object, func, start);
  object.startSection(`.text.${func.kind}`, "ax", group);
  lines.push(`\t.p2align ${func.isWrapper ? 4 : 5}`);
  object.defineSymbol(symbol, func.linkage, "function");
  lines.push(`${start}:`, "\t.cfi_startproc");
  let last: TranslatedLine | undefined;
  for (const line of func.lines) {
    const { text, pos, frameSize, isSite } = line;
    const hasMoved = frameSize !== (last ? last.frameSize : 0);
    if (pos !== last?.pos) lines.push(`\t.loc ${object.fileNumber(pos.file)} ${pos.line}`);
    if (hasMoved) {
      const frame = frameSize === undefined ? "%rbp,16" : `%rsp,${frameSize + 8}`;
      // Whichever of these functions Go's code has called starts by pushing rbp.
      lines.push(
        `\t.cfi_def_cfa ${frame}`,
        frameSize === 0 ? "\t.cfi_restore %rbp" : "\t.cfi_offset %rbp,-16",
      );
    }
    // A label starts what may be a loop, where a preemption or a profiler is likeliest to find it.
    if (isSite || hasMoved || text.endsWith(":"))
      traceback.mark(pos, frameSize !== undefined, frameSize);
    lines.push(text.endsWith(":") ? text : `\t${text}`);
    last = line;
  }
  lines.push("\t.cfi_endproc", `${end}:`, `\t.size ${symbol},${end}-${start}`);
  object.debugInfo.addFunction({
    name: func.displayName,
    start,
    end,
    variables: [],
    stretches: [],
  });
  object.startSection(".rodata", "a", group);
  traceback.write(end, group, func.kind);
}
