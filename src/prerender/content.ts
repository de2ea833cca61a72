import { Diagrams } from "./diagrams/diagrams.ts";
import { findContent } from "./find-content.ts";
import type { Job } from "./job.ts";
import type { Page } from "./page.ts";

/** Renders what the author wrote: formulas and diagrams. */
export class Content {
  readonly #job: Job;
  readonly #diagrams: Diagrams;

  constructor(job: Job) {
    this.#job = job;
    this.#diagrams = new Diagrams(job);
  }

  async render(page: Page): Promise<void> {
    const { settings, report } = this.#job;
    const { formulas, diagrams } = findContent(page);
    if (settings.math && formulas.length > 0) {
      if (page.hasAsciiTrailBytes) {
        report.leave("page", "TeX cannot be found safely in its charset", page.path);
        report.warn(`${page.path} is in ${page.charset}, so its formulas are left. Build the site as UTF-8.`);
      } else {
        const { renderFormulas } = await import("./math/render.ts");
        await renderFormulas(page, formulas, this.#job);
      }
    }
    if (settings.diagrams) await this.#diagrams.render(page, diagrams);
  }

  close(): Promise<void> {
    return this.#diagrams.close();
  }
}
