import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fixtureText, ROOT } from '../support/files.js';
import { useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { startViewer } from '../support/servers.js';

const open = useViewer();

test("the packed package installs elsewhere, and there it serves, answers and runs the docs' example", async () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  const path = scratchFolder({
    'package.json': '{"type":"module"}',
    'cistern.cm': fixtureText('cistern.cm'),
    'example.js': example,
  });
  const run = (command, options) => execSync(command, { cwd: path(), encoding: 'utf8', stdio: 'pipe', ...options });
  run(`npm pack --ignore-scripts --pack-destination "${path()}"`, { cwd: ROOT });
  run(`npm install --prefer-offline ./${readdirSync(path()).find((name) => name.endsWith('.tgz'))}`);
  expect(readdirSync(path('node_modules'))).not.toContain('three');

  const command = 'npx --no-install cm-viewer';
  expect(JSON.parse(run(`${command} info cistern.cm --json`)).models).toHaveLength(6);
  expect(run(`${command} trace cistern.cm -`, { input: '{"start":[900,60,8],"end":[1100,60,8]}' })).toMatch(
    /^{"fraction":0\.61875,/,
  );
  expect(run(`${command} check cistern.cm`)).toMatch(/0 errors, 1 warning/);
  expect(run('node example.js')).toMatch(/^0\.53875 textures\/common\/player_clip\nwarning missed-water/);
  expect(run(`node -e "import('cm-viewer').then((library) => console.log(Object.keys(library).join()))"`)).toBe(
    'check,load,trace\n',
  );

  const typed = `import { load, trace } from 'cm-viewer';
    const level = await load({ name: 'a.cm', data: '' }, { game: 'prey' });
    export const fraction: number = trace(level, { start: [0, 0, 0], end: [0, 0, 1] }).fraction;
    // @ts-expect-error A translation needs an end.
    trace(level, { start: [0, 0, 0] });`;
  writeFileSync(path('typed.ts'), typed);
  expect(
    run(`"${join(ROOT, 'node_modules/.bin/tsc')}" --noEmit --strict --module nodenext --target es2023 typed.ts`),
  ).toBe('');

  const server = await startViewer([path('cistern.cm')], path('node_modules/cm-viewer/dist/lib/cli.js'));
  onTestFinished(server.close);
  expect((await (await open(server.url)).picture()).drawn).toBeGreaterThan(0.2);
});
