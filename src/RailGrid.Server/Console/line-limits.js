// @ts-check
/** @import { Row, Setting } from './types.js' */

const GENERAL = /^(?:day|routes|first_train)\.(first_departure|last_departure|m(?:in|ax)_headway_s)$/;

/** Carries a change of a general limit over to the lines that have their own, which would otherwise override it. */
export class LineLimits {
  /** @param {Row[]} rows  They are changed in place. */
  constructor(rows) {
    this.rows = rows;
    this.asGiven = new Map(rows.map(row => [row, { ...row }]));
  }

  /** Blank for a setting that no line overrides. @param {Setting} setting */
  hintFor(setting) {
    const lines = new Set(this.#overriding(setting).map(([row]) => row.line));
    if (lines.size === 0) return '';
    const whose = lines.size === 1 ? 'One line has its' : `${lines.size} lines have their`;
    return `${whose} own, which a change here replaces.`;
  }

  /** @param {Setting} setting @param {?string} text  Null brings back the lines' own. */
  follow(setting, text) {
    for (const [row, column] of this.#overriding(setting)) row[column] = text ?? this.asGiven.get(row)?.[column] ?? '';
  }

  /** @param {Setting} setting @returns {[Row, string][]} */
  #overriding(setting) {
    const column = GENERAL.exec(setting.key)?.[1];
    if (!column) return [];
    return this.rows.filter(row => row[column] || this.asGiven.get(row)?.[column]).map(row => [row, column]);
  }
}
