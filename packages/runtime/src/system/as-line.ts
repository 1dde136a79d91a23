/** What a tool prints for an answer: the answer and a newline, or nothing if there is none. */
export function asLine(answer: string): string {
  return answer === '' ? '' : `${answer}\n`;
}
