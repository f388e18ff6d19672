/** The main thread's record of the objects that a run's workers have too. */
import { GraphReader } from "../export/graph_reader.ts";
import { GraphWriter, Unwritable } from "../export/graph_writer.ts";
import { writePackage } from "../export/write_package.ts";
import { Depends } from "../expressions/traits.ts";
import { Accumulator } from "../instructions/components/accumulator.ts";
import { Key, type KeyDefinition } from "../instructions/components/key.ts";
import type { Package } from "../instructions/components/package.ts";
import { UserFunction } from "../instructions/components/user_function.ts";
import { XsltError } from "../model/error.ts";
import { newDocumentIdentity, NO_BYTES, Tree } from "../model/tree/tree.ts";
import { type EncodedValue, MOST_SHARED, type RunUpdate } from "./protocol.ts";
import { allocate, shareable } from "./shared_memory.ts";
import { programForm, threadSymbols, valueForm } from "./thread_forms.ts";

/** A stylesheet as the workers get it. */
export interface SharedStylesheet {
  readonly id: number;
  readonly bytes: Uint8Array;
  /** The objects by their ids, and the other way round. */
  readonly objects: readonly unknown[];
  readonly ids: ReadonlyMap<unknown, number>;
  /** Whether something that a run computes only once may send a message, which each worker would then repeat. */
  readonly mayRepeatMessages: boolean;
  readonly hasAccumulators: boolean;
}

const programs = new WeakMap<Package, SharedStylesheet | undefined>();
let programsMade = 0;

/** Writes a stylesheet for workers, once. Returns undefined if the `lazy` option has left an error in it. */
export function programOf(compiled: Package): SharedStylesheet | undefined {
  if (!programs.has(compiled)) programs.set(compiled, unlessUnwritable(() => writeProgram(compiled)));
  return programs.get(compiled);
}

/** Returns what `write` returns, or undefined if its value cannot be sent to another thread. */
export function unlessUnwritable<T>(write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    if (error instanceof Unwritable || error instanceof XsltError) return undefined;
    throw error;
  }
}

function writeProgram(compiled: Package): SharedStylesheet {
  const { bytes, writer: { ids, size } } = writePackage(compiled, threadSymbols(), programForm);
  const objects: unknown[] = new Array(size).fill(undefined);
  for (const [object, id] of ids) objects[id] = object;
  const maySendMessages = ({ use }: KeyDefinition): boolean =>
    (use().expression.dependencies & (Depends.CALLS | Depends.EFFECTS)) !== 0;
  return {
    id: programsMade++,
    bytes: shareable(bytes),
    objects,
    ids,
    mayRepeatMessages: objects.some((it) =>
      it instanceof UserFunction ? it.traits.memoized : it instanceof Key && it.definitions.some(maySendMessages)
    ),
    hasAccumulators: objects.some((it) => it instanceof Accumulator),
  };
}

export class SharedObjects {
  /** The updates that every worker must be sent, in order. */
  readonly updates: RunUpdate[] = [];
  private readonly shared: object[] = [];
  private readonly ids = new Map<object, number>();
  declare private readonly size: number;

  constructor(readonly program: SharedStylesheet) {
    this.size = program.objects.length + MOST_SHARED;
  }

  get trees(): Tree[] {
    return this.shared.filter((it) => it instanceof Tree);
  }

  /** Writes a value, and shares the trees that it refers to. Throws `Unwritable`. */
  write(value: unknown, tree?: Tree): EncodedValue {
    const attachments: Uint8Array[] = [];
    const writer = new GraphWriter(threadSymbols(), {
      formOf: (part) => valueForm(part, { allocate }),
      outside: { size: this.size, idOf: (part) => part === tree ? undefined : this.idOf(part, tree) },
      attach: (array) => attachments.push(array) - 1,
    });
    return { bytes: writer.write(value), attachments };
  }

  /** Reads what a worker has written. Its new trees come after all others here, in the order in which it made them. */
  read({ bytes, attachments }: EncodedValue): unknown {
    const { objects } = this.program;
    const trees: Tree[] = [];
    const value = new GraphReader(bytes, threadSymbols(), {
      outside: { size: this.size, get: (id) => id < objects.length ? objects[id] : this.shared[id - objects.length] },
      attachments,
      onObject: (object) => object instanceof Tree && trees.push(object),
    }).root();
    for (const tree of trees.sort((a, b) => a.serial - b.serial)) Object.assign(tree, newDocumentIdentity());
    return value;
  }

  private idOf(part: object, holder: Tree | undefined): number | undefined {
    const id = this.program.ids.get(part) ?? this.ids.get(part);
    if (id !== undefined) return id;
    if (this.shared.length === MOST_SHARED) throw new Unwritable("there are too many trees");
    if (part instanceof Tree) this.updates.push({ kind: "tree", graph: this.write(part, part) });
    else if (part === holder?.source && part !== NO_BYTES) {
      this.updates.push({ kind: "source", bytes: shareable(holder.source) });
    } else return undefined;
    this.ids.set(part, this.program.objects.length + this.shared.push(part) - 1);
    return this.ids.get(part);
  }
}
