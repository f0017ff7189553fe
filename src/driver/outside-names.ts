/** Tells whether anything but the runtime can name the functions and variables of a main package. */
import { outsideNamesIn } from "./load/assembly.js";
import { type LoadedPackage, withDependencies } from "./load/package.js";

/** Text that only looks like a directive counts too, which costs no more than some speed. */
const directive = "go:linkname";
const linkToMain = /go:linkname\s+\S+\s+main\./;

export function isNamedFromOutside(main: LoadedPackage): boolean {
  if (main.foreignFiles.length > 0 || main.assembly) return true;
  if (main.sources.some(({ bytes }) => bytes.includes(directive))) return true;
  return withDependencies([main]).some(({ origin, sources, assembly }) => {
    if (origin === "embedded" || origin === "goroot") return false;
    if (outsideNamesIn(assembly).some(([path]) => path === "main")) return true;
    return sources.some(
      ({ bytes }) => bytes.includes(directive) && linkToMain.test(bytes.toString("latin1")),
    );
  });
}
