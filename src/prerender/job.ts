import type { Runtime } from "../net/runtime.ts";
import type { PrerenderSettings } from "../settings/prerender.ts";
import type { Assets } from "./assets.ts";
import type { Report } from "./report.ts";
import type { Site } from "./site.ts";

/** The machine that the step runs on. */
export interface Machine {
  readonly environment: NodeJS.ProcessEnv;
  /** Where relative paths start. */
  readonly workspace: string;
}

/** What all parts of one run share. */
export interface Job extends Machine {
  readonly settings: PrerenderSettings;
  readonly runtime: Runtime;
  readonly site: Site;
  readonly assets: Assets;
  readonly report: Report;
}
