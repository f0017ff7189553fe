/** The built-in functions that compute with numbers, and with strings in `min` and `max`. */
import { exactReal, imaginaryPart, realPart } from "../constant.js";
import { orderOf } from "../fold.js";
import { identical } from "../identity.js";
import { say } from "../message.js";
import type { BasicName, Type } from "../model.js";
import { invalid, operand, type Operand } from "../operand.js";
import { category, isAlwaysIn, isIn, isUntyped } from "../predicates.js";
import { isTypeParam, underlying } from "../structure.js";
import { basic } from "../universe.js";
import type { BuiltinCall, BuiltinRule } from "./builtin.js";
import { matchTypes } from "./comparisons.js";
import type { Checker } from "./context.js";
import { convertUntyped, withDefaultType } from "./untyped.js";

export const numberBuiltins: Record<string, BuiltinRule> = {
  complex: { argumentCount: 2, check: checkComplex },
  imag: { argumentCount: 1, check: checkPart },
  real: { argumentCount: 1, check: checkPart },
  max: { argumentCount: 1, isVariadic: true, since: 21, check: checkExtreme },
  min: { argumentCount: 1, isVariadic: true, since: 21, check: checkExtreme },
};

const complexParts: [whole: BasicName, part: BasicName][] = [
  ["complex64", "float32"],
  ["complex128", "float64"],
  ["untyped complex", "untyped float"],
];

function pairContaining(type: Type, index: 0 | 1): [BasicName, BasicName] | undefined {
  const shape = underlying(type);
  return complexParts.find((pair) => shape.kind === "basic" && pair[index] === shape.name);
}

function refuseTypeParam(checker: Checker, name: string, value: Operand): Operand {
  return checker.report(
    value,
    say`${value} not supported as argument to built-in ${name} for go1.18 (see go.dev/issue/50937)`,
  );
}

function matchComplexArguments(checker: Checker, args: Operand[]): Operand[] {
  if (!args.every(({ type }) => isUntyped(type))) {
    return args.map((value, index) => convertUntyped(checker, value, args[1 - index].type));
  }
  if (!args.every(({ constant }) => constant))
    return args.map((value) => convertUntyped(checker, value, basic.float64));
  return args.map((value) =>
    value.constant && exactReal(value.constant)
      ? { ...value, type: basic["untyped float"] }
      : value,
  );
}

function checkComplex({ checker, call, name, args }: BuiltinCall): Operand {
  const [real, imaginary] = matchComplexArguments(checker, args);
  if (real === invalid || imaginary === invalid) return invalid;
  if (!identical(real.type, imaginary.type)) {
    return checker.report(
      real,
      say`invalid operation: ${call} (mismatched types ${real.type} and ${imaginary.type})`,
    );
  }
  if (isTypeParam(real.type)) return refuseTypeParam(checker, name, real);
  const pair = pairContaining(real.type, 1);
  if (!pair)
    return checker.report(
      real,
      say`invalid argument: arguments have type ${real.type}, expected floating-point`,
    );
  if (!real.constant || !imaginary.constant) return operand("value", call, basic[pair[0]]);
  return operand("constant", call, basic[pair[0]], {
    kind: "complex",
    real: realPart(real.constant),
    imaginary: realPart(imaginary.constant),
  });
}

function checkPart({ checker, call, name, args: [written] }: BuiltinCall): Operand {
  const isUntypedNumber = isUntyped(written.type) && isIn(written.type, category.numeric);
  const wide = written.constant ? basic["untyped complex"] : basic.complex128;
  const value = isUntypedNumber ? convertUntyped(checker, written, wide) : written;
  if (value === invalid) return invalid;
  if (isTypeParam(value.type)) return refuseTypeParam(checker, name, value);
  const pair = pairContaining(value.type, 0);
  if (!pair)
    return checker.report(
      value,
      say`invalid argument: argument has type ${value.type}, expected complex type`,
    );
  if (!value.constant) return operand("value", call, basic[pair[1]]);
  return operand(
    "constant",
    call,
    basic[pair[1]],
    (name === "real" ? realPart : imaginaryPart)(value.constant),
  );
}

function checkExtreme({ checker, call, name, args }: BuiltinCall): Operand {
  let best = args[0];
  for (const value of args) {
    if (!isAlwaysIn(value.type, category.ordered))
      return checker.report(value, say`invalid argument: ${value} cannot be ordered`);
    const [earlier, next] = matchTypes(checker, best, value);
    if (earlier === invalid || next === invalid) return invalid;
    if (!identical(earlier.type, next.type)) {
      return checker.report(
        next,
        say`invalid argument: mismatched types ${earlier.type} (previous argument) and ${next.type} (type of ${next.expr})`,
      );
    }
    if (!earlier.constant || !next.constant) best = earlier.constant ? next : earlier;
    else best = orderOf(next.constant, earlier.constant) < 0 === (name === "min") ? next : earlier;
  }
  if (best.constant) return operand("constant", call, best.type, best.constant);
  const { type } = withDefaultType(checker, best);
  for (const value of args) convertUntyped(checker, value, type);
  return operand("value", call, type);
}
