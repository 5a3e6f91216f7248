import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { fixturePath } from '../support/files.js';
import { mapOf, room, start } from '../support/maps.js';
import { scratchFolder } from '../support/scratch.js';
import { CLI } from '../support/servers.js';

test('the result is the same for any number of workers', () => {
  const [one, two] = ['1', '2'].map((count) => run('reach', fixturePath('pitfalls.map'), '--json', '--workers', count));
  expect(one.json().coverage).toEqual({ near: expect.any(Number), of: one.json().coverage.near + 1 });
  expect([two.stdout, two.stderr]).toEqual([one.stdout, one.stderr]);
  expect(run('reach', fixturePath('pitfalls.map'), '--workers', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/for --workers/),
  });
});

// On Windows a child cannot be sent a Ctrl+C.
test.skipIf(process.platform === 'win32')('Ctrl+C keeps what was found', async () => {
  const folder = scratchFolder({ 'plain.map': mapOf(room([-9000, -9000, 0, 9000, 9000, 256]), start()) });
  const child = spawn(process.execPath, [CLI, 'reach', folder('plain.map'), '--json']);
  const output = child.stdout.toArray();
  await setTimeout(4000);
  child.kill('SIGINT');
  const [status] = await once(child, 'close');
  const { places, findings } = JSON.parse(Buffer.concat(await output));
  expect([status, places.length > 0, findings.map(({ rule }) => rule)]).toEqual([130, true, ['not-swept']]);
});
