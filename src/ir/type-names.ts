/** The two spellings of a type: the one that reflection shows, and the one that names symbols. */
import { createHash } from "node:crypto";
import { decodeUtf8 } from "../support/bytes.js";
import type { Definition, Field, Member, Type } from "./types.js";

/** "link" spells every type differently; "reflect" uses package names, which may collide. */
type Style = "reflect" | "link";

/** Aliases can nest a type so that its spelling grows exponentially. */
const LONGEST_LINK_NAME = 1000;
const LONGEST_REFLECT_NAME = 1 << 20;

const spellings: Record<Style, WeakMap<Type, string>> = {
  reflect: new WeakMap(),
  link: new WeakMap(),
};

export function reflectName(type: Type): string {
  return spell(type, "reflect");
}

export function linkName(type: Type): string {
  return spell(type, "link");
}

/** A dot in the last element is escaped, as under gc, so that the first dot ends the path. */
export function symbolPrefix(pkgPath: string): string {
  return pkgPath.replace(/\.(?!.*\/)/g, "%2e");
}

/** A named type without its package, such as `Pair[int,main.T]`. */
export function definedName({ declared, typeArgs, enclosingArgs }: Definition): string {
  const lists = [enclosingArgs, typeArgs].filter((list) => list.length > 0);
  const args = lists.map((list) => list.map(linkName).join(",")).join(";");
  return args ? `${declared.symbol.name}[${args}]` : declared.symbol.name;
}

function spell(type: Type, style: Style): string {
  let text = spellings[style].get(type);
  if (text === undefined) {
    text = type.definition ? spellNamed(type.definition, style) : spellLiteral(type, style);
    const longest = style === "link" ? LONGEST_LINK_NAME : LONGEST_REFLECT_NAME;
    if (text.length > longest) {
      text = `${text.slice(0, 100)}...${createHash("sha256").update(text).digest("hex")}`;
    }
    spellings[style].set(type, text);
  }
  return text;
}

function spellNamed(definition: Definition, style: Style): string {
  const { pkg, localIndex } = definition.declared.symbol;
  const name = definedName(definition);
  if (!pkg) return name;
  if (style === "reflect") return `${pkg.name}.${name}`;
  return `${symbolPrefix(pkg.path)}.${name}${localIndex ? `·${localIndex}` : ""}`;
}

function spellLiteral(type: Type, style: Style): string {
  switch (type.kind) {
    case "pointer":
      return `*${spell(type.elem, style)}`;
    case "slice":
      return `[]${type.isReadOnly ? "." : ""}${spell(type.elem, style)}`;
    case "array":
      return `[${type.length}]${spell(type.elem, style)}`;
    case "map":
      return `map[${spell(type.key, style)}]${spell(type.elem, style)}`;
    case "chan":
      return spellChan(type, style);
    case "func":
      return `func${spellSignature(type, style)}`;
    case "struct":
      return `struct ${braces(type.fields.map((field) => spellField(field, style)))}`;
    case "interface":
      return `interface ${braces(type.methods.map((method) => spellMethod(method, style)))}`;
    default:
      return type.basicName;
  }
}

function braces(members: string[]): string {
  return members.length === 0 ? "{}" : `{ ${members.join("; ")} }`;
}

function spellChan({ direction, elem }: Type, style: Style): string {
  const inner = spell(elem, style);
  if (direction === "receive") return `<-chan ${inner}`;
  if (direction === "send") return `chan<- ${inner}`;
  return inner.startsWith("<-") ? `chan (${inner})` : `chan ${inner}`;
}

function spellSignature({ params, results, variadic }: Type, style: Style): string {
  const inputs = params.map((param, index) =>
    variadic && index === params.length - 1
      ? `...${spell(param.elem, style)}`
      : spell(param, style),
  );
  const outputs = results.map((result) => spell(result, style)).join(", ");
  const suffix = results.length > 1 ? ` (${outputs})` : outputs && ` ${outputs}`;
  return `(${inputs.join(", ")})${suffix}`;
}

function spellMethod({ name, pkgPath, type }: Member, style: Style): string {
  const pkg = style === "link" ? symbolPrefix(pkgPath) : pkgPath.replace(/.*\//, "");
  return `${pkg && `${pkg}.`}${name}${spellSignature(type, style)}`;
}

function spellField({ name, pkgPath, type, embedded, tag }: Field, style: Style): string {
  const label = style === "link" && pkgPath ? `${symbolPrefix(pkgPath)}.${name}` : name;
  const suffix = tag && ` ${quoteTag(tag)}`;
  if (!embedded) return `${label} ${spell(type, style)}${suffix}`;
  // A type embedded through an alias gives its field a name that its spelling does not show.
  const base = type.definition || type.kind !== "pointer" ? type : type.elem;
  const isEvident = base.definition
    ? definedName(base.definition) === name
    : style === "reflect" && base.basicName === name;
  return `${isEvident ? "" : `${label} = `}${spell(type, style)}${suffix}`;
}

function quoteTag(tag: string): string {
  const text = decodeUtf8(tag);
  const escapeBytes = (run: string): string =>
    Buffer.from(run, "latin1").toString("hex").replace(/../g, "\\x$&");
  if (text.includes("\ufffd")) return JSON.stringify(tag).replace(/[\x80-\xff]+/g, escapeBytes);
  return JSON.stringify(text).replace(/\\\\|\\u00(..)/g, (all, hex?: string) =>
    hex ? `\\x${hex}` : all,
  );
}
