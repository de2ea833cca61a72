import temml from "temml";
import { messageOf } from "../../runtime/errors.ts";

/** Throws if Temml cannot read it. As under MathJax, what the formula defines is added to `macros`. */
export function toMathml(tex: string, displayMode: boolean, macros: object): string {
  // Temml fills these in with a script in the page, so here they would come out empty.
  if (/\\(?:eq)?ref\b/.test(tex)) {
    throw new Error(String.raw`\ref and \eqref need a script. Write the number, and give the equation a \tag.`);
  }
  try {
    // A copy, because a formula that fails halfway leaves Temml's own definitions in it.
    const own = { ...macros };
    const mathml = temml.renderToString(tex, { displayMode, macros: own, annotate: true, throwOnError: true });
    Object.assign(macros, own, localDefinitions(tex, displayMode));
    return mathml;
  } catch (error) {
    // MathJax lets \newcommand replace a name that exists, and many posts define their own \R.
    const [, name] = /attempting to redefine \\([a-z]+)/i.exec(messageOf(error)) ?? [];
    const mended = name && tex.replace(new RegExp(String.raw`\\newcommand(?=\s*\{?\\${name}\b)`), "\\renewcommand");
    if (!mended || mended === tex) throw error;
    return toMathml(mended, displayMode, macros);
  }
}

function localDefinitions(tex: string, displayMode: boolean): unknown {
  try {
    return /\\(?:(?:re)?newcommand|def|let)\b/.test(tex) && temml.definePreamble(tex, { displayMode });
  } catch {
    // It also uses an earlier formula's macro, which a preamble does not see. A later use of its own will warn.
    return undefined;
  }
}
