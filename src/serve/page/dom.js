// Finding and making elements. Text is only ever added as text.
/** @import {Report} from './types.js' */

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function typed(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @param {string} id */
export const button = (id) => typed(id, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * It never moves the control that is in use, since that would take the focus from it, and end a drag.
 * @param {HTMLElement} holder
 * @param {Element[]} elements
 */
export function arrange(holder, elements) {
  for (const child of [...holder.children]) if (!elements.includes(child)) child.remove();
  /** @type {Element | null} */
  let next = null;
  for (const element of [...elements].reverse()) {
    const isInPlace = element.parentNode === holder && element.nextElementSibling === next;
    if (!isInPlace && !element.contains(document.activeElement)) holder.insertBefore(element, next);
    next = element;
  }
}

/**
 * The server's messages are clauses.
 * @param {string} clause
 */
export function sentence(clause) {
  const text = clause.trim();
  const startsWithWord = /^(?!nstar)[a-z]+ /.test(text);
  return (startsWithWord ? text.charAt(0).toUpperCase() + text.slice(1) : text) + (/[.?…]$/.test(text) ? '' : '.');
}

/**
 * The one way in for markup. It is the <main> of a report, in which the server has escaped all text.
 * @param {string} id
 * @param {string} html
 */
export function showReport(id, html = '') {
  const parts = make('template', { innerHTML: html }).content.firstElementChild;
  byId(id).replaceChildren(...(parts?.childNodes ?? []));
}

/**
 * @param {string} id
 * @param {Report} [report]
 */
export function showCautions(id, report) {
  const lines = report ? [report.caution, ...report.warnings].filter(Boolean) : [];
  byId(id).replaceChildren(...lines.map((line) => make('p', { className: 'warning' }, sentence(line))));
}
