/** What to try about one of javac's messages. */
export function hintFor(text: string): string | undefined {
  if (text.startsWith('unmappable character')) return "Save the file as UTF-8, or set the task's encoding.";
  if (/^package \S+ does not exist/.test(text))
    return 'If the package is in a library or another project, add that dependency.';
  if (text.startsWith('module not found'))
    return 'A library counts as a module only if it has a module-info or an Automatic-Module-Name.';
  if (text.includes('\\ufeff'))
    return 'The file starts with a byte-order mark, which javac does not take. Save it without one.';
  return undefined;
}
