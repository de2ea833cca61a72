export const PUBLIC_API = "https://api.github.com";
