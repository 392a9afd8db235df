// The stretch of values that a slider covers. A field's own bounds are mostly far too wide for that.
/** @import {Slider} from './types.js' */

/**
 * The least of 1, 2 or 5 times a power of ten that is no less.
 * @param {number} value
 */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return tidy(([1, 2, 5].find((factor) => tidy(factor * power) >= value) ?? 10) * power);
}

/** @param {number} value */
const tidy = (value) => Number(value.toPrecision(12));

/** @param {Slider} slider */
function usualTop({ value, searched, isCount, unit }) {
  if (searched && value !== null && value < searched[1]) return searched[1];
  if (value) return roundUp(Math.max(2 * Math.abs(value), isCount ? 10 : 0));
  return unit === 's' ? 300 : unit === '%' || value === null ? 100 : isCount || unit ? 10 : 1;
}

/** @param {Slider} slider */
export function rangeOf(slider) {
  const top = Math.min(usualTop(slider), slider.max ?? Infinity);
  const step = Math.max(roundUp(top / 200), slider.isCount ? 1 : 0);
  const bottom = Math.max(slider.min, -top);
  let min = tidy(Math.ceil(tidy(bottom / step)) * step);
  if (slider.isMinExcluded && min === slider.min) min = tidy(min + step);
  const max = slider.isMaxExcluded && top === slider.max ? tidy(top - step) : top;
  return { min, max, step };
}
