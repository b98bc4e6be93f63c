/** Whether a radio's name fits a pattern, in which `*` stands for any text. */
export function matches(pattern: string, name: string): boolean {
  const parts = pattern.split("*");
  if (parts.length === 1) return pattern === name;
  const tail = parts.pop() as string;
  if (!name.startsWith(parts[0])) return false;
  let at = 0;
  for (const part of parts) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return name.length - at >= tail.length && name.endsWith(tail);
}
