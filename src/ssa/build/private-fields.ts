/**
 * Marks where the source reads and writes this package's unexported signed fields, so that the
 * optimizer can infer which are never negative. The marks of a field are complete, or else removed:
 * a field loses them when its address is taken, when static data makes it negative, or when generic
 * code, which other packages may instantiate, mentions its name.
 */
import type * as ir from "../../ir/ir.js";
import type { Type } from "../../ir/types.js";
import type { Func, PrivateField, Value } from "../ssa.js";
import { fieldContainer } from "./scalars.js";
import type { Writer } from "./writer.js";

export class PrivateFields {
  private readonly records = new Map<string, PrivateField>();
  private readonly untracked = new Set<PrivateField | undefined>();

  /** Without a `pkgPath` nothing is tracked. */
  constructor(
    private readonly pkgPath: string | undefined,
    private readonly namesInGenericCode: ReadonlySet<string>,
  ) {}

  mark(
    writer: Writer,
    op: "FieldRead" | "FieldWrite",
    outer: Type,
    index: number,
    values: Value[],
  ): void {
    const record = this.recordOf(outer, index);
    if (record) writer.opWith(op, "void", record, 0n, [...values]);
  }

  noteAddressTaken(place: ir.Expr): void {
    if (place.kind === "field") this.untracked.add(this.recordOf(place.args[0].type, place.index));
  }

  noteStatic(value: ir.Expr): void {
    this.noteAddressTaken(value.kind === "addressOf" ? value.args[0] : value);
    value.args.forEach((arg, at) => {
      const isNegative = arg.kind === "constant" && typeof arg.value === "bigint" && arg.value < 0n;
      if (value.kind === "composite" && isNegative) {
        this.untracked.add(this.recordOf(value.type, value.indices[at]));
      }
      this.noteStatic(arg);
    });
  }

  /** To be called once the whole package has been built. */
  removeIncompleteMarks(functions: readonly Func[]): void {
    const isIncomplete = ({ aux }: Value): boolean =>
      aux?.kind === "field" && this.untracked.has(aux);
    for (const block of functions.flatMap((func) => func.blocks)) {
      if (block.values.some(isIncomplete))
        block.values = block.values.filter((value) => !isIncomplete(value));
    }
  }

  private recordOf(outer: Type, index: number): PrivateField | undefined {
    if (outer.kind !== "struct") return undefined;
    const { name, pkgPath, type } = outer.fields[index];
    if (pkgPath !== this.pkgPath || !type.isSigned || this.namesInGenericCode.has(name))
      return undefined;
    const key = fieldContainer(outer, index);
    let record = this.records.get(key);
    if (!record) this.records.set(key, (record = { kind: "field", name }));
    return record;
  }
}
