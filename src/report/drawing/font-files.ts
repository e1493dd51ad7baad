/** The font files of this computer, the likeliest to suit first. */
import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';

export function fontFolders(platform = process.platform, env = process.env, home = homedir()): string[] {
  if (platform === 'win32')
    return [
      join(env.WINDIR ?? 'C:\\Windows', 'Fonts'),
      join(env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'), 'Microsoft', 'Windows', 'Fonts'),
    ];
  if (platform === 'darwin') return ['/System/Library/Fonts', '/Library/Fonts', join(home, 'Library', 'Fonts')];
  const shared = [env.XDG_DATA_HOME ?? join(home, '.local', 'share'), ...(env.XDG_DATA_DIRS?.split(':') ?? [])];
  const roots = new Set(['/usr/share', '/usr/local/share', ...shared.filter(Boolean)]);
  return [...[...roots].map((root) => join(root, 'fonts')), join(home, '.fonts')];
}

/** Links may lead in a circle. */
const DEEPEST = 6;

export function fontsIn(path: string, depth = 0): string[] {
  try {
    const status = statSync(path);
    if (!status.isDirectory()) return status.isFile() && /\.(ttf|ttc|otf|otc)$/i.test(path) ? [path] : [];
    return depth < DEEPEST ? readdirSync(path).flatMap((name) => fontsIn(join(path, name), depth + 1)) : [];
  } catch {
    // A folder that is absent or locked has no fonts for us.
    return [];
  }
}

/** Many characters have another form in each of these regions. */
export type Region = 'SC' | 'TC' | 'JP' | 'KR';

export function regionOf(locale: string): Region {
  if (/^zh-(Hant|TW|HK|MO)/.test(locale)) return 'TC';
  return /^ja\b/.test(locale) ? 'JP' : /^ko\b/.test(locale) ? 'KR' : 'SC';
}

const OF_REGION: Record<Region, RegExp> = {
  SC: /^(msyh|Hiragino Sans GB|NotoSansSC)/i,
  TC: /^(msjh|STHeiti|NotoSansTC)/i,
  JP: /^(YuGoth|meiryo|ヒラギノ角ゴ|NotoSansJP)/i,
  KR: /^(malgun|AppleSDGothicNeo|NotoSansKR)/i,
};
const BOLD = /bold|bd\.|^(YuGoth|meiryo)B\.| W6\./i;
const UNUSUAL = /thin|light|black|heavy|medium|semi|italic|oblique|^(msyh|msjh|malguns|YuGoth)L\.| W[0-2789]\./i;

/** Sans-serif families for East Asia come first, since they are what is missed, and then any other font. */
export function inOrderOfChoice(files: readonly string[], bold: boolean, region: Region): string[] {
  const families = [
    /^(NotoSansCJK|SourceHanSans)/i,
    OF_REGION[region],
    ...Object.values(OF_REGION),
    /^wqy/i,
    /sans|gothic/i,
    /./,
  ];
  const rankOf = (file: string) => {
    const name = basename(file).normalize();
    const weight = UNUSUAL.test(name) ? 2 : Number(BOLD.test(name) !== bold);
    return 3 * families.findIndex((family) => family.test(name)) + weight;
  };
  return files
    .map((file) => ({ file, rank: rankOf(file) }))
    .sort((a, b) => a.rank - b.rank || (a.file < b.file ? -1 : 1))
    .map(({ file }) => file);
}
