/** The order of module versions (v1.2.3) and of Go's own (1.21rc1). */

const SEMANTIC = /^v(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-([\w.-]+))?(\+incompatible)?$/;
const GO_VERSION = /^([1-9]\d*)(?:\.(0|[1-9]\d*)(?:\.(0|[1-9]\d*)|(alpha|beta|rc)(\d+))?)?$/;

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Numbers can be of any length, and come before words. */
function compareIdentifiers(a: string, b: string): number {
  const [isNumber, otherIsNumber] = [/^\d+$/.test(a), /^\d+$/.test(b)];
  if (isNumber !== otherIsNumber) return isNumber ? -1 : 1;
  return (isNumber && a.length - b.length) || compareText(a, b);
}

function compareLists(a: string[], b: string[]): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const order = compareIdentifiers(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export function isCanonical(version: string): boolean {
  return SEMANTIC.test(version);
}

/** Fills out v1 and v1.2, and drops build metadata. Anything else stays as it is. */
export function canonical(version: string): string {
  if (/^v\d+$/.test(version)) return `${version}.0.0`;
  if (/^v\d+\.\d+$/.test(version)) return `${version}.0`;
  return version.replace(/\+(?!incompatible$).*/, "");
}

/** Semantic version order, in which a pre-release comes before its release. */
export function isNewer(version: string, than: string): boolean {
  if (version === than) return false;
  const [own, other] = [SEMANTIC.exec(version), SEMANTIC.exec(than)];
  if (!own || !other) return !!own;
  const order = compareLists(own.slice(1, 4), other.slice(1, 4));
  if (order !== 0) return order > 0;
  return own[4] && other[4] ? compareLists(own[4].split("."), other[4].split(".")) > 0 : !!other[4];
}

export function isGoVersion(version: string): boolean {
  return GO_VERSION.test(version);
}

/** The N of 1.N. A later major version counts as beyond them all. */
export function minorOf(goVersion: string): number {
  const [, major, minor = "0"] = GO_VERSION.exec(goVersion) ?? [];
  return major === "1" ? Number(minor) : Infinity;
}

function ranksOf(goVersion: string): string[] {
  const [, major = "0", minor = "0", patch, kind, number] = GO_VERSION.exec(goVersion) ?? [];
  // Since 1.21, a version without a third number names the language, and precedes its releases.
  if (kind) return [major, minor, "1", kind, number];
  return patch || Number(minor) < 21 ? [major, minor, "2", patch ?? "0"] : [major, minor, "0"];
}

/** 1.21 < 1.21rc1 < 1.21.0 < 1.21.1 */
export function isNewerGo(version: string, than: string): boolean {
  return compareLists(ranksOf(version), ranksOf(than)) > 0;
}

/** The version in a toolchain's name, such as go1.27.3 or go1.27.3-custom. */
export function versionOfToolchain(name: string): string | undefined {
  const version = /^go([^\s-]+)/.exec(name)?.[1];
  return version && isGoVersion(version) ? version : undefined;
}
