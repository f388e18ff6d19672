import { effectiveBoolean, numberValue, stringValue } from "../model/accessors.ts";
import { located, type Location, XsltError } from "../model/error.ts";
import type { Receiver } from "../model/events/receiver.ts";
import { EMPTY, head, type Item, scan, type Sequence, SequenceView, type Visitor } from "../model/sequence.ts";
import { type ItemType, Kinds } from "../model/types/item_type.ts";
import { ANY_ITEM, type SequenceType } from "../model/types/sequence_type.ts";
import type { Context } from "../dynamic_context/context.ts";
import { Copier } from "./copier.ts";
import { NO_FLOW, type NodeFlow } from "./node_flow.ts";
import { Operand, PLAIN, type Requirement, type Role } from "./operand.ts";
import type { RowWalk } from "./paths/row_walk.ts";
import type { Resumable } from "./resumable/output.ts";
import { NO_TRAITS, READS_FOCUS, type Selects, type StreamTraits } from "./resumable/stream_traits.ts";
import type { RowEquality, RowEvaluator, RowTest } from "./row_form.ts";
import { Depends, Nodes } from "./traits.ts";
import type { Variable } from "./variable.ts";

/** Computes a value of an expression. */
export type Evaluator<T> = (context: Context) => T;
/** @internal Shows the items of an expression to a visitor, one by one. Returns whether the visitor stopped. */
export type ItemScanner = (context: Context, visit: Visitor) => boolean;
/** Sends the items of an expression to a receiver. */
export type Pusher = (context: Context, out: Receiver) => void;
/** A closure in any of the forms above. */
export type Form<A, R> = (context: Context, argument: A) => R;

/** Derives the first item of an expression from its scanner. */
export function firstOf(scanner: ItemScanner): Evaluator<Item | undefined> {
  return (context) => {
    let first: Item | undefined;
    scanner(context, (item) => {
      first = item;
      return true;
    });
    return first;
  };
}

/** The effective boolean value, with an error that says where it arose. */
export function locatedBoolean(value: Sequence, location: Location | undefined): boolean {
  try {
    return effectiveBoolean(value);
  } catch (error) {
    throw located(error, location);
  }
}

/** @internal What type checking needs from outside the tree. */
export interface TypeChecker {
  /** The expression with the conversions and checks that its static type does not make needless. */
  coerce(expression: Expression, requirement: Requirement): Expression;
  /**
   * The expression as an operand that its parent atomizes: itself, unless its nodes may be typed.
   * @param keepsText Whether the parent must see text nodes as they are.
   */
  atomized(expression: Expression, keepsText?: boolean): Expression;
  /** Reports something that is allowed but is probably a mistake. */
  warn(warning: XsltError): void;
}

/** @internal What `optimize` needs from an optimizer. */
export interface Rewriter {
  /** A better expression with the same meaning, or the same one. Its operands are optimised already. */
  rewrite(expression: Expression, role: Role): Expression;
}

const NO_OPERANDS: Operand[] = [];
const NO_VARIABLES: readonly Variable[] = [];
const FOCUS_AND_ROOT = Depends.FOCUS | Depends.ROOT;

/**
 * A node of the tree that XPath expressions, patterns and XSLT instructions compile to.
 *
 * A subclass declares its operands with {@linkcode Expression.operand}, gives its static type, and overrides at least
 * one of `elaborateSequence` and `elaborateItem`. It overrides the other `elaborate` methods where it can do better
 * than they do. Each of them returns a closure, and does beforehand all the work that needs no dynamic context.
 */
export abstract class Expression {
  /** Where the construct was written. */
  declare location: Location | undefined;
  declare private operandList: Operand[];
  declare private knownType: SequenceType | undefined;
  declare private knownDependencies: number;

  /** Makes an expression that has no operands yet. */
  constructor() {
    // Engines assign a field much faster than they define one, in a class with this many subclasses.
    this.location = undefined;
    this.operandList = NO_OPERANDS;
    this.knownType = undefined;
    this.knownDependencies = -1;
  }

  /** Declares an operand. Declare them in the order of their evaluation. */
  protected operand(expression: Expression, role: Role = PLAIN): Operand {
    const operand = new Operand(expression, role);
    const list = this.operandList;
    // Pushing to an empty array reserves room for many more, and most expressions have one operand or two.
    if (list.length === 0) this.operandList = [operand];
    else if (list.length === 1) this.operandList = [list[0], operand];
    else if (list.length === 2) this.operandList = [list[0], list[1], operand];
    else list.push(operand);
    this.invalidate();
    return operand;
  }

  /** The subexpressions, each with its role. */
  operands(): readonly Operand[] {
    return this.operandList;
  }

