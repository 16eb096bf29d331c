import { defineWorker } from '@treadle/core';

interface Request {
  readonly path: string;
  readonly shortest: number;
}

export const countWords = defineWorker('count-words', import.meta.url, async (request: Request, { fileSystem }) => {
  const text = (await fileSystem.read(request.path)).toString();
  return (text.match(/\p{L}+/gu) ?? []).filter((word) => word.length >= request.shortest).length;
});
