/** A running Mermaid. */
export interface Renderer {
  /** Resolves with what Mermaid made of the source. Rejects if the renderer itself has failed. */
  draw(id: string, source: string): Promise<Drawn>;
  close(): Promise<void>;
}

export interface Drawn {
  readonly svg?: string;
  readonly error?: string;
}

// Labels as SVG text are out of reach of the page's styles for paragraphs.
const CONFIG = {
  startOnLoad: false,
  securityLevel: "strict",
  deterministicIds: true,
  htmlLabels: false,
  flowchart: { htmlLabels: false },
};

/** The source of a function `(mermaid, id, source) => Promise<Drawn>`, which runs beside Mermaid. */
export const DRAW = `async (mermaid, id, source) => {
  try {
    mermaid.initialize(${JSON.stringify(CONFIG)});
    return { svg: (await mermaid.render(id, source)).svg };
  } catch (error) {
    return { error: String(error?.message ?? error) };
  }
}`;
