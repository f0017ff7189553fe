/** Putting values into interfaces, and getting them out. */
import { isDynamic } from "../data/facts.js";
import type * as ir from "../ir/ir.js";
import { isConstantData } from "../ir/static.js";
import { isDirectInInterface, type Type } from "../ir/types.js";
import type { Value } from "../ssa/ssa.js";
import { ITAB_HASH_OFFSET, ITAB_TYPE_OFFSET, LACKS_A_METHOD } from "../support/abi.js";
import { allocateObject, isInFrame, zerobase } from "./allocation.js";
import { type Builder, memoryAt } from "./builder.js";
import { resize } from "./numbers.js";
import { accessOf, ANYWHERE, itabAccess } from "./scalars.js";
import { initialize } from "./stores.js";

/** The runtime has a box ready for each integer below this. */
const SMALL_INTEGERS = 256;

export function buildToInterface(builder: Builder, expr: ir.ExprOf<"builtin">): Value[] {
  const [operand] = expr.args;
  const data = dataWord(builder, operand, expr.site);
  const typeWord = builder.env.descriptors.typeWord(expr.type, operand.type);
  builder.implies.add(isDynamic(typeWord));
  return [builder.symbol(typeWord), data];
}

function dataWord(builder: Builder, operand: ir.Expr, site: ir.Site | undefined): Value {
  const { type } = operand;
  if (isDirectInInterface(type)) return builder.scalar(operand);
  if (type.size === 0) {
    builder.value(operand);
    return zerobase(builder);
  }
  if (type.size <= 1024 && isConstantData(operand)) {
    builder.env.privateFields.noteStatic(operand);
    return builder.symbol(builder.env.statics.readOnly(operand));
  }
  const hasShortcut = ["bool", "integer", "string", "slice"].includes(type.kind);
  if (isInFrame(site) || !hasShortcut) {
    const { address, isCleared } = allocateObject(builder, type, site);
    initialize(builder, memoryAt(address, ANYWHERE), operand, isCleared);
    return address;
  }
  const values = builder.value(operand);
  const box = (): Value[] => {
    const { address } = allocateObject(builder, type, site);
    builder.put(memoryAt(address, ANYWHERE), type, values);
    return [address];
  };
  if (type.hasPointers) {
    const isZero =
      type.kind === "slice"
        ? builder.isNil(values[0])
        : builder.op("Eq", "bool", values[1], builder.int(0));
    return builder.choose(isZero, () => [builder.symbol("runtime.zeroVal")], box)[0];
  }
  const number = resize(builder, values[0], "i64", false);
  const ready = (): Value[] => [
    builder.elementAddress(builder.symbol("runtime.staticuint64s"), number, 8),
  ];
  if (type.size === 1) return ready()[0];
  const isSmall = builder.op("LessU", "bool", number, builder.int(SMALL_INTEGERS));
  return builder.choose(isSmall, ready, box)[0];
}

/** The flat value that a data word stands for. */
export function payloadOf(builder: Builder, data: Value, type: Type): Value[] {
  return isDirectInInterface(type) ? [data] : builder.get(memoryAt(data, ANYWHERE), type);
}

export function holdsType(builder: Builder, iface: Type, typeWord: Value, type: Type): Value {
  const { methods, descriptors } = builder.env;
  // Generic code may ask for a type that cannot be there.
  if (!methods.implements(type, iface)) return builder.bool(false);
  return builder.op("Eq", "bool", typeWord, builder.symbol(descriptors.typeWord(iface, type)));
}

/** The descriptor of what an interface holds, or nil. */
function dynamicType(builder: Builder, iface: Type, typeWord: Value): Value {
  if (iface.methods.length === 0) return typeWord;
  const fromItab = (): Value[] => [
    builder.load("ptr", builder.offset(typeWord, ITAB_TYPE_OFFSET), itabAccess),
  ];
  return builder.choose(builder.isNotNil(typeWord), fromItab, () => [typeWord])[0];
}

/** The first word of interface `to` for the same value, or nil if it does not implement that. */
function retarget(builder: Builder, from: Type, to: Type, typeWord: Value): Value {
  if (from.underlying === to.underlying) return typeWord;
  const type = dynamicType(builder, from, typeWord);
  if (to.methods.length === 0) return type;
  const cache = builder.symbol(builder.env.data.cacheWord());
  const lookUp = (): Value[] =>
    builder.runtime("getitab", [builder.descriptor(to.underlying), type, cache], "ptr");
  const cached = builder.load("ptr", cache, accessOf("pointer", ANYWHERE));
  const partOf = (part: "ptr" | "i64", offset: number): Value =>
    builder.load(part, builder.offset(cached, offset), itabAccess);
  const [isHit] = builder.choose(
    builder.isNotNil(cached),
    () => [builder.op("Eq", "bool", partOf("ptr", ITAB_TYPE_OFFSET), type)],
    () => [builder.bool(false)],
  );
  const fromCache = (): Value[] => {
    const lacks = builder.op(
      "Eq",
      "bool",
      partOf("i64", ITAB_HASH_OFFSET),
      builder.int(LACKS_A_METHOD),
    );
    return builder.choose(
      lacks,
      () => [builder.nil()],
      () => [cached],
    );
  };
  return builder.choose(isHit, fromCache, lookUp)[0];
}

export function buildChangeInterface(builder: Builder, expr: ir.ExprOf<"builtin">): Value[] {
  const [operand] = expr.args;
  const [typeWord, data] = builder.value(operand);
  const changed = retarget(builder, operand.type, expr.type, typeWord);
  if (expr.op === "changeInterface") return [changed, data];
  return [changed, builder.op("CondSelect", "ptr", builder.isNil(changed), builder.nil(), data)];
}

/** Checks a type assertion, and gives the two words of an interface that holds its result. */
export function checkAssertion(builder: Builder, { type, args }: ir.Expr): Value[] {
  const from = args[0].type;
  const [typeWord, data] = builder.value(args[0]);
  const changed = type.kind === "interface" && retarget(builder, from, type, typeWord);
  const holds = changed ? builder.isNotNil(changed) : holdsType(builder, from, typeWord, type);
  builder.require(holds, () => {
    const have = dynamicType(builder, from, typeWord);
    builder.runtime("panicdottype", [have, builder.descriptor(type), builder.descriptor(from)]);
  });
  return [changed || typeWord, data];
}
