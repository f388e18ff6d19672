/** The classes that only compiled rules hold. They stand apart so that a program without Schematron does not carry them. */
import { Assertions } from "../instructions/schematron/assertions.ts";
import { InPhase } from "../instructions/schematron/in_phase.ts";
import type { Symbols } from "./graph_format.ts";

export const SCHEMATRON_SYMBOLS: Symbols = { Assertions, InPhase };
