// A slider and a box for each number of the scenario.
/** @import {Slider} from './types.js' */
import { byId, make } from './dom.js';
import { isMoving, move } from './moves.js';
import { rangeOf } from './range.js';
import { onWork } from './work.js';

/** @param {number | null} value */
const shown = (value) =>
  value === null ? 'unlimited' : String(Number.isInteger(value) ? value : +value.toPrecision(5));

class Control {
  #slider;
  #range = make('input', { type: 'range' });
  #box = make('input', { type: 'text', autocomplete: 'off', spellcheck: false });
  #unit = make('span', { className: 'unit' });
  #refusal = make('p', { className: 'bad', role: 'alert' });
  /** The range is kept from move to move, but not into another scenario or unit. */
  #rangeIsFor = '';
  #isHeld = false;
  #isBeingTyped = false;

  /** @param {Slider} slider */
  constructor(slider) {
    this.#slider = slider;
    const help = make('p', { className: 'help', id: `help:${slider.path}` }, slider.help);
    this.#range.id = `slider:${slider.path}`;
    this.#box.ariaLabel = `${slider.label}, value`;
    for (const input of [this.#range, this.#box]) input.setAttribute('aria-describedby', help.id);
    const label = make('label', { htmlFor: this.#range.id, title: slider.path }, slider.label);
    this.element = make('div', { className: 'slider' }, label, this.#box, this.#unit, this.#range, help, this.#refusal);

    this.#range.addEventListener('pointerdown', () => (this.#isHeld = true));
    for (const end of ['pointerup', 'pointercancel', 'blur']) this.#range.addEventListener(end, () => this.#release());
    this.#range.addEventListener('input', () => {
      this.#box.value = this.#range.value;
      this.#send(this.#range.value, false);
    });
    this.#box.addEventListener('input', () => (this.#isBeingTyped = true));
    this.#box.addEventListener('blur', () => (this.#isBeingTyped = false));
    this.#box.addEventListener('change', () => {
      this.#isBeingTyped = false;
      this.#send(this.#box.value.trim(), true);
    });
  }

  /**
   * @param {string} entered A bare number is in the unit shown. Anything else, such as 90 s or +10%, stands as it is.
   * @param {boolean} isTyped
   */
  #send(entered, isTyped) {
    const { path, prefix, suffix } = this.#slider;
    const value = entered !== '' && Number.isFinite(Number(entered)) ? prefix + entered + suffix : entered;
    /** @param {string} refusal */
    const onEnd = (refusal) => {
      this.#refusal.textContent = refusal && `${entered} was not applied: ${refusal}`;
      if (refusal) showLatest(); // no new values will come
    };
    void move(path, { value, isTyped, onEnd });
  }

  #release() {
    const wasHeld = this.#isHeld;
    this.#isHeld = false;
    // Otherwise the values for its last move are still to come.
    if (wasHeld && (this.#refusal.textContent || Number(this.#range.value) === this.#slider.value)) showLatest();
  }

  forgetRefusal() {
    this.#refusal.textContent = '';
  }

  #showValue() {
    const { value, unit } = this.#slider;
    this.#range.value = String(value ?? this.#range.max);
    this.#range.ariaValueText = `${shown(value)} ${unit}`.trim();
    if (!this.#isBeingTyped) this.#box.value = shown(value);
  }

  /**
   * @param {Slider} slider
   * @param {string} scenario Differs from one scenario to the next.
   */
  update(slider, scenario) {
    this.#slider = slider;
    this.#unit.textContent = slider.unit;
    if (this.#isHeld) return;
    const { value } = slider;
    const isAtEnd = value !== null && (value >= Number(this.#range.max) || value < Number(this.#range.min));
    if (isAtEnd || this.#rangeIsFor !== slider.unit + scenario) Object.assign(this.#range, rangeOf(slider));
    this.#rangeIsFor = slider.unit + scenario;
    this.#showValue();
  }
}

/** @type {Map<string, Control>} By path. */
let controls = new Map();

/**
 * @param {HTMLElement} holder
 * @param {HTMLElement[]} elements
 */
function arrange(holder, elements) {
  const isInPlace =
    elements.length === holder.children.length && elements.every((one, i) => one === holder.children[i]);
  if (!isInPlace) holder.replaceChildren(...elements);
}

/** @type {{sliders: Slider[], scenario: string}} */
let latest = { sliders: [], scenario: '' };

/**
 * @param {Slider[]} sliders
 * @param {string} scenario
 */
export function showSliders(sliders, scenario) {
  latest = { sliders, scenario };
  showLatest();
}

// A refusal was of one text, and may not hold for the next.
onWork(() => controls.forEach((control) => control.forgetRefusal()));

function showLatest() {
  const { sliders, scenario } = latest;
  if (isMoving()) return; // these values are already out of date
  const isInUse = byId('settings').contains(document.activeElement);
  const hasSameFields = sliders.length === controls.size && sliders.every(({ path }) => controls.has(path));
  controls = new Map(sliders.map((slider) => [slider.path, controls.get(slider.path) ?? new Control(slider)]));
  /** @type {HTMLElement[]} */
  const prominent = [];
  /** @type {HTMLElement[]} */
  const others = [];
  for (const slider of sliders) {
    const control = /** @type {Control} */ (controls.get(slider.path));
    control.update(slider, scenario);
    (slider.isProminent ? prominent : others).push(control.element);
  }
  // Moving an element would take the focus from it, and end a drag.
  if (isInUse && hasSameFields) return;
  arrange(byId('sliders'), prominent);
  arrange(byId('more-sliders'), others);
}
