/** The runner of those sets of qt4cg/xslt40-test that are about the parts of XSLT 4.0 which Jute has. */
import { casesInFile } from "./catalog.ts";
import type { Suite } from "./suite.ts";
import { xsltCase } from "./xslt30.ts";

export default {
  sets: () => ["record", "type-alias"],
  cases: (root, set) =>
    casesInFile(new URL(`${set}/_${set}-test-set.xml`, root)).map((testCase) => {
      // Jute does not claim 4.0 as a whole. These cases run all the same, with its 4.0 option on.
      const dependencies = testCase.dependencies.filter(({ value }) => value !== "XSLT40+");
      return xsltCase({ ...testCase, dependencies }, dependencies.length < testCase.dependencies.length);
    }),
} satisfies Suite;
