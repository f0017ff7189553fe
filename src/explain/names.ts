/** The names of functions, as tracebacks give them and as people type them. */

const CLOSURE_SUFFIX = /(?<=.)[.-](func|range|gowrap|deferwrap)\d+([.-][a-z]*\d+)*$/;

/** `example.com/p.(*T).m.func1` becomes `p.(*T).m.func1`. */
export function withoutDirectory(name: string): string {
  return name.slice(name.lastIndexOf("/") + 1).replaceAll("%2e", ".");
}

/** The package as symbols spell it, and the rest. */
export function splitName(name: string): [string, string] {
  const dot = name.indexOf(".", name.lastIndexOf("/") + 1);
  return [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
}

/** For a closure, the declared function around it. */
export function declaredName(name: string): string {
  const [pkg, local] = splitName(name);
  return `${pkg && `${pkg}.`}${local.replace(CLOSURE_SUFFIX, "")}`;
}

/** `p.(*T[...]).m` becomes `p.T.m`. */
export function plainName(name: string): string {
  return name.replace(/\[\.\.\.\]|[(*)]/g, "");
}

/** Whether `wanted` names the function or one around it, with or without package and `(*T)`. */
export function namesFunction(wanted: string, displayName: string): boolean {
  const full = plainName(displayName);
  const local = full.slice(full.lastIndexOf("/") + 1);
  const spellings = [full, local, local.slice(local.indexOf(".") + 1)];
  const name = plainName(wanted);
  return spellings.some(
    (spelling) =>
      spelling.startsWith(name) &&
      /^([.-](func|range|gowrap|deferwrap)?\d+)*$/.test(spelling.slice(name.length)),
  );
}

/** Whether a report for `--func`, if that is given, covers the function. */
export function selects(wanted: string | undefined, name: string): boolean {
  return wanted === undefined || namesFunction(wanted, name);
}

/** Whether a declared function has to be analysed to explain what `wanted` names. */
export function holdsFunction(wanted: string, declared: string): boolean {
  return [wanted, wanted.replace(CLOSURE_SUFFIX, "")].some((name) => namesFunction(name, declared));
}
