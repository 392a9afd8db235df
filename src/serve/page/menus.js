// A menu for each setting that is one of a few words.
/** @import {Menu} from './types.js' */
import { arrange, byId, make } from './dom.js';
import { isMoving, move } from './moves.js';
import { onWork } from './work.js';

class Picker {
  #select = make('select');
  #refusal = make('p', { className: 'bad', role: 'alert' });
  #chosen = '';

  /** @param {Menu} menu */
  constructor({ path, label, help, choices }) {
    const note = make('p', { className: 'help', id: `help:${path}` }, help);
    this.#select.id = `menu:${path}`;
    this.#select.setAttribute('aria-describedby', note.id);
    this.#select.append(...choices.map((choice) => make('option', {}, choice)));
    const name = make('label', { htmlFor: this.#select.id, title: path }, label);
    this.element = make('div', { className: 'slider' }, name, this.#select, note, this.#refusal);

    this.#select.addEventListener('change', () => {
      const { value } = this.#select;
      /** @param {string} refusal */
      const onEnd = (refusal) => {
        this.#refusal.textContent = refusal && `${value} was not applied: ${refusal}`;
        if (!refusal) return;
        this.#select.value = this.#chosen;
        // The arrow keys then pass over it.
        for (const option of this.#select.options) option.disabled ||= option.value === value;
      };
      move(path, { value, isTyped: true, onEnd });
    });
  }

  forgetRefusal() {
    this.#refusal.textContent = '';
    for (const option of this.#select.options) option.disabled = false;
  }

  /** @param {string} chosen */
  show(chosen) {
    this.#chosen = chosen;
    if (!isMoving()) this.#select.value = chosen;
  }
}

/** @type {Map<string, Picker>} By path. */
let pickers = new Map();

/** @param {Menu[]} menus */
export function showMenus(menus) {
  pickers = new Map(menus.map((menu) => [menu.path, pickers.get(menu.path) ?? new Picker(menu)]));
  for (const { path, chosen } of menus) pickers.get(path)?.show(chosen);
  const elements = [...pickers.values()].map(({ element }) => element);
  arrange(byId('menus'), elements);
}

onWork(() => pickers.forEach((picker) => picker.forgetRefusal()));
