// The scenario's text, with its line numbers and the mark of a fault.
/** @import {Fault} from './server.js' */
import { byId, make, sentence, typed } from './dom.js';
import { changeWork, onWork } from './work.js';

const area = typed('text', HTMLTextAreaElement);
const lines = byId('lines');

function numberLines() {
  const count = area.value.split('\n').length;
  while (lines.children.length > count) lines.lastElementChild?.remove();
  for (let line = lines.children.length + 1; line <= count; ++line)
    lines.append(make('div', {}, String(line).padStart(4)));
  lines.style.top = `${-area.scrollTop}px`;
}

/** @param {Fault} fault */
function goTo({ line, column }) {
  const before = area.value.split('\n').slice(0, line - 1);
  const offset = before.reduce((sum, text) => sum + text.length + 1, Math.max(column - 1, 0));
  area.setSelectionRange(offset, offset);
  area.focus();
  area.scrollTop = (line - 1) * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2;
}

/**
 * The message, after a link to its line if it has one.
 * @param {Fault} fault
 */
export function faultNodes(fault) {
  const message = sentence(fault.message);
  if (!fault.line) return [message];
  return [make('button', { className: 'link', onclick: () => goTo(fault) }, `Line ${fault.line}`), ' ', message];
}

/** @param {Fault | null} fault */
export function markFault(fault) {
  lines.querySelector('.faulty')?.classList.remove('faulty');
  if (fault) lines.children[fault.line - 1]?.classList.add('faulty');
  area.ariaInvalid = String(Boolean(fault?.line));
  byId('fault').replaceChildren(...(fault?.line ? faultNodes(fault) : []));
}

area.addEventListener('input', () => changeWork({ text: area.value }, 'typing'));
area.addEventListener('scroll', numberLines);

onWork(({ text }) => {
  if (area.value !== text) {
    const { scrollTop, scrollLeft } = area;
    Object.assign(area, { value: text, scrollTop, scrollLeft });
  }
  numberLines();
});
