import { onTestFinished } from 'vitest';

/** Follows a preview as its page does. The map holds the names in each file, or its error. */
export async function followPreview(url: string) {
  const files = new Map<string, string[] | string>();
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const { body } = await fetch(new URL('events', url), { signal: stop.signal });
  let pending = '';
  const write = (text: string) => {
    const messages = (pending + text).split('\n\n');
    pending = messages.pop() ?? '';
    for (const data of messages.flatMap((message) => /^data: (.*)$/m.exec(message)?.[1] ?? [])) {
      const message = JSON.parse(data);
      if (message.kind === 'removed') files.delete(message.path);
      else
        for (const file of message.files ?? [message.file]) files.set(file.path, file.error?.reason ?? file.bake.names);
    }
  };
  const ended = body
    ?.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write }))
    .catch(() => {});
  return { files: () => Object.fromEntries(files), ended };
}
