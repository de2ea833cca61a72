// Keeps code that we never call out of the Node bundles. Loading it would be most of an idle run's time.

/** These packages import an HTTP client, OAuth and more. Marked as free of side effects, what is unused is dropped. */
const dropUnusedImports = {
  name: "drop-unused-imports",
  setup(builder) {
    builder.onResolve({ filter: /./ }, async ({ path, importer, kind, resolveDir, pluginData }) => {
      if (pluginData || !/node_modules[\\/](?:@actions|@?octokit)[\\/]/.test(importer)) return undefined;
      return { ...(await builder.resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false };
    });
  },
};

const noPlugin = (name) => `export const ${name} = () => ({});`;

/** By the importing package: the imports that it gets a stand-in for, and why that is safe. */
const STAND_INS = {
  // Octokit only builds our requests. Paging, retries and rate limits are in src/net.
  octokit: {
    "@octokit/plugin-paginate-rest": noPlugin("paginateRest"),
    "@octokit/plugin-paginate-graphql": noPlugin("paginateGraphQL"),
    "@octokit/plugin-rest-endpoint-methods": noPlugin("restEndpointMethods"),
    "@octokit/plugin-retry": noPlugin("retry"),
    "@octokit/plugin-throttling": noPlugin("throttling"),
    "@octokit/app": "export const App = { defaults: () => undefined }, createNodeMiddleware = undefined;",
    "@octokit/oauth-app": "export const OAuthApp = { defaults: () => undefined }, createNodeMiddleware = undefined;",
  },
  // It is given a skeleton with no text in it, and never fetches.
  "rss-parser": { entities: "exports.decodeHTML = (text) => text;", https: "" },
  // Only rss-parser's reading of XHTML would build XML, and the skeleton has none.
  xml2js: { xmlbuilder: "" },
};

const standIns = {
  name: "stand-ins",
  setup(builder) {
    builder.onResolve({ filter: /^[^.]/ }, ({ path, importer }) => {
      const from = /.*node_modules[\\/]([^\\/]+)/.exec(importer)?.[1];
      const contents = STAND_INS[from]?.[path];
      return contents === undefined ? undefined : { path, namespace: "stand-in", pluginData: contents };
    });
    builder.onLoad({ filter: /./, namespace: "stand-in" }, ({ pluginData }) => ({ contents: pluginData }));
  },
};

export const LEAN_PLUGINS = [standIns, dropUnusedImports];
