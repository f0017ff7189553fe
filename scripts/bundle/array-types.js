/** Whether the types say that `node` is always an array. */
export function isArray(checker, node) {
  const type = checker.getTypeAtLocation(node);
  const members = type.isUnion() ? type.types : [type];
  return members.every((member) => checker.isArrayType(member) || checker.isTupleType(member));
}
