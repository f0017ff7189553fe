/**
 * What a Vector value does to the lanes of its operands. Constant operands are counts or patterns.
 * A vector of 32 bytes is two halves, and an operation marked "by half" works within each.
 */
export const VECTOR_OPERATIONS = [
  // These do not depend on the size of a lane, which is given as 0.
  /** The bits of the value's `constant`. */
  "Constant",
  /** The operand's low bytes, under another type. */
  "Same",
  /** Between an integer and the lowest eight bytes of a vector. */
  "MoveLow",
  /** The half that the constant numbers. */
  "Half",
  "And",
  "Or",
  "Xor",

  "Add",
  "Sub",
  "Mul",
  /** The whole products of the even lanes, unsigned. */
  "MulEvenU",
  "Min",
  "MinU",
  "Max",
  "MaxU",
  /** A comparison gives a lane of ones or of zeros. */
  "Eq",
  "Greater",
  "Lsh",
  "Rsh",
  /** A lane of 16 bytes shifts by whole bytes. */
  "RshU",
  /** In each eight bytes, the sum of the lanes' absolute differences. */
  "SumDifferences",
  /** An integer with the top bit of each lane. */
  "SignBits",

  "AddF",
  "SubF",
  "MulF",
  "DivF",
  "SqrtF",
  "EqF",
  "NeqF",
  "LessF",
  "LeqF",
  "IntToFloat",
  "FloatToInt",

  /** The lowest lane in every lane. */
  "Broadcast",
  /** Each two bits of the pattern choose one of four lanes. By half, for lanes of 4 bytes. */
  "Shuffle",
  /** Likewise two lanes of the first operand, and then two of the second. By half. */
  "ShufflePair",
  /** Alternates the lower or upper lanes of the two operands. By half. */
  "InterleaveLow",
  "InterleaveHigh",
  /** Doubles the size of the lanes. */
  "SignExt",
  "ZeroExt",
  /** Halves the size of both operands' lanes, saturating. By half. */
  "Pack",
  "PackU",
] as const;

export type VectorOperation = (typeof VECTOR_OPERATIONS)[number];
