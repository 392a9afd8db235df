// The page's main jobs, as a user does them. Each also fails on a console error or a request to anywhere else.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { example, launchBrowser, scenarios, settled, withPage } from './browser.js';

const browser = await launchBrowser();
const scratch = mkdtempSync(join(tmpdir(), 'nstar-page-'));

const job = (title, words, use, options) => test(title, () => withPage(browser, words, use, options));
const nPolicy = readFileSync(example('n-policy'), 'utf8');

function scratchFile(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const slider = (page, name) => page.getByRole('slider', { name, exact: true });
const box = (page, name) => page.getByRole('textbox', { name: `${name}, value`, exact: true });
const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const textOf = (page) => page.locator('#text').inputValue();
const verdicts = (page) => page.locator('#limits .badge').allTextContents();

async function enter(page, name, value) {
  await box(page, name).fill(value);
  await box(page, name).press('Enter');
}

async function downloaded(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFileSync(await file.path());
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, contents]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([contents], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

await job(
  'sliders and text follow each other, and a fault keeps the last figures',
  [example('n-policy')],
  async (page) => {
    await settled(page);
    assert.deepEqual(await verdicts(page), ['✓ Met']);
    await page.evaluate(() => {
      const summary = document.getElementById('summary');
      window.roughVerdicts = [];
      new MutationObserver(() => {
        if (summary.dataset.state === 'rough') window.roughVerdicts.push(summary.querySelector('.badge').textContent);
      }).observe(summary, { attributes: true });
    });

    await slider(page, 'Threshold N').focus();
    for (let step = 0; step < 6; ++step) await page.keyboard.press('ArrowRight');
    await settled(page, '{N: 9}');
    assert.equal(await textOf(page), nPolicy.replace('{N: 3}', '{N: 9}'));
    assert.deepEqual(await verdicts(page), ['✕ Missed']);
    assert.deepEqual([...new Set(await page.evaluate(() => window.roughVerdicts))], ['? Undecided']);

    await page.locator('#text').fill(nPolicy.replace('servers: 5', 'servers: 7'));
    await settled(page, 'servers: 7');
    assert.equal(await slider(page, 'Servers').inputValue(), '7');
    const figures = await page.locator('#figures').textContent();
    assert.match(figures, /Cost.*±/);

    await page.locator('#text').fill(nPolicy.replace('servers: 5', 'servres: 7'));
    for (const isReloaded of [false, true]) {
      if (isReloaded) await page.reload();
      await shows(page, '#fault', /Line 9.*did you mean "servers"/);
      assert.equal((await page.locator('#lines .faulty').textContent()).trim(), '9');
      assert.match(await page.locator('#state').textContent(), /^Out of date/);
      assert.equal(await page.locator('#figures').textContent(), figures);
    }

    await press(page, 'Undo');
    await settled(page, '{N: 9}');
    await enter(page, 'Threshold N', '0');
    await shows(page, '.slider .bad', '0 was not applied');
    assert.equal(await box(page, 'Threshold N').inputValue(), '9');
  },
);

await job('a drag ends with the text at the value under the mouse', [example('what-if')], async (page) => {
  await settled(page);
  const { x, y, width, height } = await slider(page, 'Mean service time').boundingBox();
  await page.mouse.move(x + width * 0.3, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.15, y + height / 2, { steps: 12 });
  await page.mouse.up();
  const value = await slider(page, 'Mean service time').inputValue();
  assert.ok(Number(value) < 4, value);
  await settled(page, `mean: ${value} min`);
  await press(page, 'Undo');
  await settled(page, 'mean: 6 min');
});

const bySpread = 'time_unit: s\narrivals: {rate: 6/h}\nservice: {type: lognormal, mean: 4 min, sd: 2 min}\n';
const spread = scratchFile('spread.yaml', bySpread);
await job('a slow drag keeps its unit, and a value typed just before Save is saved', [spread], async (page) => {
  await settled(page);
  const mean = slider(page, 'Mean service time');
  const { x, y, width, height } = await mean.boundingBox();
  await page.mouse.move(x + width * 0.4, y + height / 2);
  await page.mouse.down();
  for (const share of [0.5, 0.6]) {
    await page.mouse.move(x + width * share, y + height / 2);
    await settled(page, `mean: ${await mean.inputValue()} min`);
  }
  await page.mouse.up();
  await enter(page, 'Mean service time', '+1 min');
  await shows(page, '.slider .bad', 'in percent');

  await page.evaluate(() => {
    const entry = document.querySelector('[aria-label="Mean service time, value"]');
    entry.value = '3';
    entry.dispatchEvent(new Event('change'));
    document.getElementById('save').click();
  });
  await shows(page, '#notice', 'Saved');
  assert.match(readFileSync(spread, 'utf8'), /mean: 3 min, sd: 1\.5/);
});

await job('a slider keeps the keyboard when another comes or goes', [example('n-policy')], async (page) => {
  await settled(page);
  await page.getByText('More settings').click();
  await slider(page, 'Cost running').focus();
  for (let step = 1; step <= 3; ++step) {
    await page.keyboard.press('ArrowRight');
    await settled(page, `running: ${await slider(page, 'Cost running').inputValue()}\n`);
    assert.equal(await page.evaluate(() => document.activeElement.id), 'slider:cost.running');
  }
});

const classes = 'classes: {gold: {arrivals: {mean: 4}}, rest: {arrivals: {mean: 4}}}\nservice: {mean: 1}\n';
const ranked = scratchFile('ranked.yaml', `${classes}run: {customers: 2e4}\n`);
await job('a menu follows the text and the keyboard, and goes back from a refused choice', [ranked], async (page) => {
  const menu = page.getByRole('combobox', { name: 'Discipline' });
  await settled(page);
  await menu.focus();
  for (const choice of ['preemptive', 'fifo']) {
    await page.keyboard.press('ArrowDown');
    await settled(page, `discipline: ${choice}`);
  }
  await page.locator('#text').fill(`${classes}run: {customers: 2e4}\nwaiting_room: 0\n`);
  await settled(page, 'waiting_room');
  assert.equal(await menu.inputValue(), 'priority');
  await menu.selectOption('preemptive');
  await shows(page, '#menus .bad', /preemptive was not applied.*waiting_room/);
  assert.equal(await menu.inputValue(), 'priority');
  await menu.focus();
  await page.keyboard.press('ArrowDown');
  await settled(page, 'discipline: fifo');
});

await job('leaving asks first only while a change is neither saved nor downloaded', [ranked], async (page) => {
  const isAskedOnLeaving = async () => {
    let isAsked = false;
    const agree = (dialog) => {
      isAsked = true;
      return dialog.accept();
    };
    await page.locator('h1').click(); // a browser asks only on a page that has been used
    page.on('dialog', agree);
    await page.reload();
    page.off('dialog', agree);
    await settled(page);
    return isAsked;
  };
  await settled(page);
  assert.equal(await isAskedOnLeaving(), false);
  await enter(page, 'Servers', '2');
  await settled(page, 'servers: 2');
  assert.equal(await isAskedOnLeaving(), true);
  await downloaded(page, 'Download scenario');
  assert.equal(await isAskedOnLeaving(), false);
  await enter(page, 'Servers', '3');
  await press(page, 'Save to ranked.yaml');
  await shows(page, '#notice', 'Saved');
  assert.equal(await isAskedOnLeaving(), false);

  for (const isChanged of [false, true]) {
    if (isChanged) await enter(page, 'Servers', '4');
    await settled(page, isChanged ? 'servers: 4' : 'servers: 3');
    await page.getByText('Open', { exact: true }).click();
    await press(page, 'Five servers that sleep when idle');
    await settled(page, '{N: 3}');
    assert.equal(await isAskedOnLeaving(), isChanged);
    await press(page, 'Undo');
    await settled(page, 'classes');
    assert.equal(await isAskedOnLeaving(), isChanged);
  }
});

const own = scratchFile('own.yaml', nPolicy);
await job('a what-if is compared with the baseline, kept by name, and saved only on request', [own], async (page) => {
  const name = '<img src=x onerror=alert(1)> "late"';
  await settled(page);
  await press(page, 'Pin as baseline');
  await enter(page, 'Threshold N', '7');
  await shows(page, '#differences tr', /Cost.*-\d.*better/);
  await shows(page, '#differences tr', /Mean wait.*\+\d.*worse/);

  await page.getByLabel('Name of the what-if').fill(name);
  await press(page, 'Keep as what-if');
  await settled(page, '{policy.N: 7}');
  await page.reload();
  await settled(page, '{policy.N: 7}');
  await shows(page, '#comparison:not(.stale) #overview td', name);
  assert.equal(await page.locator('img').count(), 0);
  assert.equal(await box(page, 'Threshold N').inputValue(), '3');
  assert.ok(await page.locator('#against-baseline').isVisible());
  assert.match(String(await downloaded(page, 'Download the report of the comparison')), /What-if comparison/);
  assert.equal(String(await downloaded(page, 'Download scenario')), await textOf(page));
  assert.equal(readFileSync(own, 'utf8'), nPolicy);

  await press(page, 'Save to own.yaml');
  await shows(page, '#notice', 'Saved');
  const compared = JSON.parse(execFileSync(process.env.NSTAR, ['compare', own, '--format', 'json']));
  assert.equal(compared.variants.at(-1).name, name);

  await press(page, `Remove ${name}`);
  await page.waitForFunction(() => !document.getElementById('text').value.includes('variants'));
});

await job('an example is optimised, and the answer applied', [], async (page) => {
  await press(page, 'Five servers that sleep when idle');
  await settled(page);
  await press(page, 'Optimise');
  await shows(page, '#answer-report .lead', /Switch on at N\s=\s7/);
  assert.ok((await page.locator('#answer-report svg').count()) > 0);
  await press(page, 'Apply the answer');
  await settled(page, '{N: 7}');
  await shows(page, '#answer-status', 'Applied');
  await enter(page, 'Servers', '6');
  await shows(page, '#answer-status', 'Out of date');
  assert.ok(await page.getByRole('button', { name: 'Apply the answer' }).isDisabled());
});

const endless = scratchFile('endless.yaml', `${nPolicy}run: {customers: 1e14, max_customers: 1e14}\n`);
await job('a long search shows progress, outlasts a reload, and stops', [endless, '--threads', '1'], async (page) => {
  await shows(page, '#state', /Rough.*\d s/);
  await press(page, 'Optimise');
  await shows(page, '#answer-status', /Searching.*\d s/);
  await page.reload();
  await shows(page, '#answer-status', /Searching.*\d s/);
  await press(page, 'Stop');
  await shows(page, '#answer-status', 'Stopped early');
});

await job('an autoscaler gives its manifest with the slider’s value', [example('keda-workers')], async (page) => {
  await settled(page);
  await enter(page, 'Cool-down', '420');
  await settled(page, 'cooldown_period: 420');
  const manifest = String(await downloaded(page, 'Download the manifest of the figures'));
  assert.match(manifest, /kind: ScaledObject[^]*cooldownPeriod: 420/);
});

await job('a dropped manifest is used, and outdates the answer', [example('keda-workers')], async (page) => {
  await settled(page);
  await press(page, 'Optimise');
  await shows(page, '#answer[data-state=ended] #answer-report', 'cost');
  const manifest = readFileSync(join(scenarios, 'scaledobject.yml'), 'utf8');
  await drop(page, 'scaledobject.yml', manifest.replace('minReplicaCount: 1', 'minReplicaCount: 15'));
  await shows(page, '#advice', 'scaledobject.yml that you dropped');
  await shows(page, '#answer-status', 'Out of date');
  await shows(page, '#summary[data-state=refined] #figures', /4,380/);

  const other = await page.context().newPage();
  await other.goto(page.url());
  await shows(other, '#summary[data-state=refined] #figures', /\$7\d\d\b/);
  await other.close();
  await enter(page, 'Cool-down', '420');
  await settled(page, 'cooldown_period: 420');
  await shows(page, '#figures', /4,380/);

  await page.getByText('Open', { exact: true }).click();
  await press(page, 'keda-workers.yaml');
  await shows(page, '#summary[data-state=refined] #figures', /\$7\d\d\b/);
  await press(page, 'Undo');
  await shows(page, '#summary[data-state=refined] #figures', /4,380/);
});

const [scaler] = readFileSync(join(scenarios, 'scaledobject.yml'), 'utf8').split('    - type: cron');
scratchFile('scaler.yml', scaler);
const steady = 'time_unit: s\narrivals: {mean: 2}\nservice: {mean: 1}\nrun: {customers: 2e4}\n';
const scaled = scratchFile('scaled.yaml', `${steady}policy: {manifest: scaler.yml}\n`);
await job('a manifest that is edited on the disk is not handed back as it was', [scaled], async (page) => {
  await settled(page);
  scratchFile('scaler.yml', scaler.replace('maxReplicaCount: 20', 'maxReplicaCount: 3'));
  await press(page, 'Download the manifest of the figures');
  await shows(page, '#notice', 'has changed');
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await page.waitForFunction(() => document.getElementById('slider:servers').value === '3');
  await settled(page);
  assert.match(String(await downloaded(page, 'Download the manifest of the figures')), /maxReplicaCount: 3\b/);
});

await job('a dropped log is fitted, and a forecast is planned', [], async (page) => {
  await shows(page, '#welcome', 'Drop');
  const log = readFileSync(join(scenarios, 'jobs.csv'), 'utf8').split('\n').slice(0, 300).join('\n');
  await drop(page, 'jobs & more.csv', log);
  await shows(page, '#advice', 'PLACEHOLDER');
  await page.getByLabel('Service times').fill('work_seconds');
  await press(page, 'Fit again');
  await settled(page, 'service times have a mean');
  assert.ok(await page.locator('#advice').isHidden());

  await page.locator('#files').setInputFiles(join(scenarios, 'forecast.xlsx'));
  await settled(page, 'type: profile');
  await press(page, 'Plan');
  await press(page, 'Apply the answer');
  await settled(page, 'servers: [');
  assert.deepEqual(await verdicts(page), ['✓ Met']);
  const writing = spawnSync(process.env.NSTAR, ['check', example('n-policy'), '--output', join(scratch, 'a.xlsx')]);
  if (writing.status === 0) {
    assert.match((await downloaded(page, 'Download the workbook of the answer')).toString('latin1'), /^PK[^]*workbook/);
  }
});

await job('a dropped scenario asks for its log, and runs once that is dropped too', [], async (page) => {
  await shows(page, '#welcome', 'Drop');
  await drop(page, 'mine.yaml', readFileSync(example('autoscaler'), 'utf8'));
  await shows(page, '#fault', /requests.csv.*dropped/);
  await page.locator('#files').setInputFiles(join(scenarios, 'requests.csv'));
  await settled(page, 'GPU workers');
});

await job(
  'a narrow, dark window holds the page, with the figures in view',
  [example('autoscaler')],
  async (page) => {
    await settled(page);
    await slider(page, 'Idle time-out').focus();
    const seen = await page.evaluate(() => ({
      overflow: document.documentElement.scrollWidth - innerWidth,
      paper: getComputedStyle(document.body).backgroundColor,
      areFiguresInView: document.getElementById('figures').getBoundingClientRect().top >= 0,
      isScrolled: scrollY > 0,
    }));
    assert.deepEqual(seen, { overflow: 0, paper: 'rgb(20, 20, 20)', areFiguresInView: true, isScrolled: true });
  },
  { viewport: { width: 380, height: 640 }, colorScheme: 'dark' },
);

await browser.close();
rmSync(scratch, { recursive: true });
