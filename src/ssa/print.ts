/** SSA form as text, for dumps, error messages and tests. */
import type { Aux, Block, Func, Slot, Value } from "./ssa.js";
import { isLeaf } from "./values.js";

const opsWithConstant = new Set(["Const", "Param", "Select", "OffPtr", "RoundF"]);

/** Numbers the slots in the order in which they are printed. */
export type SlotNumbers = Map<Slot, number>;

function formatAux(aux: Aux, slots: SlotNumbers): string {
  switch (aux.kind) {
    case "symbol":
    case "field":
      return aux.name;
    case "slot":
      if (!slots.has(aux)) slots.set(aux, slots.size);
      return `${aux.name ?? "slot"}#${slots.get(aux)} ${aux.size}`;
    case "access":
      return `${aux.scalar}|${aux.container}${aux.isConstant ? "|constant" : ""}`;
    case "allocation":
      return `${aux.hasPointers ? "scan" : "noscan"}${aux.needsZero ? " zero" : ""}`;
    case "call":
      return `${aux.convention}${aux.hasClosure ? " closure" : ""}`;
    case "vector":
      return `${aux.operation}/${aux.laneSize}`;
    case "bounds":
      return String(aux.code);
  }
}

/** Constants and addresses are shown in place, since they may be listed in no block. */
function formatOperand(value: Value, slots: SlotNumbers): string {
  if (value.op === "Const") return `${value.constant}:${value.type}`;
  if (!isLeaf(value) || !value.aux) return `v${value.id}`;
  return `&{${formatAux(value.aux, slots)}}${value.constant === 0n ? "" : `+${value.constant}`}`;
}

export function formatValue(value: Value, slots: SlotNumbers = new Map()): string {
  const parts: string[] = value.type === "void" ? [] : [`v${value.id}:${value.type} =`];
  parts.push(value.op, ...value.args.map((arg) => formatOperand(arg, slots)));
  if (value.constant !== 0n || opsWithConstant.has(value.op)) parts.push(`[${value.constant}]`);
  if (value.aux) parts.push(`{${formatAux(value.aux, slots)}}`);
  return parts.join(" ");
}

export function formatLabel(block: Block): string {
  const preds = block.preds.map((predecessor) => ` b${predecessor.id}`).join("");
  return `b${block.id}:${block.isCold ? " cold" : ""}${preds && ` <-${preds}`}`;
}

export function formatEnding(block: Block, slots: SlotNumbers = new Map()): string {
  const parts: string[] = [block.kind, ...block.controls.map((each) => formatOperand(each, slots))];
  if (block.succs.length > 0) parts.push("->", ...block.succs.map((next) => `b${next.id}`));
  for (const { value, successor } of block.cases ?? []) parts.push(`[${value}:${successor}]`);
  return parts.join(" ");
}

export function formatFunc(func: Func): string {
  const slots: SlotNumbers = new Map();
  const lines = [`func ${func.header.symbol}`];
  for (const block of func.blocks) {
    lines.push(formatLabel(block));
    for (const value of block.values) {
      lines.push(
        `  ${formatValue(value, slots)}  ; ${value.pos.line} ${value.name ?? ""}`.trimEnd(),
      );
    }
    lines.push(`  ${formatEnding(block, slots)}`);
  }
  return `${lines.join("\n")}\n`;
}
