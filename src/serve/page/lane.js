// Runs studies one at a time: each stops the one before.
/** @import {Studies, Turn} from './types.js' */
import { ask } from './server.js';

/**
 * Waits for a run to end, from the first reply about it. Null once `carryOn`, which is told how it stands, says no.
 * @param {Turn} turn
 * @param {{standing?: string}} news
 * @param {(standing: string) => boolean} carryOn
 * @returns {Promise<any>}
 */
export async function outcomeOf(turn, news, carryOn) {
  while (news.standing !== undefined) {
    if (!carryOn(news.standing)) return null;
    news = await ask('wait', turn);
  }
  return news;
}

export class Lane {
  #name = crypto.randomUUID();
  #turn = 0;
  #isRunning = false;

  /**
   * Null if the run is stopped, is replaced by another, or is given up by `carryOn`.
   * @template {keyof Studies} Study
   * @param {Study} study
   * @param {object} request
   * @param {(standing: string) => boolean} carryOn
   * @returns {Promise<(Studies[Study] & {turn: Turn}) | null>}
   */
  async run(study, request, carryOn) {
    const turn = { lane: this.#name, turn: ++this.#turn };
    const isLatest = () => turn.turn === this.#turn;
    this.#isRunning = true;
    try {
      const news = await ask('run', { ...request, ...turn, study });
      const view = await outcomeOf(turn, news, (standing) => isLatest() && carryOn(standing));
      if (!view || !isLatest()) return null;
      this.#isRunning = false;
      return { ...view, turn };
    } catch (error) {
      if (!isLatest()) return null;
      this.#isRunning = false;
      throw error;
    }
  }

  stop() {
    if (!this.#isRunning) return;
    this.#isRunning = false;
    // A beacon is sent even as the page closes.
    navigator.sendBeacon('stop', JSON.stringify({ lane: this.#name, turn: this.#turn++ }));
  }
}
