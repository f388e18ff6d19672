import { mergeParameters, type OutputParameters } from "../../serialize/parameters/parameters.ts";
import { recoverParameters } from "../../serialize/parameters/recovery.ts";
import type { Attribute } from "../attributes/attribute.ts";
import type { Declaration } from "../declaration.ts";
import { CharacterMaps } from "./character_maps.ts";
import type { PackagePart, SourcePackage } from "./source_package.ts";

/** The parameters whose values add up, and so never conflict. */
const CUMULATIVE: readonly string[] = ["cdataSectionElements", "suppressIndentation", "characterMap"];

/** A declaration of a part of an output definition. */
export interface OutputDeclaration extends Pick<Declaration, "precedence" | "location" | "error" | "tolerate"> {
  readonly parameters: OutputParameters;
  /** The `use-character-maps` attribute. */
  readonly characterMaps: Attribute | undefined;
}

/** The output definitions of a package (XSLT 26), by the key of their name. That of the unnamed one is "". */
export class OutputDefinitions implements PackagePart {
  private readonly declarations = new Map<string, OutputDeclaration[]>([["", []]]);
  /** The merged parameters of each output definition. The map is complete once the package is compiled. */
  readonly merged: Map<string, OutputParameters> = new Map();

  constructor(private readonly owner: SourcePackage) {}

  /** Adds a declaration. Declarations must come in ascending precedence. */
  add(key: string, declaration: OutputDeclaration): void {
    this.declarations.set(key, [...this.declarations.get(key) ?? [], declaration]);
  }

  names(): Iterable<string> {
    return this.declarations.keys();
  }

  find(key: string): OutputParameters | undefined {
    const declarations = this.declarations.get(key);
    if (declarations && !this.merged.has(key)) this.merged.set(key, this.merge(declarations));
    return this.merged.get(key);
  }

  finish(): void {
    for (const key of this.names()) this.find(key);
    this.owner.outputDefinitions = this.merged;
    const { backwardsCompatible } = this.owner;
    const unnamed = this.find("")!;
    this.owner.principalOutput = backwardsCompatible ? { ...unnamed, backwardsCompatible } : unnamed;
  }

  private merge(declarations: readonly OutputDeclaration[]): OutputParameters {
    const winners = new Map<string, { readonly value: unknown; readonly declaration: OutputDeclaration }>();
    for (const declaration of declarations.toReversed()) {
      for (const [field, value] of Object.entries(declaration.parameters)) {
        const winner = winners.get(field);
        if (!winner) winners.set(field, { value, declaration });
        else if (winner.value !== value && winner.declaration.precedence === declaration.precedence) {
          if (CUMULATIVE.includes(field)) continue;
          const name = field.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
          const other = `the xsl:output at line ${declaration.location.line}`;
          const error = winner.declaration.error("XTSE1560", `The ${name} here differs from that of ${other}`);
          winner.declaration.tolerate(error, "This one counts");
        }
      }
    }
    const characterMaps = this.owner.part(CharacterMaps);
    const { dialect } = this.owner;
    const last = declarations.at(-1);
    const merged = declarations
      .flatMap(({ characterMaps: used, parameters }) => [characterMaps.asParameters(used), parameters])
      .reduce(mergeParameters, { dialect });
    return recoverParameters(
      merged,
      (code, description) => last!.tolerate(last!.error(code, description), "It is ignored"),
    );
  }
}
