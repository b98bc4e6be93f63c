/** Edits between two words, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows: number[][] = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** A sentence that offers the nearest of `known`, or lists them when none is near. */
export function suggest(word: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return "There are none.";
  const typed = word.toLowerCase().slice(0, 64);
  const ranked = names.map((name) => ({ name, edits: distance(typed, name.toLowerCase()) }));
  ranked.sort((a, b) => a.edits - b.edits);
  const near =
    ranked[0].edits <= Math.max(1, Math.ceil(typed.length / 3))
      ? ranked[0]
      : ranked.find(({ name }) => typed.length > 2 && name.toLowerCase().includes(typed));
  if (near) return `Did you mean "${near.name}"?`;
  if (names.length <= 12) return `Choose from: ${names.join(", ")}.`;
  const closest = ranked.slice(0, 5).map(({ name }) => name);
  return `The closest are: ${closest.join(", ")}.`;
}
