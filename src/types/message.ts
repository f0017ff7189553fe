/** Error texts, kept unrendered: most reasons are thrown away, and rendering needs the package. */
import type { Expr } from "../syntax/ast.js";
import type { Type } from "./model.js";
import type { Operand } from "./operand.js";

export type MessageValue = string | number | bigint | Message | Type | Expr | Operand;

export interface Message {
  readonly parts: readonly string[];
  readonly values: readonly MessageValue[];
}

/** Why something is not allowed, or `undefined` when it is. */
export type Objection = Message | undefined;

/** A template tag whose holes may hold types, expressions, operands and other messages. */
export function say(parts: readonly string[], ...values: MessageValue[]): Message {
  return { parts, values };
}

/** An objection that adds nothing to the error it causes. */
export const unexplained = say``;

export function because(message: Message, reason: Message): Message {
  return reason === unexplained ? message : say`${message}: ${reason}`;
}

export function joined(values: MessageValue[], separator: string): Message {
  const parts = values.map((_, index) => (index === 0 ? "" : separator));
  return { parts: [...parts, ""], values };
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
