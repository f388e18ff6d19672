/** Error messages and recovery, for when the children of an element do not fit its content model. */
import type { QName } from "../../../model/names/qname.ts";
import { declarationsOf, type State, type Transition } from "../../content_models/content_model.ts";
import { ElementDeclaration } from "../components/declarations.ts";
import type { Schema } from "../components/schema.ts";
import { allHeads, isSubstitutable } from "../components/substitution.ts";
import { likelyName, listOf, suggestName } from "../components/wording.ts";
import type { Fault } from "./errors.ts";
import type { OpenElement } from "./open_element.ts";

/** How many states are searched for one in which a misplaced child fits. */
const FARTHEST_SEARCH = 64;

function namesAt(state: State): QName[] {
  return state.terms().flatMap(declarationsOf).filter(({ isAbstract }) => !isAbstract).map(({ name }) => name);
}

/** What may come next in an element, with each name as the document would spell it there. */
function expectation({ name, namespaces }: OpenElement, state: State): string {
  const spell = ({ uri, local, key }: QName): string => {
    const prefix = [...namespaces.bindings].find(([, bound]) => bound === uri)?.[0];
    return uri === namespaces.defaultUri ? local : prefix ? `${prefix}:${local}` : uri === "" ? `Q{}${local}` : key;
  };
  const open = state.model.openContent;
  const terms = open && (open.mode === "interleave" || state.isFinal)
    ? [...state.terms(), open.wildcard]
    : state.terms();
  const wildcards = terms.flatMap((term) => term instanceof ElementDeclaration ? [] : term.describe("element"));
  const choices = listOf([...new Set([...namesAt(state).map(spell), ...wildcards])]);
  if (state.isFinal) return `${choices}${choices && ", or "}the end of ${name.lexical}`;
  return choices || "something that no element can be, since the schema offers no choice that is not abstract";
}

export function unexpectedChild(parent: OpenElement, state: State, name: QName): Fault {
  const expected = expectation(parent, state);
  const found = name.lexical;
  const hint = state.model.declared.has(name.key) ? "" : suggestName(name, namesAt(state));
  const description = `The element ${found} is not allowed here in ${parent.name.lexical}; expected ${expected}${hint}`;
  return { code: "cvc-complex-type.2.4", description, found, expected };
}

export function missingChild(element: OpenElement, state: State): Fault {
  const expected = expectation(element, state);
  const description = `The element ${element.name.lexical} ends too soon; expected ${expected}`;
  return { code: "cvc-complex-type.2.4", description, expected };
}

/**
 * The transition on a member of a substitution group that the content model does not know, because the member's schema
 * was compiled separately.
 */
export function foreignSubstitute(state: State, name: QName, schema: Schema): Transition | undefined {
  const member = schema.elements.get(name.key);
  if (!member) return undefined;
  for (const head of allHeads(member)) {
    const step = state.peek(head.name);
    if (step?.term instanceof ElementDeclaration && step.term.isGlobal && isSubstitutable(member, step.term)) {
      return { ...step, term: member };
    }
  }
  return undefined;
}

/**
 * The state in which to continue after a child that does not fit: as if its name were spelt right, or as if the missing
 * elements had come before it.
 */
export function recover(state: State, name: QName): State {
  if (!state.model.declared.has(name.key)) {
    const meant = likelyName(name, namesAt(state));
    return (meant && state.peek(meant)?.state) ?? state;
  }
  const reached = new Map([[state.key, state]]);
  for (const from of reached.values()) {
    const step = from.peek(name);
    if (step) return step.state;
    for (const skipped of namesAt(from).slice(0, FARTHEST_SEARCH - reached.size)) {
      const to = from.peek(skipped)!.state;
      if (!reached.has(to.key)) reached.set(to.key, to);
    }
  }
  return state;
}
