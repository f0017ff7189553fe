/** Decides, once a whole parameter list is read, which of its bare names are types. */
import type { Position } from "../../support/position.js";
import { type Field, startOf } from "../ast.js";

/** `entries` hold a bare name as their type. Gives the fields, and the first fault. */
export function groupParameters(
  entries: Field[],
  needsNames: boolean,
  end: Position,
): { fields: Field[]; fault?: { position: Position; message: string } } {
  const hasNames = entries.some((entry) => entry.name);
  if (!hasNames && !needsNames) return { fields: entries };
  const fields: Field[] = [];
  let fault: { position: Position; message: string } | undefined;
  let shared: Field["typeExpr"] | undefined;
  for (const entry of entries.toReversed()) {
    const { name, typeExpr, pos } = entry;
    if (!name && typeExpr.kind === "name") {
      if (!shared) {
        const message = needsNames ? "missing type constraint" : "missing parameter type";
        fault = { position: needsNames ? end : pos, message };
      }
      fields.push({ pos, name: typeExpr, typeExpr: shared ?? { kind: "bad", pos } });
      continue;
    }
    if (!name) {
      let message = needsNames ? "missing type parameter name" : "missing parameter name";
      if (needsNames && entries.length === 1) message += " or invalid array length";
      fault = { position: startOf(typeExpr), message };
    }
    shared = typeExpr;
    fields.push(entry);
  }
  return { fields: fields.reverse(), fault };
}
