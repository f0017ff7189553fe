/** One function's traceback tables: the Site, Scope and FuncInfo records of runtime/abi.h. */
import type { FuncHeader } from "../../ssa/ssa.js";
import type { InlinedCall, Position, SourceFile } from "../../support/position.js";
import { quoteText } from "../symbols.js";
import { SITE_FRAMELESS } from "../../support/abi.js";
import type { ObjectFile } from "./object.js";

export type TracedFunction = Pick<FuncHeader, "pos" | "displayName" | "isWrapper">;

interface Scope {
  readonly file: SourceFile;
  readonly frameSize: number;
  readonly label: string;
}

export class TracebackTable {
  private readonly sites: string[] = [];
  private readonly records: string[] = [];
  /** A `//line` directive can give one call's code several files. */
  private readonly scopes = new Map<InlinedCall | undefined, Scope[]>();
  private readonly ownName: string;
  private lastDescription = "";
  private wasFrameless = false;

  /** `entry` is a label at the function's start. */
  constructor(
    private readonly object: ObjectFile,
    private readonly header: TracedFunction,
    private readonly entry: string,
  ) {
    this.ownName = object.newLabel();
    this.addSite(entry, this.describe(header.pos, 0), true);
  }

  /**
   * Says that the code from here on belongs to `pos`. Code whose rbp is no frame pointer is
   * frameless, and has its return address `frameSize` bytes above rsp.
   */
  mark(pos: Position, isFrameless: boolean, frameSize = 0): void {
    const description = this.describe(pos, frameSize);
    if (description === this.lastDescription && isFrameless === this.wasFrameless) return;
    const label = this.object.newLabel();
    this.object.lines.push(`${label}:`);
    this.addSite(label, description, isFrameless);
  }

  private addSite(label: string, description: string, isFrameless: boolean): void {
    this.lastDescription = description;
    this.wasFrameless = isFrameless;
    const offset = `${label}-${this.entry}${isFrameless ? `+${SITE_FRAMELESS}` : ""}`;
    this.sites.push(`\t.long ${offset},${this.lastDescription}`);
  }

  private describe(pos: Position, frameSize: number): string {
    return `${pos.line},${this.scopeOf(pos, frameSize)}`;
  }

  private scopeOf({ file, inlined }: Position, frameSize = 0): string {
    let scopes = this.scopes.get(inlined);
    if (!scopes) this.scopes.set(inlined, (scopes = []));
    const known = scopes.find((scope) => scope.file === file && scope.frameSize === frameSize);
    if (known) return known.label;
    const { object } = this;
    const label = object.newLabel();
    scopes.push({ file, frameSize, label });
    const fields = [
      inlined ? object.nameLabel(inlined.callee, this.header.pos.file) : this.ownName,
      object.nameLabel(file.absolutePath, this.header.pos.file),
      inlined ? this.scopeOf(inlined.callSite) : 0,
      inlined?.callSite.line ?? frameSize,
      Number((inlined ?? this.header).isWrapper),
    ];
    this.records.push(`${label}:\t.long ${fields.join(",")}`);
    return label;
  }

  /**
   * Writes the tables into the current section, and then the FuncInfo into one of its own, which is
   * named for the `kind` of the code's section.
   */
  write(end: string, group: string | undefined, kind: string): void {
    const { object, entry } = this;
    const sites = object.newLabel();
    object.lines.push("\t.balign 4", `${sites}:`, this.sites.join("\n"), this.records.join("\n"));
    object.lines.push(`${this.ownName}:\t.string ${quoteText(this.header.displayName)}`);
    object.startSection(`.gominic.funcs.${kind}`, "a", group, entry);
    object.lines.push(
      "\t.balign 4",
      `\t.long ${entry},${end}-${entry},${sites},${this.sites.length}`,
    );
  }
}
