/** A bundled module as a list of its top-level declarations, which is the unit that the shaker keeps or drops. */
import type { AnyNode, Class } from "acorn";
import { boundNames, parseModule } from "./syntax.ts";

/** A top-level function, class or variable, or any other top-level statement. */
export interface TopLevelDeclaration {
  /** The names that it binds. A statement binds none, and a destructuring may bind several. */
  readonly names: readonly string[];
  /** For a variable, this spans its name and its value, without the keyword. */
  readonly node: AnyNode;
  /** The class that it declares, or that is the value of its variable. */
  readonly class?: Class;
}

export class Script {
  readonly declarations: TopLevelDeclaration[] = [];
  private readonly byName = new Map<string, TopLevelDeclaration[]>();

  /** @param code A module as a bundler writes it: with no imports, and with its exports in a list. */
  constructor(private readonly code: string) {
    for (const statement of parseModule(code).body) {
      switch (statement.type) {
        case "ExportNamedDeclaration":
          if (statement.declaration) throw new Error("Expected the exports of the runtime in a list");
          break;
        case "VariableDeclaration":
          for (const node of statement.declarations) {
            const isClass = node.id.type === "Identifier" && node.init?.type === "ClassExpression";
            this.add({ names: boundNames(node.id), node, class: isClass ? node.init as Class : undefined });
          }
          break;
        case "FunctionDeclaration":
          this.add({ names: [statement.id.name], node: statement });
          break;
        case "ClassDeclaration":
          this.add({ names: [statement.id.name], node: statement, class: statement });
          break;
        default:
          this.add({ names: [], node: statement });
      }
    }
  }

  /** The declarations of a top-level name. */
  named(name: string): readonly TopLevelDeclaration[] {
    return this.byName.get(name) ?? [];
  }

  textOf({ start, end }: { readonly start: number; readonly end: number }): string {
    return this.code.slice(start, end);
  }

  /** The whole module, with other text in place of some nodes, none of which may contain another. */
  replacing(replacements: ReadonlyMap<AnyNode, string>): string {
    let text = "";
    let at = 0;
    for (const [node, replacement] of [...replacements].sort(([a], [b]) => a.start - b.start)) {
      text += this.code.slice(at, node.start) + replacement;
      at = node.end;
    }
    return text + this.code.slice(at);
  }

  private add(declaration: TopLevelDeclaration): void {
    this.declarations.push(declaration);
    for (const name of declaration.names) this.byName.set(name, [...this.named(name), declaration]);
  }
}

/** The elements or properties of a variable whose value is an array literal without holes, or an object literal. */
export function entriesOf({ node }: TopLevelDeclaration): readonly AnyNode[] {
  const value = node.type === "VariableDeclarator" ? node.init : undefined;
  if (value?.type === "ObjectExpression") return value.properties;
  if (value?.type !== "ArrayExpression") return [];
  return value.elements.every((element) => element !== null) ? value.elements : [];
}
