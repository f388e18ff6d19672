import { loadGroup } from "./load.ts";

await loadGroup("library");
