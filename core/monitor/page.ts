/** A page that holds its own script and style, and may load nothing else. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packageFile, packageVersion } from "../package.ts";
import { Markup, markup } from "./markup.ts";

/** `bundle` names dist/NAME.browser.js and its style sheet. The page may talk to its own server only if it is `live`. */
export function page(bundle: string, title: string, body: Markup, { live = false } = {}): string {
  const [script, style] = ["js", "css"].map((kind) =>
    readFileSync(packageFile("dist", `${bundle}.browser.${kind}`), "utf8"),
  );
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "style-src 'unsafe-inline'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    ...(live ? ["connect-src 'self'"] : []),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="iqflow ${packageVersion()}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(style)}</style>
</head>
<body>
${body}
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}
