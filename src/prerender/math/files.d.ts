// The bundler imports a style sheet as text, and a font as bytes.
declare module "temml/dist/Temml-Local.css" {
  const text: string;
  export default text;
}

declare module "temml/dist/Temml.woff2" {
  const bytes: Uint8Array;
  export default bytes;
}
