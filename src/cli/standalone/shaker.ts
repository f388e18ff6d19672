/**
 * Keeps only the declarations and methods that some names lead to. A method is known by its name alone: it stays if any
 * code that stays has a property or a string of that name.
 */
import { type CodePiece, piecesOf } from "./pieces.ts";
import type { RuntimeModule, TopLevelDeclaration } from "./program.ts";
import type { ScriptToken } from "./tokens.ts";

/** What takes the place of something: the body of a function or method, and the value of a variable. */
export interface Cut {
  readonly body: string;
  readonly value: string;
}

/** What to leave out although something leads to it. */
export interface Cuts {
  /** By the name of a declaration or of a method. */
  readonly declarations: ReadonlyMap<string, Cut>;
  readonly methods: ReadonlyMap<string, Cut>;
  /** A class whose instances come from data, so that it and its subclasses need a constructor only for a `new`. */
  readonly family: string;
  /** The methods that its subclasses do without. */
  readonly familyMethods: ReadonlySet<string>;
}

/** The methods that the language calls without naming them. */
const IMPLICIT = ["constructor", "toString", "toJSON", "valueOf", "next", "return", "throw", "then"];

/** The name of the class that a class extends. */
const baseOf = ({ tokens }: TopLevelDeclaration): string | undefined =>
  tokens[2]?.text === "class" ? tokens.slice(3, 6).find((_, i) => tokens[i + 2].text === "extends")?.text : undefined;

/** Whether a name stands for a class inside itself, as `b` does in `a=class b{}`. */
const isInnerName = (name: string, { tokens }: TopLevelDeclaration): boolean =>
  tokens[2]?.text === "class" && (name === "this" || name === tokens[3].text);

/** Whether a token is the `of` of a loop, and not a variable that the minifier has named so. */
function isKeywordOf(tokens: readonly ScriptToken[], i: number): boolean {
  if (tokens[i].text !== "of") return false;
  const open = tokens.findLastIndex(({ depth }, j) => j < i && depth < tokens[i].depth);
  const own = tokens.slice(open + 1, i).filter(({ depth }) => depth === tokens[i].depth).map(({ text }) => text);
  return /^(for|await)$/.test(tokens[open - 1]?.text) &&
    /^(let |var |const )?([\w$]+|\[ \]|\{ \})$/.test(own.join(" ")) && own.at(-1) !== "let";
}

export class Shaker {
  private readonly pieces = new Map<TopLevelDeclaration, CodePiece[]>();
  private readonly owners = new Map<CodePiece, TopLevelDeclaration>();
  private readonly kept = new Set<CodePiece>();
  /** The classes that something is tested against. If nothing else names one, nothing is an instance of it. */
  private readonly tested = new Set<TopLevelDeclaration>();
  /** The names of properties, and `new` with the names of classes, that the kept code has. */
  private readonly uses = new Set(IMPLICIT);
  /** The other pieces of the kept classes, by the use that they wait for. */
  private readonly waiting = new Map<string, CodePiece[]>();

  constructor(private readonly program: RuntimeModule, private readonly cuts: Cuts) {}

  /**
   * @param roots Top-level names. A class among them keeps all its methods.
   * @returns The code, in its order.
   */
  shake(roots: readonly string[]): string {
    const { program } = this;
    for (const declaration of program.declarations) if (declaration.name === undefined) this.keep(declaration);
    for (const declaration of roots.flatMap((name) => program.named(name))) {
      this.keep(declaration);
      for (const piece of this.pieces.get(declaration)!) this.kept.add(piece);
    }
    for (const piece of this.kept) if (!this.cuts.methods.has(piece.method!)) this.follow(piece);
    const list = program.declarations.filter((it) => this.pieces.has(it) || this.tested.has(it));
    return list.map((declaration, i) => {
      const text = this.textOf(declaration);
      if (!declaration.isVariable) return text;
      return `${list[i - 1]?.isVariable ? "" : "var "}${text}${list[i + 1]?.isVariable ? "," : ";"}`;
    }).join("");
  }

  /** A class and those that it extends. */
  private lineage(name: string | undefined): string[] {
    const [declaration] = this.program.named(name!);
    return declaration ? [name!, ...this.lineage(baseOf(declaration))] : [];
  }

  private keep(declaration: TopLevelDeclaration): void {
    if (this.pieces.has(declaration)) return;
    const { name } = declaration;
    const { declarations, family, familyMethods } = this.cuts;
    const isOfFamily = this.lineage(name).includes(family);
    const pieces = declarations.has(name!) ? [] : piecesOf(declaration);
    this.pieces.set(declaration, pieces);
    for (const piece of pieces) {
      this.owners.set(piece, declaration);
      const use = isOfFamily && piece.constructs ? `new ${name}` : piece.method;
      if (isOfFamily && name !== family && familyMethods.has(use!)) continue;
      if (use === undefined || this.uses.has(use)) this.kept.add(piece);
      else this.waiting.set(use, [...this.waiting.get(use) ?? [], piece]);
    }
  }

  private follow(piece: CodePiece): void {
    const { tokens, codeStart = 0 } = piece;
    const owner = this.owners.get(piece)!;
    tokens.forEach(({ text }, i) => {
      const before = tokens[i - 1]?.text;
      const after = tokens[i + 1]?.text;
      if (i < codeStart || isKeywordOf(tokens, i)) return;
      if (before === "." || (after === ":" && (before === "{" || before === ","))) return this.use(text);
      if (/^["']/.test(text)) return this.use(text.slice(1, -1));
      if (before === "new") {
        for (const name of this.lineage(isInnerName(text, owner) ? owner.name : text)) this.use(`new ${name}`);
      }
      for (const declaration of this.program.named(text)) {
        const isTest = before === "instanceof" && after !== "." && declaration.tokens[2]?.text === "class";
        if (isTest) this.tested.add(declaration);
        else this.keep(declaration);
      }
    });
  }

  private use(name: string): void {
    this.uses.add(name);
    for (const piece of this.waiting.get(name) ?? []) this.kept.add(piece);
    this.waiting.delete(name);
  }

  private textOf(declaration: TopLevelDeclaration): string {
    const { name, isVariable } = declaration;
    const cut = this.cuts.declarations.get(name!);
    if (!this.pieces.has(declaration)) return `${name}=class{}`;
    if (cut) return isVariable ? `${name}=${cut.value}` : `function ${name}(){${cut.body}}`;
    return this.pieces.get(declaration)!.filter((piece) => this.kept.has(piece)).map(({ method, tokens }) => {
      const cut = this.cuts.methods.get(method!);
      return cut === undefined ? this.program.textOf(tokens) : `${method}(){${cut.body}}`;
    }).join("");
  }
}
