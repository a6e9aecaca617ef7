// Writes a released type out as a program would have to: by name if the package exports it, and else key by key.
import ts from "typescript";

/** How many levels of objects and functions that have no exported name are written out. Below that is `any`. */
const DEPTH = 3;

/** What depends on a type parameter, or has a name that the program does not import. */
const UNWRITABLE =
  ts.TypeFlags.InstantiableNonPrimitive |
  ts.TypeFlags.Index |
  ts.TypeFlags.UniqueESSymbol |
  ts.TypeFlags.EnumLike;

const isOptional = (property: ts.Symbol): boolean => !!(property.flags & ts.SymbolFlags.Optional);

function isPublic({ escapedName, valueDeclaration }: ts.Symbol): boolean {
  const modifiers = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return !/^__[@#]/.test(`${escapedName}`) && !(modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier);
}

export interface Key {
  /** In quotes. */
  readonly name: string;
  readonly isOptional: boolean;
  readonly type: ts.Type;
}

export class TypeWriter {
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #names: ReadonlyMap<ts.Symbol, string>;

  /** `names` holds what the package exports, such as `bulk.Progress`. */
  constructor(program: ts.Program, names: ReadonlyMap<ts.Symbol, string>) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
    this.#names = names;
  }

  /** The keys that a program can write. Symbols and private members are left out. */
  keysOf(type: ts.Type): Key[] {
    return this.#checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map((property) => ({
        name: JSON.stringify(property.name),
        isOptional: isOptional(property),
        type: this.#checker.getTypeOfSymbol(property),
      }));
  }

  /** Whether a program would write a value of this type as an object literal. */
  isRecord(type: ts.Type): boolean {
    if (type.isIntersection()) return type.types.every((each) => this.isRecord(each));
    const isCallable = type.getCallSignatures().length || type.getConstructSignatures().length;
    return !!(type.flags & ts.TypeFlags.Object) && !isCallable && !this.#checker.isArrayLikeType(type);
  }

  write(type: ts.Type, depth: number = DEPTH): string {
    const alias = type.aliasSymbol && this.#names.get(type.aliasSymbol);
    if (alias) return alias + this.#writeArguments(type.aliasTypeArguments ?? [], depth);
    const name = this.#nameOf(type);
    if (!name) return this.writeOut(type, depth);
    const count = (type as ts.TypeReference).target?.typeParameters?.length ?? 0;
    const given = count ? this.#checker.getTypeArguments(type as ts.TypeReference).slice(0, count) : [];
    return name + this.#writeArguments(given, depth);
  }

  /** As `write`, but without using the type's own name. */
  writeOut(type: ts.Type, depth: number = DEPTH): string {
    const checker = this.#checker;
    if (type.isUnion())
      return [...new Set(type.types.map((each) => `(${this.write(each, depth)})`))].join(" | ");
    if (type.isIntersection()) return type.types.map((each) => `(${this.write(each, depth)})`).join(" & ");
    if (type.flags & UNWRITABLE) return "any";
    if (!(type.flags & ts.TypeFlags.Object)) return checker.typeToString(type);
    if (depth <= 0) return "any";
    const below = (each: ts.Type): string => this.write(each, depth - 1);
    if (checker.isTupleType(type)) {
      const { target } = type as ts.TupleTypeReference;
      const items = checker.getTypeArguments(type as ts.TypeReference).map(below);
      const text =
        target.combinedFlags & ts.ElementFlags.NonRequired ? `(${items.join(" | ")})[]` : `[${items}]`;
      return target.readonly ? `readonly ${text}` : text;
    }
    if (checker.isArrayType(type))
      return (
        type.symbol.name + this.#writeArguments(checker.getTypeArguments(type as ts.TypeReference), depth)
      );
    const members = [
      ...type.getCallSignatures().map((each) => this.#writeSignature(each, depth)),
      ...type.getConstructSignatures().map((each) => `new ${this.#writeSignature(each, depth)}`),
      ...checker
        .getIndexInfosOfType(type)
        .map((each) => `[key: ${below(each.keyType)}]: ${below(each.type)}`),
      ...this.keysOf(type).map((key) => `${key.name}${key.isOptional ? "?" : ""}: ${below(key.type)}`),
    ];
    return `{ ${members.join("; ")} }`;
  }

  /** The name of an interface or a class, if the package exports it or it is global, as `Promise` is. */
  #nameOf(type: ts.Type): string | undefined {
    const { symbol, flags } = type;
    const declaration = symbol?.declarations?.[0];
    const isNamed =
      flags & ts.TypeFlags.Object && symbol?.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    if (!isNamed || !declaration) return undefined;
    if (this.#program.isSourceFileDefaultLibrary(declaration.getSourceFile()))
      return this.#checker.getFullyQualifiedName(symbol);
    const name = this.#names.get(symbol);
    const isConstructor = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous;
    return name && isConstructor ? `typeof ${name}` : name;
  }

  #writeArguments(types: readonly ts.Type[], depth: number): string {
    // A list or a promise counts as half a level, which is enough to end a type that holds a list of itself.
    const write = (each: ts.Type): string => (depth > 0 ? this.write(each, depth - 0.5) : "any");
    return types.length ? `<${types.map(write).join(", ")}>` : "";
  }

  #writeSignature(signature: ts.Signature, depth: number): string {
    const parameters = signature.parameters.map((parameter, index) => {
      const node = parameter.valueDeclaration as ts.ParameterDeclaration | undefined;
      if (node?.dotDotDotToken) return "...rest: any[]";
      const mark = node?.questionToken ? "?" : "";
      return `p${index}${mark}: ${this.write(this.#checker.getTypeOfSymbol(parameter), depth - 1)}`;
    });
    const result = signature.typeParameters ? "any" : this.write(signature.getReturnType(), depth - 1);
    return `(${parameters.join(", ")}): ${result}`;
  }
}
