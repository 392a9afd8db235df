// Requests to nstar. Every address is relative, and so carries the page's token.
/** @import {Replies, Turn} from './types.js' */

/** Something that the user can mend. Its line is 0 unless it is in the scenario's text. */
export class Fault extends Error {
  /** @param {{message: string, line?: number, column?: number}} parts */
  constructor({ message, line = 0, column = 0 }) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

/**
 * Anything else is a defect of the page, and is thrown on.
 * @param {unknown} error
 */
export function asFault(error) {
  if (error instanceof Fault) return error;
  throw error;
}

/**
 * @param {string} route
 * @param {string | Blob} body
 * @returns {Promise<any>} JSON as its value, and anything else as a Blob.
 */
async function post(route, body) {
  let reply;
  try {
    // The server's library would parse a body that was marked as a form.
    const response = await fetch(route, {
      method: 'POST',
      body,
      headers: { 'Content-Type': 'application/octet-stream' },
    });
    if (!response.ok) reply = { error: { message: await response.text() } };
    else
      reply = await (response.headers.get('Content-Type') === 'application/json' ? response.json() : response.blob());
  } catch {
    throw new Fault({ message: 'nstar does not answer. If it has ended, download the scenario to keep your changes' });
  }
  if (reply.error) throw new Fault(reply.error);
  return reply;
}

/**
 * @template {keyof Replies} Route
 * @param {Route} route
 * @param {object} request
 * @returns {Promise<Replies[Route]>}
 */
export function ask(route, request) {
  return post(route, JSON.stringify(request));
}

/**
 * @param {'report' | 'workbook'} kind
 * @param {Turn} turn
 * @returns {Promise<Blob>}
 */
export function fetchFile(kind, turn) {
  return post(kind, JSON.stringify(turn));
}

/** @param {File} file */
export async function upload(file) {
  await post(`upload/${encodeURIComponent(file.name)}`, file);
}
