/**
 * Marks where the source reads and writes this package's unexported signed fields, so that the
 * optimizer can infer which are never negative. That is done only in a type-safe program, where
 * such a field changes in just these ways:
 *
 * - An assignment or a literal that names it, or lists all fields. Only this package can have one.
 *   Each gets a mark; a field that generic code mentions, which others instantiate, gets none.
 * - A write through its address. A field loses its marks if this package takes that. An embedded
 *   one gets none, since other packages take its address to call a promoted method.
 * - Static data. A field loses its marks if that makes it negative.
 * - A copy of its struct, which keeps what held of the original, unless the struct is converted from
 *   a *twin*: another type with the same fields. Twins share one record, or where this package sees
 *   every conversion in the program, those that it converts lose their marks.
 */
import type * as ir from "../ir/ir.js";
import type { Type } from "../ir/types.js";
import type { Func, PrivateField, Value } from "../ssa/ssa.js";
import { fieldContainer } from "./scalars.js";
import type { Writer } from "./writer.js";

export interface FieldPolicy {
  readonly pkgPath: string;
  readonly isEnabled: boolean;
  readonly mergesTwins: boolean;
  readonly namesInGenericCode: ReadonlySet<string>;
}

export class PrivateFields {
  /** By container, and then by the declaration of the struct type. */
  private readonly records = new Map<string, Map<unknown, PrivateField>>();
  private readonly untracked = new Set<PrivateField | undefined>();

  constructor(private readonly policy: FieldPolicy) {}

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

  noteConversion(conversion: ir.Expr): void {
    const [from, to] = [conversion.args[0].type, conversion.type].map((type) =>
      type.kind === "pointer" ? type.elem : type,
    );
    if (from.kind !== "struct" || to.kind !== "struct") return;
    if (declarationOf(from) === declarationOf(to)) return;
    from.fields.forEach((_, index) => {
      const [source, target] = [this.recordOf(from, index), this.recordOf(to, index)];
      if (source !== target) this.untracked.add(source).add(target);
    });
  }

  noteStatic(value: ir.Expr): void {
    if (value.kind === "addressOf") this.noteAddressTaken(value.args[0]);
    if (value.kind === "convert") this.noteConversion(value);
    value.args.forEach((arg, at) => {
      const isMember = value.kind === "composite";
      const record = isMember ? this.recordOf(value.type, value.indices[at]) : undefined;
      if (record && arg.kind !== "zero") {
        const number = arg.kind === "constant" && typeof arg.value === "bigint" ? arg.value : -1n;
        if (number < 0n) this.untracked.add(record);
        else if (number > record.greatestStatic) record.greatestStatic = number;
      }
      this.noteStatic(arg);
    });
  }

  /** To be called once the whole package has been built. */
  removeIncompleteMarks(functions: readonly Func[]): void {
    const isComplete = ({ aux }: Value): boolean =>
      aux?.kind !== "field" || !this.untracked.has(aux);
    for (const block of functions.flatMap((func) => func.blocks)) {
      if (!block.values.every(isComplete)) block.values = block.values.filter(isComplete);
    }
  }

  private recordOf(outer: Type, index: number): PrivateField | undefined {
    const { policy } = this;
    if (outer.kind !== "struct" || !policy.isEnabled) return undefined;
    const { name, pkgPath, type, embedded } = outer.fields[index];
    if (embedded) return undefined;
    if (pkgPath !== policy.pkgPath || !type.isSigned || policy.namesInGenericCode.has(name)) {
      return undefined;
    }
    const container = fieldContainer(outer, index);
    const twins = this.records.get(container) ?? new Map<unknown, PrivateField>();
    const key = policy.mergesTwins ? undefined : declarationOf(outer);
    const record = twins.get(key) ?? { kind: "field", name, greatestStatic: 0n };
    this.records.set(container, twins.set(key, record));
    return record;
  }
}

/** All unnamed struct types count as one, since converting their containers converts them. */
function declarationOf({ definition }: Type): unknown {
  return definition?.declared.underlying;
}