  /** The local variables that this construct binds for its operands. */
  variables(): readonly Variable[] {
    return NO_VARIABLES;
  }

  /** Sets the location, unless there is one. */
  at(location: Location | undefined): this {
    this.location ??= location;
    return this;
  }

  /** The static type: every value of the expression is an instance of it. */
  get type(): SequenceType {
    return this.knownType ??= this.inferType();
  }

  /** Computes the static type from those of the operands. */
  protected abstract inferType(): SequenceType;

  /** The `Depends` flags of this construct and of all under it. */
  get dependencies(): number {
    if (this.knownDependencies >= 0) return this.knownDependencies;
    let all = this.ownDependencies();
    for (let i = 0, list = this.operandList; i < list.length; i++) {
      const { expression, role } = list[i];
      all |= role.newFocus ? expression.dependencies & ~FOCUS_AND_ROOT : expression.dependencies;
    }
    return this.knownDependencies = all;
  }

  /** The `Depends` flags of this construct, apart from its operands. */
  protected ownDependencies(): number {
    return 0;
  }

  /** @internal Whether this construct itself, apart from its operands, has any of these `Depends` flags. */
  dependsItselfOn(flags: number): boolean {
    return (this.ownDependencies() & flags) !== 0;
  }

  /** @internal Whether this construct reads the focus itself, and not only through its operands. */
  get readsFocus(): boolean {
    return this.dependsItselfOn(Depends.FOCUS);
  }

  /** The `Nodes` flags that hold for the value. */
  get properties(): number {
    return this.type.allowsMany ? 0 : Nodes.SORTED | Nodes.PEERS;
  }

  /** Forgets the type and dependencies. Call it after replacing the expression of an operand. */
  invalidate(): void {
    this.knownType = undefined;
    this.knownDependencies = -1;
  }

  /** The first pass: rewrites that need no types. Returns the expression to use in place of this one. */
  simplify(): Expression {
    for (let i = 0, list = this.operandList; i < list.length; i++) list[i].expression = list[i].expression.simplify();
    return this;
  }

  /**
   * The second pass, run once: infers types and adds the conversions that the roles require.
   * @param focus The static type of the context item.
   */
  typeCheck(checker: TypeChecker, focus: ItemType): Expression {
    let innerFocus = ANY_ITEM;
    for (let i = 0, list = this.operandList; i < list.length; i++) {
      const operand = list[i];
      const { role } = operand;
      let checked = operand.expression.typeCheck(checker, role.newFocus ? role.focus ?? innerFocus : focus);
      if (role.atomized) checked = checker.atomized(checked);
      if (role.required) checked = checker.coerce(checked, role.required);
      operand.expression = checked;
      if (role.setsFocus) innerFocus = checked.type.item;
      this.operandChecked(operand);
    }
    this.invalidate();
    return this.specialize(checker, focus).at(this.location);
  }

  /** Called as each operand's type becomes known, so that a variable can take its type before it is read. */
  protected operandChecked(_operand: Operand): void {}

  /** Ends `typeCheck`: returns this expression, or a type-checked one that suits the operands' types better. */
  protected specialize(_checker: TypeChecker, _focus: ItemType): Expression {
    return this;
  }

  /** The third pass, which is optional: lets the optimizer rewrite the tree from the leaves up. */
  optimize(rewriter: Rewriter, role: Role = PLAIN): Expression {
    for (let i = 0, list = this.operandList; i < list.length; i++) {
      list[i].expression = list[i].expression.optimize(rewriter, list[i].role);
    }
    this.invalidate();
    return role.fixed ? this : rewriter.rewrite(this, role).at(this.location);
  }

  /** The last pass: tells the calls that are the last thing their body does. */
  markTailPosition(): void {
    for (const { expression, role } of this.operandList) if (role.tail) expression.markTailPosition();
  }

  /** A deep copy, of the same class, with new variables for those bound inside it. */
  copy(copier: Copier = new Copier()): Expression {
    return copier.cloneFields(this);
  }

  /**
   * @internal Works out and keeps what its elaboration would have to look through all of its operands for. An export
   * calls this, so that a run reads from it only the branches that it takes.
   */
  surveyOperands(): void {}

  /** The name of the construct, with what distinguishes it apart from its operands, for `explain`. */
  protected abstract label(): string;

  /** The tree as indented lines, each with a construct, its static type and its line. */
  explain(indent = ""): string {
    const line = this.location?.line === undefined ? "" : ` (line ${this.location.line})`;
    const operands = this.operandList.map(({ expression }) => expression.explain(`${indent}  `));
    return `${indent}${this.label()} as ${this.type}${line}\n${operands.join("")}`;
  }

