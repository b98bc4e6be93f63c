/** The code in the manual. */
import { readFileSync } from "node:fs";
import { packageFile } from "../../core/index.ts";

export interface Listing {
  language: string;
  text: string;
  /** The file that its first line names in a comment, if it does. */
  file?: string;
}

export function listingsOf(page: string): Listing[] {
  return [...readFileSync(packageFile(page), "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(
    ([, language, text]) => ({
      language,
      text,
      file: /^(?:\/\/|#) ([\w-]+(?:\.\w+)+)\n/.exec(text)?.[1],
    }),
  );
}
