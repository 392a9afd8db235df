// How soon the figures of `nstar serve` follow a slider: from its input event to the frame after they are in the page.
//
//   tests/serve/install-packages build/npm --omit=dev
//   NSTAR=build/nstar NSTAR_NODE_PACKAGES=build/npm node tests/benchmarks/slider_latency.js
import { join } from 'node:path';
import { launchBrowser, scenarios, settled, withPage } from '../serve/browser.js';

const moves = 40;
const cases = [
  { example: 'n-policy', path: 'policy.N', valueOf: (move) => 4 + (move % 6), target: 100 },
  { example: 'autoscaler', path: 'policy.idle_timeout', valueOf: (move) => 6 + (move % 20), target: 300 },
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
for (const { example, path, valueOf, target } of cases) {
  await withPage(browser, [join(scenarios, `${example}.yaml`)], async (page) => {
    await settled(page);
    const times = [];
    for (let move = 0; move < moves; ++move) times.push(await page.evaluate(timeMove, [path, valueOf(move)]));
    console.log(`${example}, ${moves} moves of ${path}`);
    console.log(`  first figures: ${summaryOf(times.map(([rough]) => rough))} (target ${target} ms)`);
    console.log(`  refined:       ${summaryOf(times.map(([, refined]) => refined))}`);
  });
}
await browser.close();
