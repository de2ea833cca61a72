import { once } from "../runtime/once.ts";
import { Diagrams } from "./diagrams/diagrams.ts";
import { findContent, mayHaveContent } from "./find-content.ts";
import type { Job } from "./job.ts";
import type { FoundMath } from "./math/find-math.ts";
import type { Page } from "./page.ts";

/** Renders what the author wrote: formulas and diagrams. */
export class Content {
  readonly #job: Job;
  readonly #diagrams: Diagrams;
  readonly #mathRenderer = once(async () => {
    const { loadMacros, renderMath } = await import("./math/render.ts");
    const macros = loadMacros(this.#job.settings.mathMacros, this.#job.workspace);
    return (page: Page, found: FoundMath) => renderMath(page, found, macros, this.#job);
  });

  constructor(job: Job) {
    this.#job = job;
    this.#diagrams = new Diagrams(job);
  }

  /** Rejects if the site's macros cannot be read, so that no page is changed without them. */
  async checkSettings(): Promise<void> {
    const { math, mathMacros } = this.#job.settings;
    if (math && mathMacros !== undefined) await this.#mathRenderer();
  }

  async render(page: Page): Promise<void> {
    const { settings, report } = this.#job;
    if (!(settings.math || settings.diagrams) || !mayHaveContent(page)) return;
    const { math, diagrams } = findContent(page, settings.mathDollars);
    if (settings.math && math.formulas.length + math.leftovers.length + math.escapedDollars.length > 0) {
      if (page.hasAsciiTrailBytes) {
        report.leave("page", "TeX cannot be found safely in its charset", page.path);
        report.warn(`${page.path} is in ${page.charset}, so its formulas are left. Build the site as UTF-8.`);
      } else (await this.#mathRenderer())(page, math);
    }
    if (settings.diagrams) await this.#diagrams.render(page, diagrams);
  }

  close(): Promise<void> {
    return this.#diagrams.close();
  }
}
