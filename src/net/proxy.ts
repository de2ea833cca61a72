import http from "node:http";

/** Honours `HTTPS_PROXY` and its kin, on the versions of Node that can. */
export function useProxyFromEnvironment(): void {
  const isSet = ["HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"].some((name) => process.env[name]);
  if (isSet && "setGlobalProxyFromEnv" in http && typeof http.setGlobalProxyFromEnv === "function") {
    http.setGlobalProxyFromEnv();
  }
}
