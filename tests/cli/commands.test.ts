import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { casePath, flatStart } from '../cases.ts';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'preform-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const preform = (...args) =>
  spawnSync(process.execPath, [main, ...args], { cwd: scratch, encoding: 'utf8', maxBuffer: 2 ** 26 });
const hSection = casePath('h-axisymmetric');

describe('the command', () => {
  it('optimises, stores the design, and forges it again to the same result', () => {
    const run = preform('optimize', hSection, '--json', '--refine', '0.6', '--set', 'optimize.fillTolerance=0.2');
    expect([run.status, run.stderr]).toEqual([0, expect.stringContaining('best so far')]);
    const result = JSON.parse(run.stdout);
    const folder = join(scratch, 'reports', 'h-axisymmetric');
    expect(JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'))).toEqual(result);
    for (const file of ['report.pdf', 'report.html']) expect(existsSync(join(folder, file))).toBe(true);
    const again = preform('simulate', join(folder, 'optimized.yaml'), '--json', '--no-report');
    expect(JSON.parse(again.stdout).fill.maxGap).toBe(result.fill.maxGap);
    expect(readdirSync(join(scratch, 'reports'))).toEqual(['h-axisymmetric', 'h-axisymmetric-optimized']);
    const over = preform('simulate', hSection, '--refine', '0.3', '--no-report');
    expect(over.stderr).toContain('earlier-optimize');
    expect(JSON.parse(readFileSync(join(folder, 'earlier-optimize', 'result.json'), 'utf8'))).toEqual(result);
    expect(existsSync(join(folder, 'optimized.yaml'))).toBe(false);
  });

  it('says that a die is unfilled, and exits with 0', () => {
    const run = preform('simulate', hSection, '--set', flatStart(17), '--refine', '0.5', '--no-report');
    expect([run.status, run.stdout]).toEqual([
      0,
      expect.stringMatching(/NOT SOUND: unfilled.*a gap of 2\.\d+ mm is left at x = /s),
    ]);
  });

  it.each([
    ['a misspelt key', (text) => text.replace('friction', 'fricton'), /bad\.yaml:\d+:\d+: .*friction/],
    [
      'nothing to design',
      (text) => text.replace(/\{ spline:.*/, '{ flat: 17 }'),
      /bad\.yaml:\d+:\d+: .*nothing can be designed/,
    ],
    [
      'no part',
      (text) =>
        text
          .replace(/^part:\n( .*\n)+/m, '')
          .replace('allowance: 0.01', 'height: 60')
          .replace('start: auto', 'start: { flat: 17 }'),
      /bad\.yaml.*needs the part/,
    ],
  ])('refuses %s with its place, exit code 2 and no stack', (_, spoil, message) => {
    writeFileSync(join(scratch, 'bad.yaml'), spoil(readFileSync(hSection, 'utf8')));
    const run = preform('optimize', 'bad.yaml');
    expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(run.stderr).not.toMatch(/\n\s+at /);
  });

  it('refuses a bad option and a folder that cannot be made, before any work', () => {
    expect(preform('simulate', hSection, '--refine', 'fine').status).toBe(2);
    expect(preform('simulate', hSection, '--out', join(hSection, 'inside'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--out'),
    });
  });
});
