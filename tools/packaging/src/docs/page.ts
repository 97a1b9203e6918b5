import { readFileSync } from 'node:fs';
import GithubSlugger from 'github-slugger';
import { marked } from 'marked';

export interface CodeBlock {
  language: string;
  /** From `file=NAME` in the info string. Such a block is written there, and not run. */
  file?: string;
  text: string;
  line: number;
}

export interface Page {
  blocks: CodeBlock[];
  links: string[];
  anchors: string[];
}

export function readPage(path: string): Page {
  const markdown = readFileSync(path, 'utf8');
  const page: Page = { blocks: [], links: [], anchors: [] };
  const slugger = new GithubSlugger();
  let offset = 0;
  void marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'heading') page.anchors.push(slugger.slug(token.text));
    if (token.type !== 'code' || !token.lang) return;
    offset = markdown.indexOf(`\`\`\`${token.lang}`, offset) + 1;
    page.blocks.push({
      language: token.lang.split(/\s/)[0],
      file: /\bfile=(\S+)/.exec(token.lang)?.[1],
      text: `${token.text}\n`,
      line: markdown.slice(0, offset).split('\n').length,
    });
  });
  return page;
}
