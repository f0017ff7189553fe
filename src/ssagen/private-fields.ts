/**
 * Marks where the source reads and writes this package's unexported signed fields, so that the
 * optimizer can infer which are never negative. The marks of a field are complete, or else removed:
 * a field loses them when its address is taken, when static data makes it negative, when generic
 * code, which other packages may instantiate, mentions its name, or when its struct is converted
 * to or from a twin: another type with the same fields.
 *
 * Other packages can convert twins too, also through `reflect.Value.Convert`. So each package
 * reports whether it tells twins apart and whether it converts any, and when one program does
 * both, the driver compiles the first sort again with one record for all twins.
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
  /** This package converts between twins that another package declares. */
  convertsForeignTwins = false;
  /** By container, and then by the declaration of the struct type. */
  private readonly records = new Map<string, Map<unknown, PrivateField>>();
  private readonly untracked = new Set<PrivateField | undefined>();

  constructor(private readonly policy: FieldPolicy) {}

  get separatesTwins(): boolean {
    return [...this.records.values()].some((twins) => twins.size > 1);
  }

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
    from.fields.forEach(({ pkgPath, type }, index) => {
      this.convertsForeignTwins ||= type.isSigned && ![this.policy.pkgPath, ""].includes(pkgPath);
      const [source, target] = [this.recordOf(from, index), this.recordOf(to, index)];
      if (source !== target) this.untracked.add(source).add(target);
    });
  }

  noteStatic(value: ir.Expr): void {
    if (value.kind === "addressOf") this.noteAddressTaken(value.args[0]);
    if (value.kind === "convert") this.noteConversion(value);
    value.args.forEach((arg, at) => {
      let number = arg;
      while (number.kind === "convert") [number] = number.args;
      const isNegative = number.kind === "constant" && Number(number.value) < 0;
      if (value.kind === "composite" && isNegative) {
        this.untracked.add(this.recordOf(value.type, value.indices[at]));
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
    const { name, pkgPath, type } = outer.fields[index];
    if (pkgPath !== policy.pkgPath || !type.isSigned || policy.namesInGenericCode.has(name)) {
      return undefined;
    }
    const container = fieldContainer(outer, index);
    const twins = this.records.get(container) ?? new Map<unknown, PrivateField>();
    const key = policy.mergesTwins ? undefined : declarationOf(outer);
    const record = twins.get(key) ?? { kind: "field", name };
    this.records.set(container, twins.set(key, record));
    return record;
  }
}

/** All unnamed struct types count as one, since converting their containers converts them. */
function declarationOf({ definition }: Type): unknown {
  return definition?.declared.underlying;
}
