/**
 * The names that `typed` stands for. The first of these rules that finds any decides: the name itself, the name in
 * another case, an abbreviation of all its words (`cJ`, `c-j`), of its first words, or a prefix in any case.
 */
export function matchName(typed: string, names: readonly string[]): string[] {
  const lower = typed.toLowerCase();
  const typedWords = wordsOf(typed);
  const abbreviates = (name: string, whole: boolean): boolean => {
    const words = wordsOf(name);
    if (typedWords.length === 0 || (whole && words.length !== typedWords.length)) return false;
    return typedWords.every((word, index) => words[index]?.startsWith(word));
  };
  const rules: ((name: string) => boolean)[] = [
    (name) => name === typed,
    (name) => name.toLowerCase() === lower,
    (name) => abbreviates(name, true),
    (name) => abbreviates(name, false),
    (name) => lower !== '' && name.toLowerCase().startsWith(lower),
  ];
  for (const rule of rules) {
    const found = names.filter(rule);
    if (found.length > 0) return found.sort();
  }
  return [];
}

function wordsOf(name: string): string[] {
  return name
    .split(/-|(?=\p{Lu})/u)
    .filter((word) => word !== '')
    .map((word) => word.toLowerCase());
}
