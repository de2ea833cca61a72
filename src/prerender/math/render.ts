import { messageOf } from "../../runtime/errors.ts";
import type { Job } from "../job.ts";
import type { Page } from "../page.ts";
import type { Formula } from "./delimiters.ts";
import { MATH_SHEET } from "./sheet.ts";
import { toMathml } from "./to-mathml.ts";

export async function renderFormulas(page: Page, formulas: readonly Formula[], { assets, report }: Job): Promise<void> {
  // What one formula defines, the later ones on its page can use.
  const macros = {};
  for (const formula of formulas) {
    // Markdown's typographer has curled the primes.
    const tex = formula.tex.trim().replace(/[‘’]/g, "'");
    let mathml: string;
    try {
      mathml = toMathml(tex, formula.isDisplay, macros);
    } catch (error) {
      const why = messageOf(error)
        .trim()
        .replace(/ at (?:position|end)[^]*|\n[^]*/, "");
      report.warn(`${page.path}: the formula "${tex.replace(/\s+/g, " ").slice(0, 80)}" is left as it was: ${why}`);
      report.leave("formula", "Temml cannot read it", page.path);
      continue;
    }
    page.replace(formula, (page.rendered.formulas === 0 ? assets.link(MATH_SHEET, page) : "") + mathml);
    page.rendered.formulas += 1;
  }
}
