import type { Sequence } from "../model/sequence.ts";
import type { Linkage } from "./component.ts";
import type { GroupFeed } from "./streams/group_feed.ts";

/** The values of parameters, by the key of their name. */
export type Parameters = ReadonlyMap<string, Sequence>;

/** The group that `xsl:for-each-group` or `xsl:merge` is processing. */
export interface Group {
  /** The items of the group. While there is a `feed`, this holds only the first of them. */
  items: Sequence;
  /** Hands out the items while they are being read. */
  feed?: GroupFeed;
  /** Undefined where the kind of grouping has no key. */
  readonly key: Sequence | undefined;
  /** For `xsl:merge`, the items from each named source. */
  readonly sources?: ReadonlyMap<string, Sequence>;
}

/** A mode, as far as the dynamic context knows it. */
export interface CurrentMode {
  /** The name of the mode in error messages. */
  readonly label: string;
}

/** The changes that {@linkcode XsltState.with} can make. */
export type StateChanges = Partial<
  Pick<XsltState, "mode" | "tunnel" | "group" | "mergeGroup" | "captured" | "outputUri" | "temporary" | "linkage">
>;

type Mutable = { -readonly [K in keyof StateChanges]: StateChanges[K] };

/**
 * The components that XSLT adds to the dynamic context (section 5.3.4), but for the current rule. Immutable.
 *
 * @internal
 */
export class XsltState {
  /** The state in which nothing is set. */
  static readonly INITIAL: XsltState = new XsltState();

  /** The current mode. */
  readonly mode: CurrentMode | undefined = undefined;
  readonly tunnel: Parameters | undefined = undefined;
  readonly group: Group | undefined = undefined;
  readonly mergeGroup: Group | undefined = undefined;
  /** The current captured substrings, the whole match first. */
  readonly captured: readonly (string | undefined)[] | undefined = undefined;
  /** The current output URI, unless the state is temporary. */
  readonly outputUri: string | undefined = undefined;
  /** Whether this is temporary output state (section 25.2). */
  readonly temporary: boolean = false;
  /** The use of a package whose code is running, which decides what its references to components mean. */
  readonly linkage: Linkage | undefined = undefined;

  // These cache the states that are derived from this one. They have private names so that `fields` leaves them out.
  #asTemporary: XsltState | undefined = undefined;
  #cleared: XsltState | undefined = undefined;
  #byMode: Map<CurrentMode | undefined, XsltState> | undefined = undefined;

  /** Makes a state from the `fields` of another, which may be on another thread. */
  static from(fields: Partial<XsltState>): XsltState {
    return Object.assign(new XsltState(), fields);
  }

  /** All the components as a plain object. It names none of them, so a new one cannot be forgotten. */
  get fields(): Partial<XsltState> {
    return { ...this };
  }

  with(changes: StateChanges): XsltState {
    const state = this.copy(changes.linkage === undefined);
    const fields: Mutable = state;
    if ("mode" in changes) fields.mode = changes.mode;
    if ("tunnel" in changes) fields.tunnel = changes.tunnel;
    if ("group" in changes) fields.group = changes.group;
    if ("mergeGroup" in changes) fields.mergeGroup = changes.mergeGroup;
    if ("captured" in changes) fields.captured = changes.captured;
    if ("outputUri" in changes) fields.outputUri = changes.outputUri;
    fields.temporary = changes.temporary ?? this.temporary;
    fields.linkage = changes.linkage ?? this.linkage;
    return state;
  }

  /** Returns this state with another current mode. */
  inMode(mode: CurrentMode): XsltState {
    if (this.mode === mode) return this;
    // A state with tunnel parameters seldom lives long enough for a cache to pay.
    const states = this.tunnel ? undefined : this.#byMode ??= new Map([[this.mode, this]]);
    let state = states?.get(mode);
    if (state) return state;
    state = this.copy(true);
    (state as Mutable).mode = mode;
    states?.set(mode, state);
    state.#byMode = states;
    return state;
  }

  /** Returns this state with other tunnel parameters. */
  withTunnel(tunnel: Parameters): XsltState {
    const state = this.copy(true);
    (state as Mutable).tunnel = tunnel;
    return state;
  }

  /** @param keepsLinkage Whether the copy will keep the linkage, and so has the same cleared state. */
  private copy(keepsLinkage: boolean): XsltState {
    const state = new XsltState();
    const fields: Mutable = state;
    fields.mode = this.mode;
    fields.tunnel = this.tunnel;
    fields.group = this.group;
    fields.mergeGroup = this.mergeGroup;
    fields.captured = this.captured;
    fields.outputUri = this.outputUri;
    fields.temporary = this.temporary;
    fields.linkage = this.linkage;
    if (keepsLinkage) state.#cleared = this.#cleared;
    return state;
  }

  /** This state, changed to temporary output state. */
  get asTemporary(): XsltState {
    if (this.temporary) return this;
    if (this.#asTemporary) return this.#asTemporary;
    const state = this.copy(true);
    (state as Mutable).temporary = true;
    return this.#asTemporary = state;
  }

  /** The state in which a function, a global variable or a key is evaluated: temporary, with nothing current. */
  get cleared(): XsltState {
    if (this.#cleared) return this.#cleared;
    const cleared = XsltState.INITIAL.with({ temporary: true, linkage: this.linkage });
    cleared.#cleared = cleared;
    this.#cleared = cleared;
    return cleared;
  }
}
