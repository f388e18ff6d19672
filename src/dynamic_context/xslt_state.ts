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
    const state: { -readonly [K in keyof StateChanges]: StateChanges[K] } = new XsltState();
    state.mode = "mode" in changes ? changes.mode : this.mode;
    state.tunnel = "tunnel" in changes ? changes.tunnel : this.tunnel;
    state.group = "group" in changes ? changes.group : this.group;
    state.mergeGroup = "mergeGroup" in changes ? changes.mergeGroup : this.mergeGroup;
    state.captured = "captured" in changes ? changes.captured : this.captured;
    state.outputUri = "outputUri" in changes ? changes.outputUri : this.outputUri;
    state.temporary = changes.temporary ?? this.temporary;
    state.linkage = changes.linkage ?? this.linkage;
    return state as XsltState;
  }

  /** Returns this state with another current mode. */
  inMode(mode: CurrentMode): XsltState {
    if (this.mode === mode) return this;
    const states = this.#byMode ??= new Map([[this.mode, this]]);
    let state = states.get(mode);
    if (state) return state;
    state = this.with({ mode });
    states.set(mode, state);
    state.#byMode = states;
    return state;
  }

  /** This state, changed to temporary output state. */
  get asTemporary(): XsltState {
    return this.temporary ? this : this.#asTemporary ??= this.with({ temporary: true });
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
