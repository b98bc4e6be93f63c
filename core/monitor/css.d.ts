/** The bundler gathers the style sheets that NAME.browser.ts imports into dist/NAME.browser.css. */
declare module "*.css";
