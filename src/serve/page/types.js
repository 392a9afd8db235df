// What the server sends, and what the page keeps. This file is only for the type checker.

/**
 * @typedef {'file' | 'example' | 'upload'} Home Where a scenario came from, and so where its data files are.
 *
 * @typedef {{home: Home, replaced: string[], text: string}} Draft What the server needs to load a scenario.
 *
 * @typedef {object} Work All that Undo restores.
 * @property {string} id New for each scenario that is opened.
 * @property {Home} home
 * @property {string[]} replaced The dropped files that stand in for its own.
 * @property {string} fileName
 * @property {string} text
 * @property {string | null} baseline
 * @property {Fit | null} fit
 *
 * @typedef {object} Fit
 * @property {string[]} files
 * @property {Record<string, string>} settings
 * @property {string} status
 * @property {boolean} hasFailed
 * @property {string[]} warnings
 * @property {string[]} numberColumns
 *
 * @typedef {object} Start
 * @property {string | null} file
 * @property {boolean} canSave
 * @property {Record<string, string>} examples Titles by name.
 * @property {boolean} hasWorkbooks
 * @property {number} mostUploadBytes
 *
 * @typedef {object} Slider Its numbers are in the unit that the prefix and suffix write. Null is unlimited.
 * @property {string} path
 * @property {string} label
 * @property {string} help
 * @property {boolean} isCount
 * @property {number | null} value
 * @property {number} min
 * @property {number | null} max
 * @property {boolean} isMinExcluded
 * @property {boolean} isMaxExcluded
 * @property {string} prefix
 * @property {string} suffix
 * @property {string} unit
 * @property {boolean} isProminent
 * @property {[number, number] | null} searched
 *
 * @typedef {{path: string, label: string, help: string, choices: string[], chosen: string}} Menu
 *
 * @typedef {object} Outline
 * @property {string} name
 * @property {string[]} files The names of those that it reads.
 * @property {string[]} replacedFiles Those for which a dropped one stands in.
 * @property {string} stamp It changes whenever a file does.
 * @property {Slider[]} sliders
 * @property {Menu[]} menus
 * @property {{name: string, changes: string}[]} whatIfs
 * @property {boolean} isForPlan
 * @property {boolean} isRobust
 * @property {boolean} givesServers
 * @property {boolean} hasManifest
 *
 * @typedef {{html: string, caution: string, warnings: string[]}} Report
 * @typedef {{label: string, value: string, verdict: 'met' | 'missed' | 'undecided', remark: string}} Limit
 * @typedef {{figures: string, limits: Limit[], differences?: string}} Figures
 * @typedef {Figures & {details: Report, meaning: string}} Refined
 * @typedef {{overview?: Report, details?: string, differences?: string}} Comparison Empty with nothing to compare.
 * @typedef {{report: Report, settings: string[], stamp: string, wasStopped: boolean}} Best
 * @typedef {{text: string, isForecast: boolean, warnings: string[], numberColumns: string[]}} Fitted
 * @typedef {{rough: Figures, refined: Refined, comparison: Comparison, best: Best, fit: Fitted}} Studies
 *
 * @typedef {{lane: string, turn: number}} Turn Names one run.
 *
 * @typedef {object} Replies
 * @property {Start} start
 * @property {{text: string}} open
 * @property {Outline} read
 * @property {{text: string}} set
 * @property {{text: string}} keep
 * @property {{text: string}} forget
 * @property {object} save
 * @property {{standing?: string}} run The study's view, or how it stands if it has not ended.
 * @property {{standing?: string}} wait
 * @property {object} stop
 * @property {{text: string, warnings: string[]}} manifest
 */
export {};
