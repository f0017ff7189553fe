import type { Package } from "./model.js";

export function isExported(name: string): boolean {
  const first = name.charCodeAt(0);
  return first < 0x80 ? first >= 0x41 && first <= 0x5a : /^\p{Lu}/u.test(name);
}

/** A field or method name, with the package that wrote it. */
export interface MemberName {
  readonly name: string;
  readonly pkg?: Package;
}

/** Names that are not exported are different in different packages. */
export function isSameMember(first: MemberName, second: MemberName): boolean {
  if (first.name !== second.name) return false;
  return first.pkg?.path === second.pkg?.path || isExported(first.name);
}

/** A string that is equal exactly for the same members. */
export function memberKey({ name, pkg }: MemberName): string {
  return isExported(name) ? name : `${pkg?.path ?? ""}.${name}`;
}
