import type { RunTimeCompiler } from "../../dynamic_context/run.ts";
import { fnTransform } from "./fn_transform.ts";
import { xpointer } from "../input/xpointer.ts";

/** The compiler, for the runs that turn out to need it. */
export const RUN_TIME_COMPILER: RunTimeCompiler = { transform: fnTransform, xpointer };
