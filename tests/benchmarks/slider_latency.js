// How soon the figures of `nstar serve` follow a slider: from its input event to the frame after they are in the page.
//
//   tests/serve/install-packages build/npm --omit=dev
//   NSTAR=build/nstar NSTAR_NODE_PACKAGES=build/npm node tests/benchmarks/slider_latency.js
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { example, launchBrowser, settled, withPage } from '../serve/browser.js';

const scratch = mkdtempSync(join(tmpdir(), 'nstar-latency-'));

/** A request a second and two seconds of work, on average. Multiples of irrational numbers spread them about. */
function writeLongLog(rows) {
  const workOf = (n) => (0.1 + 3.8 * ((n * Math.SQRT2) % 1)).toFixed(3);
  const row = (_, n) => `${new Date(1.7e12 + 1000 * (n + ((n * Math.E) % 1))).toISOString()},${workOf(n)}\n`;
  writeFileSync(join(scratch, 'log.csv'), `time,work_s\n${Array.from({ length: rows }, row).join('')}`);
  const replay = 'arrivals: {type: trace, file: log.csv}\nservice: {type: trace, columns: {work_s: 1 s}}\n';
  writeFileSync(join(scratch, 'million-rows.yaml'), `time_unit: s\n${replay}servers: 3\n`);
  return join(scratch, 'million-rows.yaml');
}

const moves = 40;
const cases = [
  { file: example('n-policy'), path: 'policy.N', valueOf: (move) => 4 + (move % 6), target: 100 },
  { file: example('autoscaler'), path: 'policy.idle_timeout', valueOf: (move) => 6 + (move % 20), target: 300 },
  { file: writeLongLog(1e6), path: 'servers', valueOf: (move) => 4 + (move % 6) },
];

/** Runs in the browser. Milliseconds until the rough figures, and until the refined ones. */
async function timeMove([path, value]) {
  const summary = document.getElementById('summary');
  const drawnAt = (state) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (summary.dataset.state !== state) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      });
      observer.observe(summary, { attributes: true });
    });
  const ends = [drawnAt('rough'), drawnAt('refined')];
  const slider = document.getElementById(`slider:${path}`);
  const start = performance.now();
  slider.value = value;
  slider.dispatchEvent(new Event('input'));
  return (await Promise.all(ends)).map((end) => end - start);
}

function summaryOf(times) {
  const sorted = [...times].sort((one, other) => one - other);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0);
  return `median ${at(0.5)} ms, p95 ${at(0.95)} ms, worst ${at(1)} ms`;
}

const browser = await launchBrowser();
for (const { file, path, valueOf, target } of cases) {
  await withPage(browser, [file], async (page) => {
    await settled(page);
    const times = [];
    for (let move = 0; move < moves; ++move) times.push(await page.evaluate(timeMove, [path, valueOf(move)]));
    const goal = target ? ` (target ${target} ms)` : '';
    console.log(`${basename(file)}, ${moves} moves of ${path}`);
    console.log(`  first figures: ${summaryOf(times.map(([rough]) => rough))}${goal}`);
    console.log(`  refined:       ${summaryOf(times.map(([, refined]) => refined))}`);
  });
}
await browser.close();
rmSync(scratch, { recursive: true });
