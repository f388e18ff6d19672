/**
 * Keeps only the declarations and methods that some top-level names lead to. Names are not resolved to their scopes or
 * types, so the shaker may keep too much. A declaration stays if any code that stays has a variable of its name, and a
 * method stays if any such code has a property or a string of its name.
 */
import type { AnyNode } from "acorn";
import { type ClassMember, isForConstruction, methodName, neededMembers } from "./class_members.ts";
import { entriesOf, type Script, type TopLevelDeclaration } from "./script.ts";
import { isPropertyName, stringValue, walk } from "./syntax.ts";

/** The code that takes the place of something which is left out. */
export interface Stub {
  /** The body that a function or a method gets. */
  readonly body: string;
  /** The value that a variable or a class gets. */
  readonly value: string;
}

/** What to leave out although the code that stays leads to it. */
export interface Cuts {
  /** The stubs of top-level declarations, by their names. */
  readonly declarations?: ReadonlyMap<string, Stub>;
  /** The stubs of methods by their names, whatever class they are in. */
  readonly methods?: ReadonlyMap<string, Stub>;
  /** Entries of top-level arrays and objects. */
  readonly entries?: ReadonlySet<AnyNode>;
  readonly dataClasses?: DataClasses;
}

/**
 * A hierarchy of classes whose instances are read from data, so that they need constructors only if code calls those.
 */
export interface DataClasses {
  /** The name of the class at its top. */
  readonly base: string;
  /** The name of the array that lists the classes for the reader of the data. */
  readonly table: string;
  /** The methods that only the base class keeps. */
  readonly droppedOverrides: ReadonlySet<string>;
}

/** The methods that the language calls without naming them. */
const IMPLICIT_METHODS = ["constructor", "toString", "toJSON", "valueOf", "next", "return", "throw", "then"];

export class Shaker {
  private readonly declarations = new Set<TopLevelDeclaration>();
  private readonly members = new Set<ClassMember>();
  /**
   * The classes on the right of an `instanceof`. One that is named nowhere else has no instances, and so no members.
   */
  private readonly testedClasses = new Set<TopLevelDeclaration>();
  /** The code that stays, with its declaration. The map grows while `shake` goes through it. */
  private readonly reached = new Map<AnyNode, TopLevelDeclaration>();
  /** The property names in the code that stays, and `new C` for each class `C` that it may construct. */
  private readonly uses = new Set(IMPLICIT_METHODS);
  /** The members of kept classes that nothing uses yet, each under the use that would keep it. */
  private readonly waiting = new Map<string, [ClassMember, TopLevelDeclaration][]>();

  constructor(private readonly script: Script, private readonly cuts: Cuts = {}) {}

  /**
   * @param roots Top-level names. A class among them keeps all its methods.
   * @returns The code that stays, in its order.
   */
  shake(roots: readonly string[]): string {
    const { script } = this;
    for (const declaration of script.declarations) if (declaration.names.length === 0) this.keep(declaration);
    for (const root of roots.flatMap((name) => script.named(name))) {
      this.keep(root);
      for (const member of root.class ? neededMembers(root.class) : []) this.keepMember(member, root);
    }
    for (const [node, owner] of this.reached) this.follow(node, owner);
    const kept = script.declarations.filter((it) => this.declarations.has(it) || this.testedClasses.has(it));
    return kept.map((declaration, i) => {
      const text = this.textOf(declaration);
      if (!isVariable(declaration)) return declaration.names.length > 0 || text.endsWith(";") ? text : `${text};`;
      return `${isVariable(kept[i - 1]) ? "" : "var "}${text}${isVariable(kept[i + 1]) ? "," : ";"}`;
    }).join("");
  }

  private keep(declaration: TopLevelDeclaration): void {
    if (this.declarations.has(declaration)) return;
    this.declarations.add(declaration);
    if (this.stubOf(declaration)) return;
    if (!declaration.class) {
      this.reached.set(declaration.node, declaration);
      return;
    }
    const [name] = declaration.names;
    const { superClass } = declaration.class;
    if (superClass) this.reached.set(superClass, declaration);
    const { dataClasses } = this.cuts;
    const isData = dataClasses !== undefined && this.lineage(name).includes(dataClasses.base);
    for (const member of neededMembers(declaration.class)) {
      const use = isData && isForConstruction(member) ? `new ${name}` : methodName(member);
      if (use === undefined) this.keepMember(member, declaration);
      else if (isData && name !== dataClasses.base && dataClasses.droppedOverrides.has(use)) continue;
      else if (this.uses.has(use)) this.keepMember(member, declaration);
      else this.waiting.set(use, [...this.waiting.get(use) ?? [], [member, declaration]]);
    }
  }

  private keepMember(member: ClassMember, owner: TopLevelDeclaration): void {
    this.members.add(member);
    if (!this.methodStubOf(member)) this.reached.set(member, owner);
  }

