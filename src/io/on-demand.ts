/** Libraries that only some files need, loaded at first use so that an ordinary case starts without them. */
import { createRequire } from 'node:module';

/** The part of saxen that is used here; the package has no types. */
export interface XmlParser {
  on(
    event: 'openTag',
    handle: (name: string, attributes: () => Partial<Record<string, string>>, decode: (text: string) => string) => void,
  ): void;
  on(event: 'closeTag', handle: (name: string) => void): void;
  on(event: 'text', handle: (text: string, decode: (text: string) => string) => void): void;
  on(event: 'cdata', handle: (text: string) => void): void;
  on(event: 'error', handle: (error: Error) => void): void;
  parse(xml: string): void;
}

interface Libraries {
  chardet: typeof import('chardet');
  fflate: typeof import('fflate');
  'iconv-lite': typeof import('iconv-lite');
  saxen: { Parser: new () => XmlParser };
}

const require = createRequire(import.meta.url);

export const library = <Name extends keyof Libraries>(name: Name) => require(name) as Libraries[Name];
