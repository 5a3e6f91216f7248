import { createInterface } from 'node:readline';
import { InputError, messageOf } from '../formats/input-error.ts';
import { parseMaterialTable } from '../formats/material-table.ts';
import { textLines } from '../formats/text.ts';
import { doom3 } from '../games/doom3.ts';
import { onlyFromTable, resolveContents } from '../level/material-contents.ts';
import { answerQuery } from './answers.ts';
import { expectFiles, gameNamed, printJson, readArguments, readBytes, readOneLevel } from './io.ts';

export async function trace(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    materials: { type: 'string' },
    mtr: { type: 'string', multiple: true },
    game: { type: 'string' },
    entry: { type: 'string' },
  });
  expectFiles(positionals, 2, 2, 'trace FILE QUERIES.jsonl');
  const [file, queries] = positionals;
  const game = gameNamed(values.game) ?? doom3;
  const level = await readOneLevel([file, ...(values.mtr ?? [])], values.entry);
  const table = values.materials && parseMaterialTable(values.materials, await readBytes(values.materials));
  resolveContents(level, game, table ? onlyFromTable(level, table) : undefined);

  // Standard input is answered line by line, so that another program can hold a conversation.
  const lines =
    queries === '-'
      ? createInterface({ input: process.stdin, crlfDelay: Infinity })
      : textLines(await readBytes(queries));
  let line = 0;
  for await (const text of lines) {
    line++;
    if (text.trim() === '') continue;
    try {
      printJson(answerQuery(level, JSON.parse(text.trim()), game.rules));
    } catch (error) {
      const cause =
        error instanceof SyntaxError
          ? `expected a JSON object with finite numbers, found ${text.slice(0, 80)}`
          : messageOf(error);
      if (queries === '-') process.stdin.destroy();
      throw new InputError(queries === '-' ? '<stdin>' : queries, line, cause);
    }
  }
  return 0;
}
