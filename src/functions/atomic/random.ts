/** `fn:random-number-generator` (Functions and Operators section 4.9.1). Not fit for cryptography. */
import { Double } from "../../model/atomic/floating.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { Closure } from "../../model/function_item.ts";
import { type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { XS_STRING } from "../../model/types/atomic_type.ts";
import { MapType } from "../../model/types/function_types.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";

/** The state is a 32-bit counter that advances by this odd step, so it takes every value before it repeats. */
const STEP = 0x9e3779b9;

/** Spreads every bit of a 32-bit integer over all the bits of the result. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
  bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
  return (bits ^ bits >>> 16) >>> 0;
}

/** The number from 0 up to 1 that a state stands for. */
function numberAt(state: number): number {
  return (mix(state) * 2 ** 21 + (mix(~state) >>> 11)) / 2 ** 53;
}

function permute(sequence: Sequence, state: number): Item[] {
  const items = [...toArray(sequence)];
  state = mix(state);
  for (let i = items.length - 1; i > 0; i--) {
    state = state + STEP | 0;
    const j = Math.floor(numberAt(state) * (i + 1));
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

function generatorAt(state: number): XdmMap {
  const result = new SequenceType(new MapType(XS_STRING, new SequenceType(ANY_ITEM, ONE)), ONE);
  const { ANY } = SequenceType;
  return XdmMap.EMPTY
    .put("number", new Double(numberAt(state)))
    .put("next", new Closure({ parameters: [], result }, () => generatorAt(state + STEP | 0)))
    .put("permute", new Closure({ parameters: [ANY], result: ANY }, ([sequence]) => permute(sequence, state)));
}

export function randomNumberGenerator(seed: string): XdmMap {
  let state = STEP;
  for (let i = 0; i < seed.length; i++) state = mix(state + seed.charCodeAt(i));
  return generatorAt(state);
}
