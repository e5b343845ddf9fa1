import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { row, workbook } from '../formats/workbooks.ts';
import { post } from '../api/http.ts';
import { Workspace } from '../cli/bin.ts';
import { build, eventually, hasBrowser, press, region, test, textOf } from './browser.ts';

describe.runIf(hasBrowser)('the playground', () => {
  let workspace: Workspace;
  let url: string;
  let made = 0;

  beforeAll(async () => {
    build();
    workspace = new Workspace();
    ({ url } = await workspace.serve());
  });
  afterAll(() => workspace.remove());

  const visit = (page: Page, place: string) => page.goto(new URL(`/#/${place}`, url).href);
  const ask = async (kb: string, fields: string) => (await post(url, `{ kb(name: "${kb}") { ${fields} } }`)).data.kb;

  async function kbWith(text: string) {
    const kb = `kb${made++}`;
    const query = `mutation { createKb(name: "${kb}") { name } importDocument(kb: "${kb}", format: TEXT, text: ${JSON.stringify(text)}) { added } }`;
    expect((await post(url, query)).data.importDocument.added).toBeGreaterThan(0);
    return kb;
  }

  async function drop(page: Page, name: string, text: string) {
    const dataTransfer = await page.evaluateHandle(
      `(() => { const data = new DataTransfer(); data.items.add(new File([${JSON.stringify(text)}], ${JSON.stringify(name)})); return data; })()`,
    );
    await page.dispatchEvent('main', 'drop', { dataTransfer });
  }

  test('imports a dropped file into a new knowledge base, and lists what it skipped', async ({ page }) => {
    await visit(page, 'default');
    await press(page, 'New');
    await page.getByLabel('Name', { exact: true }).fill('fleet');
    await page.keyboard.press('Enter');
    await page.getByText('No axioms or facts yet').waitFor();

    // The list of documents is asked for before the import ends, and that answer never comes.
    let isHeld = false;
    await page.route('**/graphql', async (route) => {
      if (!isHeld && route.request().postData()?.includes('documents(')) isHeld = true;
      else await route.continue();
    });
    await page.getByRole('link', { name: 'Import', exact: true }).click();
    await eventually(() => isHeld).toBe(true);
    await drop(
      page,
      'ships.txt',
      'Ship SubClassOf Craft and (Ferry or Tanker or code some xsd:string[> 1])\nShip(fram)',
    );
    await textOf(region(page, 'ships.txt')).toContain('2 statements added, 1 skipped');
    const [{ statement, reason }] = (await ask('fleet', 'skipped { nodes { statement reason } }')).skipped.nodes;
    await textOf(region(page, 'ships.txt').getByRole('cell')).toBe(`${statement}\n${reason}`);
    await textOf(region(page, 'Documents')).toContain('ships.txt');

    await page.unroute('**/graphql');

    await page.getByRole('link', { name: 'Browse' }).first().click();
    await drop(page, 'broken.txt', 'Ship(gjoa)\nShip SubClassOf )');
    await textOf(region(page, 'broken.txt').getByRole('alert')).toMatch(/SYNTAX_ERROR.*Line 2/);

    await page.getByText('Options').click();
    await page.getByLabel('CSV: class of each row').fill('Ship');
    await page.setInputFiles('[type=file]', {
      name: 'more.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('id,masts\nmaud,3\n'),
    });
    await textOf(region(page, 'more.csv')).toContain('added');
    await page.getByLabel('Excel: sheet').fill('Ships');
    await page.getByLabel('CSV: marks for a missing value').fill('?\n#N/A');
    const sheets = { Notes: [], Ships: [row(['id', 'masts']), row(['belgica', '<c t="e"><v>#N/A</v></c>'])] };
    await page.setInputFiles('[type=file]', {
      name: 'more.xlsx',
      mimeType: 'application/zip',
      buffer: Buffer.from(await workbook(sheets)),
    });
    await textOf(region(page, 'more.xlsx')).toContain('added');
    const { rows } = (await ask('fleet', 'answers(query: "q(?x) :- Craft(?x)") { rows }')).answers;
    expect(rows.flat().sort()).toEqual(['belgica', 'fram', 'maud']);

    await page.getByRole('link', { name: 'Overview' }).click();
    await press(page, 'Export…');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('maud');
  });

  test('browses an example by keyboard, with inferred and unsatisfiable classes marked', async ({ page }) => {
    await visit(page, 'default');
    await press(page, /^Pizza/);
    const item = (name: RegExp) => page.getByRole('treeitem', { name });
    await textOf(item(/^Margherita/)).toBe('Margheritainferred');
    await textOf(item(/^CheesyPizza/)).toBe('CheesyPizza');
    await textOf(page.locator('.diagram a title')).toBe('Pizza\nCheese\nDiavola\nMargherita\nQuattroFormaggi');
    expect(await page.locator('.edge.inferred').count()).toBe(3);

    await page.getByRole('radio', { name: 'Classes' }).focus();
    for (const key of ['Tab', 'Home', 'ArrowRight']) await page.keyboard.press(key);
    await textOf(item(/^VeganCheese/)).toContain('unsatisfiable');
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
    await textOf(region(page, 'Why it can have no instances')).toContain('Cheese DisjointWith Vegetable');

    await page.getByRole('radio', { name: 'Properties' }).check();
    await item(/^hasTopping/).click();
    await textOf(region(page, 'What follows about it')).toMatch(/DomainPizzaRangeTopping/);

    await page.getByRole('searchbox').fill('ORDER3');
    await textOf(page.locator('.matches bdi')).toBe('order3');
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
    await textOf(region(page, 'Classes').getByRole('listitem')).toContain('SpicyPizzainferred');
    await textOf(region(page, 'Properties')).toContain('extraChilli');
  });

  test('reads a wide hierarchy in parts, and shows prefixed names and labels for IRIs', async ({ page }) => {
    const parts = Array.from({ length: 150 }, (_, at) => `ex:${10_000 + at} SubClassOf ex:Part`);
    const kb = await kbWith(
      [
        'Prefix: ex: <http://e.example/>',
        ...parts,
        'ex:10149 SubClassOf ex:fits some ex:10000',
        'rdfs:label(ex:10000, "a bolt")',
      ].join('\n'),
    );
    await visit(page, `${kb}/browse?class=ex:10149`);
    await textOf(page.getByRole('treeitem', { selected: true })).toBe('ex:10149');
    await textOf(page.locator('.diagram a title')).toBe('ex:Part\na bolt');
    await textOf(region(page, 'Asserted axioms')).toContain('ex:10149 SubClassOf ex:fits some ‘a bolt’');
    await page.getByRole('treeitem', { name: '49 more' }).click();
    await eventually(() => page.getByRole('treeitem').count()).toBe(151);
  });

  test('answers a query, and shows why, the rewriting and the SQL', async ({ page }) => {
    await visit(page, 'default');
    await press(page, /^University/);
    await press(page, 'Who teaches?');
    const results = region(page, 'Results');
    await textOf(results.getByRole('status')).toMatch(/^3 answers in [\d,]+ ms$/);
    await press(results.getByRole('row', { name: 'anna' }), 'Why?');
    const because = results.locator('.explanation').first().locator('.statement');
    await textOf(because).toBe('Professor SubClassOf teaches some Course\nProfessor(anna)');

    await page.getByRole('radio', { name: 'Rewriting' }).check();
    await textOf(results.locator('pre')).toContain('q(?who) :- Professor(?who)');
    await page.getByRole('radio', { name: 'SQL' }).check();
    await textOf(results.locator('pre')).toContain('ontolite_facts');

    await page.getByRole('radio', { name: 'Answers' }).check();
    await press(page, 'Credits by student');
    await textOf(results.locator('tbody tr')).toMatch(/^chen15 /);
  });

  test('pages answers, and marks an error in a query', async ({ page }) => {
    const kb = await kbWith(Array.from({ length: 30 }, (_, at) => `Crate(c${at})`).join('\n'));
    await visit(page, `${kb}/query`);
    const editor = page.getByRole('textbox', { name: 'Query' });
    await editor.fill('q(?x) :-\n Crate(?x) oops');
    await textOf(page.locator('.cm-lintRange-error')).toBe('oops');
    await editor.fill('q(?x) :- Crate(?x)');
    await page.keyboard.press('ControlOrMeta+Enter');
    const [status, names] = [region(page, 'Results').getByRole('status'), page.locator('tbody .name')];
    await textOf(status).toContain('Answers 1 to 25');
    const first = await names.allTextContents();
    await press(page, 'Next');
    await textOf(status).toContain('Answers 26 to 30');
    expect(new Set([...first, ...(await names.allTextContents())]).size).toBe(30);
  });

  test('repairs conflicts, and undoes a retraction', async ({ page }) => {
    await visit(page, 'default');
    await press(page, /^Clinic/);
    const summary = page.locator('main .notice');
    await textOf(summary).toContain('2 conflicts');
    await page.getByRole('link', { name: 'Query' }).click();
    await press(page, 'Run');
    await textOf(page.getByRole('alert')).toContain('contradict each other');
    await page.getByLabel('Leave out conflicting facts').check();
    await press(page, 'Run');
    await textOf(page.locator('tbody .name')).toBe('okafor\nlena\nokafor\nmarc');

    await page.getByRole('link', { name: 'Conflicts' }).click();
    await press(page, 'Retract staysIn(lena, surgery)');
    await textOf(summary).toContain('1 conflict.');
    await press(page, 'Undo');
    await textOf(summary).toContain('2 conflicts');
    await press(page, 'Retract Functional: staysIn');
    await textOf(summary).toContain('1 conflict.');
    await press(page, 'Retract treats(silva, cardiology)');
    await page.getByText('No conflicts').waitFor();
    expect(await ask('clinic', 'consistency { consistent } counts { facts }')).toEqual({
      consistency: { consistent: true },
      counts: { facts: 5 },
    });
  });

  test('edits axioms, facts and mappings', async ({ page }) => {
    const kb = await kbWith('Book DisjointWith Person\nPerson(homer)');
    await visit(page, `${kb}/edit`);
    await page.getByRole('textbox', { name: 'Axioms' }).pressSequentially('Poem SubClassOf Boo');
    await page.getByRole('option', { name: /^Book/ }).click();
    await page.getByText('Not saved yet').waitFor();
    expect((await ask(kb, 'revision')).revision).toBe(1);
    await press(page, 'Assert');
    await press(page, 'Edit Poem SubClassOf Book');
    await page.getByText('In place of').waitFor();
    await page.getByRole('textbox', { name: 'Axioms' }).fill('Epic SubClassOf Book');
    await press(page, 'Replace');
    await textOf(region(page, 'Asserted axioms').locator('.statement')).toBe(
      'Book DisjointWith Person\nEpic SubClassOf Book',
    );

    await page.getByRole('radio', { name: 'Facts' }).click();
    const facts = page.getByRole('textbox', { name: 'Facts' });
    await facts.fill('Epic(homer)');
    await textOf(page.getByRole('alert')).toMatch(/INCONSISTENT.*Person\(homer\)/);
    await facts.fill('Epic(iliad)\nEpic(odyssey)');
    await press(page, 'Assert');
    await page.getByText(/^2 statements added/).waitFor();

    await page.getByRole('radio', { name: 'Mappings' }).click();
    await page.getByLabel('Id', { exact: true }).fill('epics');
    await page.getByRole('textbox', { name: 'Source' }).fill("SELECT 'aeneid' AS id");
    await page.getByRole('textbox', { name: 'Target' }).fill(':{id} a nowhere:Epic .');
    await press(page, 'Save mapping');
    await textOf(page.locator('.cm-lintRange-error')).toBe('nowhere:Epic');
    await page.getByRole('textbox', { name: 'Target' }).fill(':{id} a :Epic .');
    await press(page, 'Save mapping');
    await textOf(region(page, 'Mappings')).toContain('epics');
    const { rows } = (await ask(kb, 'answers(query: "q(?x) :- Book(?x)") { rows }')).answers;
    expect(rows.flat().sort()).toEqual(['aeneid', 'iliad', 'odyssey']);
  });

  test('keeps names, labels and values as text', async ({ page }) => {
    const markup = '<img src=x onerror=alert(1)><b>bold</b>';
    const kb = await kbWith(
      `Page(<javascript:alert(1)>)\nrdfs:label(Page, "${markup}")\nsays(<javascript:alert(1)>, "${markup}")`,
    );
    await visit(page, `${kb}/browse?class=Page`);
    for (const place of ['h1 bdi', '[role=treeitem]', '.centre title']) await textOf(page.locator(place)).toBe(markup);
    await region(page, 'Instances').getByRole('link').click();
    await textOf(region(page, 'Properties').locator('.value')).toBe(markup);
    expect(await page.locator('main :is(img, b, a:not([href^="#/"]))').count()).toBe(0);
  });

  test('follows the system’s theme until another is chosen', async ({ page }) => {
    const ground = () => eventually(() => page.evaluate('getComputedStyle(document.documentElement).backgroundColor'));
    await page.emulateMedia({ colorScheme: 'dark' });
    await visit(page, 'missing');
    await page.getByText('There is no knowledge base “missing”').waitFor();
    await ground().toBe('rgb(17, 21, 22)');
    await press(page, 'Light theme');
    await page.reload();
    await ground().toBe('rgb(246, 247, 246)');
  });
});