  /** Keeps all that a piece of code refers to. */
  private follow(code: AnyNode, owner: TopLevelDeclaration): void {
    walk(code, (node, parent) => {
      if (this.cuts.entries?.has(node)) return false;
      // The name that a member of a class is declared by is no use of that name.
      if (parent === code && isPropertyName(node, parent) && parent.type !== "MemberExpression") return false;
      if (node.type === "NewExpression" && isOwnClass(node.callee, owner)) this.construct(owner.names[0]);
      if (node.type === "Identifier") this.followName(node, parent, owner);
      const text = stringValue(node);
      if (text !== undefined) this.use(text);
    });
  }

  private followName(node: AnyNode & { name: string }, parent: AnyNode | undefined, owner: TopLevelDeclaration): void {
    const { name } = node;
    if (isPropertyName(node, parent)) return this.use(name);
    const isTest = parent?.type === "BinaryExpression" && parent.operator === "instanceof" && parent.right === node;
    // A class that is passed on as a value may be constructed anywhere. Only a superclass has no parent here.
    const mayConstruct = parent !== undefined && parent.type !== "MemberExpression" &&
      owner.names[0] !== this.cuts.dataClasses?.table;
    for (const declaration of this.script.named(name)) {
      if (declaration.class && isTest) {
        this.testedClasses.add(declaration);
        continue;
      }
      this.keep(declaration);
      if (declaration.class && mayConstruct) this.construct(name);
    }
  }

  private construct(className: string): void {
    for (const name of this.lineage(className)) this.use(`new ${name}`);
  }

  private use(name: string): void {
    this.uses.add(name);
    for (const [member, owner] of this.waiting.get(name) ?? []) this.keepMember(member, owner);
    this.waiting.delete(name);
  }

  /** The names of a class and of those that it extends. */
  private lineage(name: string): string[] {
    const superClass = this.script.named(name).at(0)?.class?.superClass;
    return superClass?.type === "Identifier" ? [name, ...this.lineage(superClass.name)] : [name];
  }

  private stubOf({ names }: TopLevelDeclaration): Stub | undefined {
    return names.length === 1 ? this.cuts.declarations?.get(names[0]) : undefined;
  }

  private methodStubOf(member: ClassMember): Stub | undefined {
    const name = methodName(member);
    return name === undefined ? undefined : this.cuts.methods?.get(name);
  }

  private textOf(declaration: TopLevelDeclaration): string {
    const { script } = this;
    const { names: [name], node } = declaration;
    if (!this.declarations.has(declaration)) return `${name}=class{}`;
    const stub = this.stubOf(declaration);
    if (stub) return isVariable(declaration) ? `${name}=${stub.value}` : `function ${name}(){${stub.body}}`;
    if (declaration.class) {
      const { start, body } = declaration.class;
      const members = body.body.filter((it) => this.members.has(it)).map((it) => this.memberText(it));
      return `${name}=${script.textOf({ start, end: body.start })}{${members.join("")}}`;
    }
    const entries = entriesOf(declaration);
    const kept = entries.filter((entry) => !this.cuts.entries?.has(entry));
    if (kept.length === entries.length) return script.textOf(node);
    if (name === this.cuts.dataClasses?.table) {
      // The data names a class by its position in the table.
      return `${name}={${kept.map((entry) => `${entries.indexOf(entry)}:${script.textOf(entry)}`)}}`;
    }
    const list = kept.map((entry) => script.textOf(entry)).join();
    const isArray = node.type === "VariableDeclarator" && node.init?.type === "ArrayExpression";
    return isArray ? `${name}=[${list}]` : `${name}={${list}}`;
  }

  private memberText(member: ClassMember): string {
    const stub = this.methodStubOf(member);
    if (stub && member.type === "MethodDefinition") {
      const modifiers = `${member.static ? "static " : ""}${member.kind === "get" ? "get " : ""}`;
      return `${modifiers}${methodName(member)}(){${stub.body}}`;
    }
    const text = this.script.textOf(member);
    return member.type === "PropertyDefinition" && !text.endsWith(";") ? `${text};` : text;
  }
}

/** Whether a declaration is written as one of the variables after a `var`, as every class is. */
function isVariable(declaration: TopLevelDeclaration | undefined): boolean {
  return declaration?.node.type === "VariableDeclarator" || declaration?.class !== undefined;
}

/** Whether an expression may mean the class that it stands in, as `this` does, and `b` in `a = class b {}`. */
function isOwnClass(node: AnyNode, owner: TopLevelDeclaration): boolean {
  if (node.type === "MemberExpression") return isOwnClass(node.object, owner);
  if (node.type === "ThisExpression") return owner.class !== undefined;
  return node.type === "Identifier" && node.name === owner.class?.id?.name;
}
