import { StringDecoder } from 'node:string_decoder';

/** Reads a stream of UTF-8 line by line, without the newlines. Leaving the loop early closes the stream. */
export async function* eachLine(stream: AsyncIterable<string | Uint8Array>): AsyncGenerator<string, void, undefined> {
  const decoder = new StringDecoder('utf8');
  let unended = '';
  for await (const chunk of stream) {
    const parts = (typeof chunk === 'string' ? chunk : decoder.write(chunk as Buffer)).split('\n');
    parts[0] = unended + parts[0];
    unended = parts.pop() || '';
    yield* parts;
  }
  unended += decoder.end();
  if (unended !== '') yield unended;
}
