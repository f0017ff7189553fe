/** The `select` statement. */
import * as ast from "../../syntax/ast.js";
import type { Expr, SelectCases } from "../ir.js";
import { integer, zero } from "../nodes.js";
import { basic, type Type } from "../types.js";
import { assignAll, lowerDestination } from "./assignments.js";
import type { Context } from "./context.js";
import { lowerAs } from "./conversions.js";
import { Clauses } from "./switches.js";

export function lowerSelect(context: Context, statement: ast.SelectStmt, labels: string[]): void {
  const { out } = context;
  const { clauses, pos } = statement;
  const blocks = new Clauses(context, clauses);
  const args: Expr[] = [];
  const resultTypes: Type[] = [basic.int, basic.bool];
  const resultOfClause = new Map<number, number>();
  const directions: ("send" | "receive")[] = [];
  clauses.forEach(({ communication }, index) => {
    if (!communication) return;
    const channel = out.save(context.expr(channelOf(communication)))();
    args.push(channel);
    directions.push(communication.kind === "send" ? "send" : "receive");
    if (communication.kind === "send") {
      args.push(out.save(lowerAs(context, communication.value, channel.type.elem))());
    } else {
      resultOfClause.set(index, resultTypes.push(channel.type.elem) - 1);
    }
  });
  const cases = blocks.starts.filter((_, index) => clauses[index].communication);
  const fallback = blocks.starts.find((_, index) => !clauses[index].communication);
  const hasDefault = fallback !== undefined;
  const results = communicate(context, statement, args, resultTypes, { directions, hasDefault });
  const [chosen, isOpen] = results.slice(0, 2).map((result) => out.save(result));

  const targets = [fallback ?? cases.pop() ?? blocks.done, ...cases];
  const numbers = cases.map((_, index) => BigInt(index));
  out.exit({ kind: "switch", pos, value: chosen(), cases: numbers, targets });
  blocks.lowerBodies(labels, statement.end, (index) => {
    const { communication } = clauses[index];
    if (communication?.kind !== "assign") return;
    const { targets, defines } = communication;
    const destinations = targets.map((target) => lowerDestination(context, target, defines));
    const values = [results[resultOfClause.get(index) ?? 0], isOpen()];
    const operands = values.map((value) => ({ value, source: undefined }));
    assignAll(context, destinations, operands, communication.pos);
  });
}

/** Gives the results of a `select` effect. A lone case is a plain send or receive. */
function communicate(
  { out }: Context,
  { clauses, pos: selectPos }: ast.SelectStmt,
  args: Expr[],
  resultTypes: Type[],
  cases: SelectCases,
): Expr[] {
  if (cases.hasDefault || cases.directions.length !== 1) {
    return out.effect("select", args, resultTypes, selectPos, { cases });
  }
  const pos = clauses[0].communication?.pos ?? selectPos;
  if (cases.directions[0] === "send") {
    out.effect("send", args, [], pos);
    return [integer(0, pos), zero(basic.bool, pos)];
  }
  const [value, isOpen] = out.effect("receive", args, [resultTypes[2], basic.bool], pos);
  return [integer(0, pos), isOpen, value];
}

function channelOf(communication: ast.Stmt): ast.Expr {
  if (communication.kind === "send") return communication.channel;
  const receive =
    communication.kind === "assign"
      ? ast.unparen(communication.values[0])
      : communication.kind === "expression" && ast.unparen(communication.expr);
  if (!receive || receive.kind !== "unary") throw new Error("a select case does not communicate");
  return receive.operand;
}
