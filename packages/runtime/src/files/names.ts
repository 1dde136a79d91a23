/** What `basename` prints: the last name in a path, without the suffix unless that is all of it. */
export function baseName(path: string, suffix = ''): string {
  const parts = `${path}`.split('/');
  const name = parts.filter((part) => part !== '').pop() || (parts.length > 1 ? '/' : '');
  const ending = `${suffix}`;
  return name !== ending && name.endsWith(ending) ? name.slice(0, name.length - ending.length) : name;
}

/** What `dirname` prints. Node's own keeps doubled slashes, and on Windows it parts names at backslashes too. */
export function folderName(path: string): string {
  const text = `${path}`;
  let end = text.length;
  while (text[end - 1] === '/') end--;
  while (end > 0 && text[end - 1] !== '/') end--;
  while (text[end - 1] === '/') end--;
  return text.slice(0, end) || (text.startsWith('/') ? '/' : '.');
}
