import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { expect, test } from 'vitest';

interface Node {
  type: string;
  url?: string;
  value?: string;
  children?: Node[];
}

const PAGES = ['README.md', 'CONTRIBUTING.md', ...globSync('docs/**/*.md')];

const within = (node: Node): Node[] => [node, ...(node.children ?? []).flatMap(within)];
const nodesOf = async (page: string) => within(await parsers.markdown.parse(readFileSync(page, 'utf8'), {} as never));

/** As GitHub makes them: without punctuation, and with a number on a repeated one. */
async function anchorsOf(page: string) {
  const slugs = (await nodesOf(page))
    .filter(({ type }) => type === 'heading')
    .map((heading) => within(heading).map(({ value }) => value ?? ''))
    .map((texts) =>
      texts
        .join('')
        .toLowerCase()
        .replaceAll(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  return slugs.map((slug, at) => {
    const repeats = slugs.slice(0, at).filter((other) => other === slug).length;
    return repeats === 0 ? slug : `${slug}-${repeats}`;
  });
}

async function linksOf(page: string) {
  const urls = (await nodesOf(page)).flatMap(({ url }) => (url === undefined || URL.canParse(url) ? [] : [url]));
  return urls.map((url) => {
    const [path, anchor] = url.split('#').map(decodeURIComponent);
    return { url, file: path ? resolve(dirname(page), path) : resolve(page), anchor };
  });
}

test.for(PAGES)('the relative links and anchors of %s resolve', async (page) => {
  const broken = [];
  for (const { url, file, anchor } of await linksOf(page))
    if (!existsSync(file) || (anchor && !(await anchorsOf(file)).includes(anchor))) broken.push(url);
  expect(broken).toEqual([]);
});

test('the README links to every page', async () => {
  const linked = (await linksOf('README.md')).map(({ file }) => file);
  expect(PAGES.filter((page) => !linked.includes(resolve(page)))).toEqual(['README.md']);
});
