import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { type Font, openSync } from 'fontkit';
import { describe, expect, it } from 'vitest';
import { fontFolders, fontsIn, inOrderOfChoice, regionOf } from '../../src/report/drawing/font-files.ts';
import { FONT_FILES, SURELY_BUNDLED } from '../../src/report/drawing/fonts.ts';
import { toPng } from '../../src/report/drawing/png.ts';
import { textBox, textWidth, wrap } from '../../src/report/drawing/type.ts';
import { toPdf } from '../../src/report/pdf/pdf.ts';
import { findProgram, misplacedWords, newFolder, pdfPages } from './fixtures.ts';

const pdftotext = findProgram(['pdftotext'], 'the tests that read PDFs (install poppler-utils)');
const installed = fontFolders().some((folder) =>
  fontsIn(folder).some((file) => /NotoSansCJK-|wqy-microhei/.test(file)),
);
if (!installed) process.stderr.write('Skipping the tests of East Asian text: install fonts-wqy-microhei.\n');

async function printed(title: string, blocks = []) {
  const [folder, warnings] = [newFolder(), [] as string[]];
  const bytes = await toPdf({ title, subtitle: '', blocks }, 'a4', (message) => warnings.push(message));
  writeFileSync(join(folder, 'report.pdf'), bytes);
  return { folder, warnings };
}

describe.skipIf(!installed)('Chinese, Japanese and Korean', () => {
  const font = { size: 10 };

  it('are measured at one em for each ideograph', () => {
    expect(textWidth('Ø 轮毂锻件', font)).toBeCloseTo(textWidth('Ø ', font) + 40, 6);
  });

  it('fill their lines, and leave no stop or bracket stranded', () => {
    expect(wrap('A 轮毂锻件。预成（模具）', 45, font)).toEqual(['A 轮毂锻', '件。预成', '（模具）']);
    expect(wrap('轮毂锻件。预（模具）', 45, font)).toEqual(['轮毂锻', '件。预', '（模具）']);
  });

  it.skipIf(!pdftotext)('come out of the PDF, from headings and tables, and stay in their places', async () => {
    const [title, heading, cell] = ['轮毂锻件', 'たんぞうシミュレーション', '단조'];
    const long = `H形${'石墨水基润滑剂、'.repeat(12)}end`;
    const { folder, warnings } = await printed(title, [
      { kind: 'heading', text: heading },
      { kind: 'paragraph', text: long },
      { kind: 'table', columns: [{ label: '润滑剂' }, { label: 'Load' }], rows: [[long, cell.normalize('NFD')]] },
    ]);
    const page = pdfPages(folder)[0].replace(/\s/g, '');
    for (const text of [title, heading, cell, long]) expect(page).toContain(text);
    expect([warnings, misplacedWords(folder)]).toEqual([[], []]);
  });

  it('are drawn in a PNG, where they were measured', async () => {
    // The character for "one" is a level stroke, and a box is not.
    const image = await loadImage(toPng(textBox('一', 60, { size: 20, colour: '#000', anchor: 'end' })));
    const context = createCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const inked = [...Array(data.length / 4).keys()].filter((k) => data[4 * k + 3] > 128);
    const [xs, ys] = [inked.map((k) => (k % image.width) / 3), inked.map((k) => k / image.width / 3)];
    expect(Math.abs(Math.min(...xs) - 40)).toBeLessThan(3);
    expect(Math.abs(Math.max(...xs) - 60)).toBeLessThan(3);
    expect(Math.max(...ys) - Math.min(...ys)).toBeLessThan(4);
  });
});

it('warns once of characters that no font has, with the remedy', async () => {
  // Unicode has not assigned it.
  const { warnings } = await printed('Σφυρήλατο \u{5fff0}\u{5fff0} Поковка');
  expect(warnings).toEqual([expect.stringMatching(/has \u{5fff0} \(U\+5FFF0\), so .*install a font/u)]);
});

it.each(Object.values(FONT_FILES))('takes for granted only what the bundled font has', (file) => {
  const font = openSync(file) as Font;
  const assumed = [...Array(0x3000).keys()].filter((code) => SURELY_BUNDLED.test(String.fromCodePoint(code)));
  expect(assumed.filter((code) => !font.hasGlyphForCodePoint(code)).map((code) => code.toString(16))).toEqual([]);
});

it("finds a user's own fonts on each system", () => {
  const home = newFolder();
  const places = {
    linux: '.local/share/fonts/a',
    darwin: 'Library/Fonts',
    win32: 'AppData/Local/Microsoft/Windows/Fonts',
  };
  for (const [platform, place] of Object.entries(places)) {
    mkdirSync(join(home, place), { recursive: true });
    writeFileSync(join(home, place, 'own.TTC'), '');
    const found = fontFolders(platform as NodeJS.Platform, {}, home).flatMap((folder) => fontsIn(folder));
    expect(found).toContain(join(home, place, 'own.TTC'));
  }
});

it.each([
  ['en-US', false, 'msyh.ttc'],
  ['zh-CN', true, 'msyhbd.ttc'],
  ['zh-TW', false, 'msjh.ttc'],
  ['ja-JP', false, 'YuGothR.ttc'],
  ['ko-KR', false, 'malgun.ttf'],
])("prefers the font of the reader's region, %s, in the right weight", (locale, bold, first) => {
  const windows = 'arial.ttf malgun.ttf msjh.ttc msyh.ttc msyhbd.ttc msyhl.ttc YuGothB.ttc YuGothL.ttc YuGothR.ttc';
  expect(inOrderOfChoice(windows.split(' '), bold, regionOf(locale))[0]).toBe(first);
});
