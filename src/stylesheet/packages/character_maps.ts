import type { QName } from "../../model/names/qname.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { OutputParameters } from "../../serialize/parameters/parameters.ts";
import type { Attribute } from "../attributes/attribute.ts";
import type { Declaration } from "../declaration.ts";
import type { PackagePart } from "./source_package.ts";

type Mappings = ReadonlyMap<string, string>;

/** A declaration of a character map. */
export interface CharacterMapDeclaration extends Pick<Declaration, "precedence" | "location" | "error"> {
  readonly mapName: QName;
  /** The `use-character-maps` attribute. */
  readonly used: Attribute | undefined;
  readonly ownEntries: readonly (readonly [character: string, string: string])[];
}

/** The character maps of a package (XSLT 26.1). */
export class CharacterMaps implements PackagePart {
  private readonly all: CharacterMapDeclaration[] = [];
  /** The character map of the highest precedence for each name, by the key of the name. */
  private readonly named = new Map<string, CharacterMapDeclaration>();
  private readonly expanded = new Map<CharacterMapDeclaration, Mappings>();

  /** Adds a character map. Declarations must come in ascending precedence. */
  add(map: CharacterMapDeclaration): void {
    this.all.push(map);
    this.named.set(map.mapName.key, map);
  }

  /** What a `use-character-maps` attribute, if there is one, adds to an output definition. */
  asParameters(used: Attribute | undefined): OutputParameters {
    return used ? { characterMap: new Map(this.entriesOf(used, [])) } : {};
  }

  finish(): void {
    for (const map of this.all) {
      const winner = this.named.get(map.mapName.key)!;
      if (winner !== map && winner.precedence === map.precedence) {
        throw winner.error(
          "XTSE1580",
          `The character map ${map.mapName} is also declared at line ${map.location.line}`,
        );
      }
      this.expand(map, []);
    }
  }

  /**
   * The mappings of the character maps that an attribute names.
   * @param users The maps that are being expanded, outermost first.
   */
  private entriesOf(used: Attribute | undefined, users: readonly CharacterMapDeclaration[]): [string, string][] {
    if (!used) return [];
    return used.tokens().flatMap((token) => {
      const name = used.qname(token);
      const map = this.named.get(name.key);
      if (map) return [...this.expand(map, users)];
      throw used.error("XTSE1590", `There is no character map ${name}${didYouMean(name.key, this.named.keys())}`);
    });
  }

  private expand(map: CharacterMapDeclaration, users: readonly CharacterMapDeclaration[]): Mappings {
    if (users.includes(map)) {
      const cycle = [...users.slice(users.indexOf(map)), map].map(({ mapName }) => mapName).join(" > ");
      throw map.error("XTSE1600", `The character map ${map.mapName} uses itself: ${cycle}`);
    }
    const mappings = this.expanded.get(map) ??
      new Map([...this.entriesOf(map.used, [...users, map]), ...map.ownEntries]);
    this.expanded.set(map, mappings);
    return mappings;
  }
}
