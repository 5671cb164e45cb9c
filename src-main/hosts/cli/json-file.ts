import { InputError } from '#engine/base/input-error';
import { decodeText } from '#main/formats/text/decode';
import { readSource } from '#main/runtime/source-files';

export function readJsonFile(path: string): unknown {
  const { text } = decodeText(readSource(path));
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position === undefined ? '' : `, line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new InputError(`${path}${line}: this is not valid JSON. ${(error as Error).message.replace(/\s+/g, ' ')}`);
  }
}