  /** For an XPath construct, text that parses to an equivalent expression and can stand as a primary expression. */
  toString(): string {
    return `${this.label()}(${this.operandList.map(({ expression }) => expression).join(", ")})`;
  }

  /** An error at this expression's location. */
  protected error(code: string, description: string): XsltError {
    return new XsltError(code, description, { location: this.location });
  }

  /** Elaborates to the whole value. */
  elaborateSequence(): Evaluator<Sequence> {
    const item = this.elaborateItem();
    return this.type.allowsZero ? (context) => item(context) ?? EMPTY : item as Evaluator<Item>;
  }

  /** Elaborates to the first item, or undefined if there is none. The others need not be computed. */
  elaborateItem(): Evaluator<Item | undefined> {
    const sequence = this.elaborateSequence();
    return (context) => head(sequence(context));
  }

  /** Elaborates to the effective boolean value. */
  elaborateBoolean(): Evaluator<boolean> {
    const { type, location } = this;
    if (type.isOne(Kinds.BOOLEAN)) return this.elaborateItem() as Evaluator<boolean>;
    if (type.item.within(Kinds.NODE)) {
      const item = this.elaborateItem();
      return (context) => item(context) !== undefined;
    }
    const sequence = this.elaborateSequence();
    return (context) => locatedBoolean(sequence(context), location);
  }

  /** Elaborates to the string value of the first item, or undefined if there is none. */
  elaborateString(): Evaluator<string | undefined> {
    const item = this.elaborateItem();
    return (context) => {
      const value = item(context);
      return value === undefined || typeof value === "string" ? value : stringValue(value);
    };
  }

  /** Elaborates to `fn:number` of the first item, unboxed: NaN if there is none. */
  elaborateNumber(): Evaluator<number> {
    const item = this.elaborateItem();
    return (context) => numberValue(item(context));
  }

  /** Elaborates to a loop over the items that can stop early. */
  elaborateScan(): ItemScanner {
    const sequence = this.elaborateSequence();
    return (context, visit) => scan(sequence(context), visit);
  }

  /** Elaborates to events for a receiver. */
  elaboratePush(): Pusher {
    const sequence = this.elaborateSequence();
    const location = this.location;
    return (context, out) => {
      const value = sequence(context);
      try {
        if (value instanceof SequenceView) pushInPieces(value, context, out);
        else out.sequence(value);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  /** @internal Elaborates to the effective boolean value in row form, if the construct has one. See `rowTestOf`. */
  elaborateRowTest(): RowTest | undefined {
    return undefined;
  }

  /** @internal Elaborates to the string of the first item in row form, if the construct has one. See `rowStringOf`. */
  elaborateRowString(): RowEvaluator<string | undefined> | undefined {
    return undefined;
  }

  /** @internal Elaborates the two sides, if the construct is such a test. */
  elaborateRowEquality(): RowEquality | undefined {
    return undefined;
  }

  /** @internal For a selection of nodes, the walk over rows that finds them, if there is one. */
  rowWalk(): RowWalk | undefined {
    return undefined;
  }

  /** @internal Whether the value is the context item, at least wherever that is a node. */
  get isContextItem(): boolean {
    return false;
  }

  /** @internal Whether the value is a function of the context node's name, as that of `local-name()` is. */
  get readsNameOfFocus(): boolean {
    return false;
  }

  /** @internal The `Depends` flags of this construct, apart from its operands. */
  get ownFlags(): number {
    return this.ownDependencies();
  }

  /** @internal What it does with nodes, beyond what the roles of its operands say. */
  flow(): NodeFlow {
    return NO_FLOW;
  }

  /** @internal By default, a construct that reads the context item may read all that is under it. */
  streamTraits(): StreamTraits {
    return this.ownDependencies() & Depends.ITEM ? READS_FOCUS : NO_TRAITS;
  }

  /**
   * @internal Elaborates to a task. Only a construct that controls when its operands are evaluated overrides this; the
   * others are run by `Slotted`.
   */
  elaborateResumable(): Resumable | undefined {
    return undefined;
  }

  /** @internal Elaborates to a task for the case where the construct or one of its operands reads streamed nodes. */
  elaborateStreamed(): Resumable | undefined {
    return this.elaborateResumable();
  }

  /**
   * @internal For a selection that only goes down, elaborates to a test of whether it selects a given node. The test
   * looks upward from the node, as a pattern does.
   */
  elaborateSelects(): Selects | undefined {
    return this.streamTraits().caches?.elaborateSelects();
  }
}

function pushInPieces(value: Sequence, { run }: Context, out: Receiver): void {
  run.budget.inPieces(value, (piece) => out.sequence(piece));
}
