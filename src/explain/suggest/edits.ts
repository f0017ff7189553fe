/** Applies edits to a file, and leads back from the result to the original. */
import type { Edit } from "../finding.js";

export function overlap(first: Edit, second: Edit): boolean {
  return first.file === second.file && first.start < second.end && second.start < first.end;
}

export class EditedFile {
  readonly bytes: Buffer;
  /** Where the text of each edit ended up. */
  private readonly spans: { start: number; end: number; edit: Edit }[] = [];

  /** No two of `edits` overlap. */
  constructor(source: Buffer, edits: readonly Edit[]) {
    const pieces: Buffer[] = [];
    let [read, written] = [0, 0];
    for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      const text = Buffer.from(edit.text);
      const start = written + edit.start - read;
      pieces.push(source.subarray(read, edit.start), text);
      [read, written] = [edit.end, start + text.length];
      this.spans.push({ start, end: written, edit });
    }
    this.bytes = Buffer.concat([...pieces, source.subarray(read)]);
  }

  /** The edit that wrote the byte at `offset`, or where that was in the original. */
  originOf(offset: number): Edit | number {
    const span = this.spans.findLast(({ start }) => start <= offset);
    if (!span) return offset;
    return offset < span.end ? span.edit : span.edit.end + offset - span.end;
  }
}
