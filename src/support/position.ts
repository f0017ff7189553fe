/** A file as positions name it. A `//line` directive introduces another one. */
export interface SourceFile {
  /** The path as diagnostics print it. */
  readonly name: string;
  /** The path as tracebacks and debuggers print it. */
  readonly absolutePath: string;
}

/** A place in the source. Lines and columns start at 1, and columns count bytes. */
export interface Position {
  readonly file: SourceFile;
  readonly line: number;
  /** 0 when a `//line` directive gave none. */
  readonly column: number;
  /** Bytes from the start of the real file, whatever `//line` says. 0 in imported code. */
  readonly offset: number;
  /** Set on code that the inliner copied here. */
  readonly inlined?: InlinedCall;
}

/** One inlined call. Positions in the same copy of a body share one record. */
export interface InlinedCall {
  /** The callee's name as tracebacks print it. */
  readonly callee: string;
  /** Compiler-made wrappers are hidden from tracebacks and from `recover`. */
  readonly isWrapper: boolean;
  readonly callSite: Position;
}

/** Where diagnostics report `position`: inlined code counts as its outermost call site. */
export function reportedPosition(position: Position): Position {
  let outermost = position;
  while (outermost.inlined) outermost = outermost.inlined.callSite;
  return outermost;
}

export function formatPosition({ file, line, column }: Position): string {
  return column > 0 ? `${file.name}:${line}:${column}` : `${file.name}:${line}`;
}
