import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import semver from 'semver';
import { describe, expect, it } from 'vitest';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const read = (path) => readFileSync(inProject(path), 'utf8');
const { engines, scripts } = JSON.parse(read('package.json'));

describe('the range of Node', () => {
  it('is one that every locked package supports', () => {
    const { packages } = JSON.parse(read('package-lock.json'));
    const narrower = Object.entries(packages).filter(
      ([, locked]) => !semver.subset(engines.node, locked.engines?.node ?? '*'),
    );
    expect([packages[''].engines, narrower.map(([name]) => name)]).toEqual([engines, []]);
  });

  it('is the one in the README', () => {
    for (const [least] of engines.node.matchAll(/\d+(\.[1-9]\d*)?(?=(\.0)+)/g))
      expect(/It needs Node.*/.exec(read('README.md'))[0]).toContain(least);
  });

  it('is checked by the command, as a plain script, before it loads anything', () => {
    const launcher = read('dist/cli/main.js').replace('import(', 'load(');
    const versions = [
      '10.22.0',
      '20.9.0',
      '20.18.3',
      '20.19.0',
      '21.7.3',
      '22.12.0',
      '22.13.0',
      '23.11.0',
      '24.0.0',
      '100.1.0',
    ];
    const firstAct = (node) => {
      const acts = [];
      const process = { versions: { node }, exit: (code) => acts.push(code) };
      runInNewContext(launcher, { process, console: { error: () => undefined }, load: () => acts.push('load') });
      return acts[0];
    };
    expect(versions.map(firstAct)).toEqual(versions.map((node) => (semver.satisfies(node, engines.node) ? 'load' : 1)));
  });

  it('is checked first by npm start, test and build, which name what is needed', () => {
    for (const name of ['prestart', 'pretest', 'build'])
      expect(scripts[name]).toMatch(/^node scripts\/check-node\.cjs &&/);
    const old = `Object.defineProperty(process.versions, 'node', { value: '20.10.0' }); require(process.argv[1])`;
    const run = spawnSync(process.execPath, ['-e', old, inProject('scripts/check-node.cjs')], { encoding: 'utf8' });
    expect([run.status, run.stderr]).toEqual([
      1,
      expect.stringMatching(/^error: this is Node 20\.10\.0.*needs.* or a later .*Install.*\n$/),
    ]);
  });
});
