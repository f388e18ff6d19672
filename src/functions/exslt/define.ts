import { type Definer, definer } from "../built_in.ts";

/** Declares a function of one of EXSLT's modules, under its conventional prefix. */
export const defineExslt: Definer = definer(
  new Map([
    ["exsl", "http://exslt.org/common"],
    ["str", "http://exslt.org/strings"],
    ["set", "http://exslt.org/sets"],
    ["math", "http://exslt.org/math"],
    ["date", "http://exslt.org/dates-and-times"],
    // Not EXSLT, but part of libxslt's library of it.
    ["saxon", "http://icl.com/saxon"],
  ]),
);
