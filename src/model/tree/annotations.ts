import type { Sequence } from "../sequence.ts";
import type { QName } from "../names/qname.ts";
import type { XdmNode } from "./node.ts";

/** The flag of an element that has `xsi:nil="true"`. It can be combined with `IS_ID` and `IS_IDREFS`. */
export const IS_NILLED = 1;

const TYPE_SHIFT = 5;
const FLAG_MASK = (1 << TYPE_SHIFT) - 1;

/** @internal The type that validation gave an element or an attribute, as far as the data model knows it. */
export interface TypeAnnotation {
  /** Undefined for an anonymous type. */
  readonly name: QName | undefined;
  /** Undefined for `xs:anyType`. */
  readonly base: TypeAnnotation | undefined;
  /** What an element of this type may hold: "simple" is text that stands for a value. */
  readonly content: "empty" | "simple" | "element-only" | "mixed";
  readonly assertions?: readonly unknown[];
  /** The typed value of a node of this type that is not nilled. */
  typedValue(node: XdmNode): Sequence;
}

let isInUse = false;

/** False until some tree has been given types. Until then, code can skip searching its values for typed nodes. */
export function mayTypedNodesExist(): boolean {
  return isInUse;
}

/** The optional column of a typed tree. Its rows count from the tree's root. */
export class Annotations {
  /** For each row, the index of its type and its flags. Rows beyond the end have neither. */
  private column = new Int32Array(16);
  private readonly types: (TypeAnnotation | undefined)[] = [undefined];
  private readonly indexes = new Map<TypeAnnotation | undefined, number>();

  constructor() {
    isInUse = true;
  }

  /** Undefined for `xs:untyped` and `xs:untypedAtomic`, and for the kinds of node that have no type. */
  typeOf(row: number): TypeAnnotation | undefined {
    return row < this.column.length ? this.types[this.column[row] >>> TYPE_SHIFT] : undefined;
  }

  /** The flags `IS_NILLED`, `IS_ID` and `IS_IDREFS` of an element. An attribute has its flags in its tag. */
  flagsOf(row: number): number {
    return row < this.column.length ? this.column[row] & FLAG_MASK : 0;
  }

  set(row: number, type: TypeAnnotation | undefined, flags: number): void {
    if (row >= this.column.length) {
      const larger = new Int32Array(2 * row);
      larger.set(this.column);
      this.column = larger;
    }
    let index = type ? this.indexes.get(type) : 0;
    if (index === undefined) {
      index = this.types.push(type) - 1;
      this.indexes.set(type, index);
    }
    this.column[row] = index << TYPE_SHIFT | flags;
  }

  /**
   * The annotations for a new tree that consists of these rows. Without `keepsTypes`, only the ID and IDREF flags are
   * kept.
   */
  select(rows: readonly number[], keepsTypes: boolean): Annotations {
    const selected = new Annotations();
    rows.forEach((old, row) => {
      const flags = this.flagsOf(old);
      if (keepsTypes) selected.set(row, this.typeOf(old), flags);
      else if (flags > IS_NILLED) selected.set(row, undefined, flags & ~IS_NILLED);
    });
    return selected;
  }

  /** Forgets the rows from `from` up to `to`. */
  clear(from: number, to: number): void {
    this.column.fill(0, from, to);
  }
}

/** The type of a node; undefined if it is untyped. */
export function annotationOf({ tree, row }: XdmNode): TypeAnnotation | undefined {
  return tree.annotations?.typeOf(row - tree.root);
}

export function isNilled({ tree, row }: XdmNode): boolean {
  return ((tree.annotations?.flagsOf(row - tree.root) ?? 0) & IS_NILLED) !== 0;
}
