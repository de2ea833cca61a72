// A blog built by a real generator, with the include from examples/comments.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSite, type Generator } from "../support/generators.ts";
import { ELEMENT, HEADER, type Scene } from "./scene.ts";

export const GENERATORS = ["jekyll", "hugo", "mkdocs"] as const;

const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function exampleFiles(generator: Generator) {
  const folder = fromRoot(`examples/comments/${generator}`);
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
}

function sources(generator: Generator, gist: string, body: string): Record<string, string> {
  const fixture = (path: string) => readFileSync(fromRoot(`test/fixtures/sites/${generator}/${path}`), "utf8");
  const post = (title: string, more = "") => `---\ntitle: ${title}\ndate: 2024-05-01\n${more}---\n\n${body}\n`;
  const script = ELEMENT.toString();
  if (generator === "jekyll") {
    return {
      "_config.yml": `${fixture("_config.yml")}tootback_gist: ${gist}\ndisqus: { shortname: tootback }\n`,
      "tootback/comments.js": script,
      "_posts/2024-05-01-hello.md": post("Hello", "layout: post\n"),
      "_posts/2024-05-01-quiet.md": post("Quiet", "layout: post\ncomments: false\n"),
    };
  }
  if (generator === "hugo") {
    return {
      "config.toml": `${fixture("config.toml")}\n[params]\ntootbackGist = "${gist}"\n`,
      "static/tootback/comments.js": script,
      "content/posts/hello.md": post("Hello"),
      "content/posts/quiet.md": post("Quiet", "comments: false\n"),
    };
  }
  const theme = `  custom_dir: overrides
  features: [navigation.instant]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }
`;
  const extensions = `  - pymdownx.arithmatex: { generic: true }
  - pymdownx.superfences:
      custom_fences:
        - { name: mermaid, class: mermaid, format: !!python/name:pymdownx.superfences.fence_code_format "" }
`;
  const config = fixture("mkdocs.yml")
    .replace("  font: false\n", `$&${theme}`)
    .replace("  - pymdownx.superfences\n", extensions);
  return {
    "mkdocs.yml": `${config}extra:\n  tootback_gist: ${gist}\n`,
    "docs/tootback/comments.js": script,
    "docs/blog/posts/hello.md": post("Hello"),
    "docs/blog/posts/quiet.md": post("Quiet", "comments: false\n"),
  };
}

const PATHS = { jekyll: "/2024/05/01/hello.html", hugo: "/posts/hello/", mkdocs: "/blog/2024/05/01/hello/" };

/** Serves the site from the sandbox's blog, and maps its post "Hello" to the scene's toot. */
export async function serveTheme(
  scene: Scene,
  generator: Generator,
  body = "A post.",
  more: Record<string, string> = {},
) {
  const { blog, gist, setFile, row } = scene;
  const files = { ...exampleFiles(generator), ...sources(generator, `${gist.owner}/${gist.id}`, body), ...more };
  const { siteDir } = await buildSite(generator, { baseUrl: blog.url, files });
  blog.files.delete("/tootback/comments.js");
  blog.folder = siteDir;
  setFile("posts.csv", HEADER + row(PATHS[generator]));
  return { siteDir, path: PATHS[generator] };
}
