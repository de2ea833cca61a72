// The bundler turns these files into strings: a style sheet into its text, a font into Base64.
declare module "temml/dist/Temml-Local.css" {
  const text: string;
  export default text;
}

declare module "temml/dist/Temml.woff2" {
  const base64: string;
  export default base64;
}
