import { loadGroup } from "./load.ts";

await loadGroup("browser");
