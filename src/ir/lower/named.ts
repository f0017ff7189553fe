/** Finds a declared function by the name that tracebacks and profiles give it. */
import type { FuncSymbol, Package } from "../../types/model.js";
import { signatureOf } from "../methods.js";

/** `pkg.f`, `pkg.T.m` or `pkg.(*T).m`. */
const NAME = /^((?:.*\/)?[^./]+)\.(?:(?:\(\*([^.()[]+)\)|([^.()[]+))\.)?([^.()[]+)$/;

/** Generic functions and closures are not found. */
export function declarationNamed(
  name: string,
  packageAt: (path: string) => Package | undefined,
): FuncSymbol | undefined {
  const parts: (string | undefined)[] = NAME.exec(name) ?? [];
  const [, prefix = "", pointee, typeName = pointee, own = ""] = parts;
  const path = prefix.replace(/%([0-9a-f]{2})/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  const outer = packageAt(path)?.lookup(typeName ?? own);
  const type = typeName && outer?.kind === "type" ? outer.type : undefined;
  const found = typeName
    ? type?.kind === "named" && type.methods.find((method) => method.name === own)
    : outer;
  if (!found || found.kind !== "func" || !found.hasBody) return undefined;
  const { typeParams, receiverTypeParams } = signatureOf(found);
  return typeParams.length + receiverTypeParams.length === 0 ? found : undefined;
}
