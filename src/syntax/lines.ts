/** Turns byte offsets into positions, following `//line` directives. */
import type { ByteString } from "../support/bytes.js";
import type { Position, SourceFile } from "../support/position.js";

/** From `offset` on, the source claims to come from elsewhere. */
interface Relocation {
  offset: number;
  realLine: number;
  file: SourceFile;
  line: number;
  column: number;
}

const MAX_LINE_OR_COLUMN = 2 ** 30;

export class LineMap {
  private readonly lineStarts = [0];
  private readonly relocations: Relocation[] = [];
  /** The last answer of `lineIndex`; the next is nearly always the same or the one after. */
  private recentIndex = 0;

  constructor(
    private readonly source: SourceFile,
    text: ByteString,
  ) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.lineStarts.push(at + 1);
    }
    this.lineStarts.push(Infinity);
  }

  positionAt(offset: number): Position {
    const index = this.lineIndex(offset);
    const column = offset - this.lineStarts[index] + 1;
    const moved = this.relocations.length > 0 ? this.relocationAt(offset) : undefined;
    if (!moved) return { file: this.source, line: index + 1, column, offset };
    const linesBelow = index + 1 - moved.realLine;
    const movedColumn = linesBelow === 0 ? moved.column + offset - moved.offset : column;
    return {
      file: moved.file,
      line: moved.line + linesBelow,
      column: moved.column === 0 ? 0 : movedColumn,
      offset,
    };
  }

  /** Applies `file:line` or `file:line:column` from `offset` on. Returns an error, if any. */
  relocate(offset: number, target: string): string | undefined {
    const parts = /^(.*?):(\d+):([^:]*)$/s.exec(target) ?? /^(.*):([^:]*)$/s.exec(target);
    if (!parts) return undefined;
    const [, name, line, column] = parts as (string | undefined)[] as [
      string,
      string,
      string,
      string?,
    ];
    if (column !== undefined && !isValidNumber(column)) {
      return `invalid ${/^\d+$/.test(column) ? "column" : "line"} number: ${column}`;
    }
    if (!isValidNumber(line)) return `invalid line number: ${line}`;
    const keepsFile = name === "" && column !== undefined;
    this.relocations.push({
      offset,
      realLine: this.lineIndex(offset) + 1,
      file: keepsFile
        ? (this.relocations.at(-1)?.file ?? this.source)
        : { name, absolutePath: name || "??" },
      line: Number(line),
      column: Number(column ?? 0),
    });
    return undefined;
  }

  private lineIndex(offset: number): number {
    const starts = this.lineStarts;
    const recent = this.recentIndex;
    if (offset >= starts[recent]) {
      if (offset < starts[recent + 1]) return recent;
      if (offset < starts[recent + 2]) return ++this.recentIndex;
    }
    return (this.recentIndex = lastAtOrBefore(starts.length, (index) => starts[index] <= offset));
  }

  private relocationAt(offset: number): Relocation | undefined {
    const all = this.relocations;
    return all[lastAtOrBefore(all.length, (index) => all[index].offset <= offset)];
  }
}

function isValidNumber(text: string): boolean {
  return /^\d+$/.test(text) && Number(text) > 0 && Number(text) <= MAX_LINE_OR_COLUMN;
}

/** Binary search for the last index that qualifies, or -1. */
function lastAtOrBefore(count: number, qualifies: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (qualifies(middle)) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
