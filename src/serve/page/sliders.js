// A slider and a box for each number of the scenario.
/** @import {Slider, Work} from './types.js' */
import { arrange, byId, make } from './dom.js';
import { isMoving, move } from './moves.js';
import { rangeOf } from './range.js';
import { currentWork, onWork } from './work.js';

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
    if (/^\+.*[^%]$/.test(entered)) onEnd('give the new value, or a change in percent, such as +10%');
    else move(path, { value, isTyped, onEnd });
  }

  #release() {
    const wasHeld = this.#isHeld;
    this.#isHeld = false;
    // Otherwise the values for its last move are still to come.
    if (wasHeld && latest.text === currentWork().text) showLatest();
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
    // A drag stays in the unit that it began in, whatever the text has by now.
    if (this.#isHeld) return;
    this.#slider = slider;
    this.#unit.textContent = slider.unit;
    const { value } = slider;
    const isAtEnd = value !== null && (value >= Number(this.#range.max) || value < Number(this.#range.min));
    if (isAtEnd || this.#rangeIsFor !== slider.unit + scenario) Object.assign(this.#range, rangeOf(slider));
    this.#rangeIsFor = slider.unit + scenario;
    this.#showValue();
  }
}

/** @type {Map<string, Control>} By path. */
let controls = new Map();

/** @type {{sliders: Slider[], scenario: string, text: string}} */
let latest = { sliders: [], scenario: '', text: '' };

/**
 * @param {Slider[]} sliders
 * @param {Work} work That which they are of.
 */
export function showSliders(sliders, { id, text }) {
  latest = { sliders, scenario: id, text };
  showLatest();
}

// A refusal was of one text, and may not hold for the next.
onWork(() => controls.forEach((control) => control.forgetRefusal()));

function showLatest() {
  const { sliders, scenario } = latest;
  if (isMoving()) return; // these values are already out of date
  controls = new Map(sliders.map((slider) => [slider.path, controls.get(slider.path) ?? new Control(slider)]));
  /** @type {HTMLElement[]} */
  const prominent = [];
  /** @type {HTMLElement[]} */
  const others = [];
  for (const slider of sliders) {
    const control = /** @type {Control} */ (controls.get(slider.path));
    control.update(slider, scenario);
    const isInUse = control.element.contains(document.activeElement);
    const isProminent = isInUse ? byId('sliders').contains(control.element) : slider.isProminent;
    (isProminent ? prominent : others).push(control.element);
  }
  arrange(byId('sliders'), prominent);
  arrange(byId('more-sliders'), others);
}
