import { loadGroup } from "./load.ts";

await loadGroup("processes");
