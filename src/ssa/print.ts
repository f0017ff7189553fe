/** SSA form as text, for dumps, error messages and tests. parse.ts reads it back. */
import type { Aux, Block, Func, FuncHeader, Slot, Value } from "./ssa.js";
import { isLeaf } from "./values.js";

const opsWithConstant = new Set(["Const", "Param", "Select", "OffPtr", "RoundF"]);

/** What values, blocks and slots are called in one text. */
export class Labels {
  private readonly slots = new Map<Slot, number>();

  ofValue({ id }: Value): string {
    return `v${id}`;
  }

  ofBlock({ id }: Block): string {
    return `b${id}`;
  }

  /** Slots are numbered in the order in which they are printed. */
  ofSlot(slot: Slot): string {
    if (!this.slots.has(slot)) this.slots.set(slot, this.slots.size);
    return `${quoted(slot.name ?? "slot")}#${this.slots.get(slot)}`;
  }
}

/** The words that may follow a function's signature, each with what it says of the header. */
export const headerFlags = {
  recovers: { defers: true, recovers: true },
  untyped: { trustsTypes: false },
  addsToPointers: { addsToPointers: true },
} as const satisfies Record<string, Partial<FuncHeader>>;

/** The names of types and instances may hold any character. */
function quoted(name: string): string {
  return /^[\w.·/:$@-]+$/.test(name) ? name : JSON.stringify(name);
}

function formatAux(aux: Aux, labels: Labels): string {
  switch (aux.kind) {
    case "symbol":
      return quoted(aux.name);
    case "field":
      return `${quoted(aux.name)}${aux.greatestStatic === 0n ? "" : ` ${aux.greatestStatic}`}`;
    case "slot":
      return `${labels.ofSlot(aux)} ${aux.size}${aux.align === 8 ? "" : ` ${aux.align}`}`;
    case "access":
      return `${aux.scalar}|${aux.container}${aux.isConstant ? "|constant" : ""}`;
    case "allocation":
      return `${aux.hasPointers ? "scan" : "noscan"}${aux.needsZero ? " zero" : ""}${aux.prefersFrame ? " frame" : ""}`;
    case "call":
      return [aux.convention, ...(aux.hasClosure ? ["closure"] : []), ...aux.results].join(" ");
    case "vector":
      return `${aux.operation}/${aux.laneSize}`;
    case "bounds":
      return String(aux.code);
  }
}

/** Constants and addresses are shown in place, since they may be listed in no block. */
function formatOperand(value: Value, labels: Labels): string {
  if (value.op === "Const") return `${value.constant}:${value.type}`;
  if (!isLeaf(value) || !value.aux) return labels.ofValue(value);
  return `&{${formatAux(value.aux, labels)}}${value.constant === 0n ? "" : `+${value.constant}`}`;
}

export function formatValue(value: Value, labels = new Labels()): string {
  const parts: string[] = value.type === "void" ? [] : [`${labels.ofValue(value)}:${value.type} =`];
  parts.push(value.op, ...value.args.map((arg) => formatOperand(arg, labels)));
  if (value.constant !== 0n || opsWithConstant.has(value.op)) parts.push(`[${value.constant}]`);
  if (value.aux) parts.push(`{${formatAux(value.aux, labels)}}`);
  return parts.join(" ");
}

export function formatLabel(block: Block, labels = new Labels()): string {
  const preds = block.preds.map((predecessor) => ` ${labels.ofBlock(predecessor)}`).join("");
  return `${labels.ofBlock(block)}:${block.isCold ? " cold" : ""}${preds && ` <-${preds}`}`;
}

export function formatEnding(block: Block, labels = new Labels()): string {
  const parts: string[] = [
    block.kind,
    ...block.controls.map((each) => formatOperand(each, labels)),
  ];
  if (block.succs.length > 0) parts.push("->", ...block.succs.map((next) => labels.ofBlock(next)));
  for (const { value, successor } of block.cases ?? []) parts.push(`[${value}:${successor}]`);
  return parts.join(" ");
}

function formatHeader(header: FuncHeader): string {
  const flags = Object.entries(headerFlags).filter(([, says]) =>
    Object.entries(says).every(([key, value]) => header[key as keyof FuncHeader] === value),
  );
  const signature = `func ${quoted(header.symbol)}(${header.params.join(" ")})`;
  return [signature, ...header.results, ...flags.map(([flag]) => flag)].join(" ");
}

/** With `showsSource`, a comment gives each value's line and its name in the source. */
export function formatFunc(func: Func, labels = new Labels(), showsSource = true): string {
  const lines = [formatHeader(func.header)];
  for (const block of func.blocks) {
    lines.push(formatLabel(block, labels));
    for (const value of block.values) {
      if (isLeaf(value)) continue;
      const source = showsSource ? `  ; ${value.pos.line} ${value.name ?? ""}`.trimEnd() : "";
      lines.push(`  ${formatValue(value, labels)}${source}`);
    }
    lines.push(`  ${formatEnding(block, labels)}`);
  }
  return `${lines.join("\n")}\n`;
}
