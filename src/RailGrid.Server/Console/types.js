// @ts-check
/**
 * What the API answers, as far as the console reads it.
 *
 * @typedef {import('./dom.js').Child} Child
 *
 * @typedef {object} JobRequest
 * @property {string} problem
 * @property {string} scenario
 * @property {string[]} set
 * @property {string[]} vary
 * @property {number} seed
 * @property {?number} time_limit_s
 * @property {?string} demand
 * @property {string} [what_if_of]
 *
 * @typedef {{ text: string, label: ?string, option: ?string, setting: ?string, value: ?string }} Part
 * @typedef {{ code: string, place: Part, line: number, cause_parts: Part[], fix_parts: Part[] }} Fault
 *
 * @typedef {object} Option  Of an import or an export.
 * @property {string} name
 * @property {string} label
 * @property {string} meaning
 * @property {string} kind
 * @property {?string} form
 * @property {boolean} repeatable
 * @property {?string[]} choices
 * @property {?string} unset
 *
 * @typedef {Record<'feed' | 'ridership' | 'delays' | 'files' | 'export_dates' | 'export_agency', Option[]>} Options
 *
 * @typedef {object} Job
 * @property {?string} made_by
 * @property {string} id
 * @property {string} name
 * @property {string} state
 * @property {string} stage
 * @property {number} done
 * @property {number} plans
 * @property {number} evaluations
 * @property {number} reused_units
 * @property {?number[][]} front
 * @property {?string} note
 * @property {?{ message: string, faults: Fault[] }} error
 * @property {?string} demand_hash
 * @property {string} demand_from
 * @property {boolean} has_result
 * @property {boolean} stopping
 * @property {number} failed_points
 * @property {string} submitted
 * @property {?string} started
 * @property {?string} ended
 * @property {?string} schedule
 * @property {string[]} warnings
 * @property {JobRequest} request
 * @property {?{ answer: string, has_report: boolean }} comparison
 * @property {?{ points: number, bytes: number, recommended_bytes: number }} size
 *
 * @typedef {object} Setting
 * @property {string} key
 * @property {string} label
 * @property {string} meaning
 * @property {?string} unit
 * @property {string} kind
 * @property {unknown} default
 * @property {?string} unset
 * @property {?number} least
 * @property {?number} most
 * @property {?string[]} choices
 * @property {boolean} main
 *
 * @typedef {object} Planner
 * @property {string} name
 * @property {string} question
 * @property {string[]} objectives
 * @property {boolean} plans_weeks
 * @property {Setting[]} settings
 *
 * @typedef {{ id: string, name: string, stations: number, lines: number, has_feed: boolean } & Notes & Upload} Scenario
 * @typedef {{ notes: string[], note_parts: Part[][], demand_from: ?string }} Notes
 * @typedef {{ uploaded: string, made_by: ?string }} Upload
 * @typedef {{ id: string, name: string, turnback: boolean, lat: ?number, lon: ?number }} Station
 * @typedef {{ name: string, stations: string[], minutes: number }} Line
 * @typedef {Record<string, string>} Row
 *
 * @typedef {object} Detail
 * @property {Scenario} scenario
 * @property {Station[]} stations
 * @property {Line[]} lines
 * @property {Record<string, unknown>} settings
 * @property {Record<string, Row[]>} tables
 * @property {string} planner
 * @property {Row[]} aliases
 *
 * @typedef {{ count: number, some: string[] }} OwnRows
 * @typedef {{ files: { file: string, first: ?OwnRows, second: ?OwnRows }[] }} Differences
 *
 * @typedef {object} Review
 * @property {?string} day
 * @property {{ hour: number, passengers: number }[]} demand
 * @property {?Record<string, number>} today
 * @property {{ day: string, passengers: number }[]} by_day
 * @property {Fault[]} faults
 * @property {string[]} warnings
 * @property {number} breach_count
 * @property {string[]} breaches
 *
 * @typedef {Record<string, any>} Figures
 *
 * @typedef {object} Point  Of a sweep, or a day of a week.
 * @property {Record<string, string>} values
 * @property {?string} folder
 * @property {?string} error
 * @property {?Fault[]} [faults]
 * @property {?Figures} recommended
 * @property {?Figures} [today]
 *
 * @typedef {object} Result  result.json
 * @property {string[]} objectives
 * @property {?string} [currency]
 * @property {string} [answer]
 * @property {string[]} [summary]
 * @property {string[]} [notes]
 * @property {string[]} [general_notes]
 * @property {string[]} [what_ifs]
 * @property {?string} [today_is]
 * @property {number} [cut_off_passengers]
 * @property {{ days: number, recommended: Figures, today: ?Figures }} [totals]
 * @property {?string} [nearest]
 * @property {?string} [recommended]
 * @property {Figures[]} [plans]
 * @property {?Figures} [today]
 * @property {Record<string, { services: string[], summary?: string[], notes?: string[] }>} [in_words]
 * @property {Point[]} [points]
 * @property {Point[]} [days]
 *
 * @typedef {{ station: string, line: string, towards: string, days: string, last_runs_to: string } & Ends} FirstAndLast
 * @typedef {{ first: number, last: number, first_today: ?number, last_today: ?number }} Ends
 *
 * @typedef {{ proposal: number, text: string }} Proposal
 * @typedef {{ name: string, line: string, direction: number, calls: number[] }} Trip  Four numbers a call.
 * @typedef {{ rule: string, description: string, trips: string[] }} Breach
 *
 * @typedef {object} Diagram
 * @property {Station[]} stations
 * @property {Trip[]} lines
 * @property {Trip[]} trips
 * @property {{ trip: string, boardings: number, cost: number, worth_min: number }[]} worths
 * @property {number} step_s
 * @property {?string} currency
 *
 * @typedef {object} Edit
 * @property {'move' | 'hold' | 'add' | 'withdraw' | 'lock' | 'unlock'} kind
 * @property {string} trip
 * @property {number} seconds
 * @property {number} call
 *
 * @typedef {{ figures: Figures, changed: Trip[], withdrawn: string[], locked: string[], conflicts: Breach[] }} Edited
 *
 * @typedef {{ name: string, bytes: number } & Upload} Demand
 * @typedef {{ user: string, role: string, only_reads: boolean, can_have_tokens: boolean }} Session
 * @typedef {{ name: string, role: string, tokens: number }} User
 * @typedef {{ name: string, made: string, expires: ?string }} Token
 * @typedef {{ time: string, user: ?string, action: string, target: string } & Origin} AuditEntry
 * @typedef {{ address: string, forwarded_for: ?string }} Origin
 *
 * @typedef {object} Schedule
 * @property {?string} made_by
 * @property {string} name
 * @property {string} cron
 * @property {string} time_zone
 * @property {?string} next
 * @property {JobRequest} request
 * @property {?Job} last
 * @property {string[]} open_jobs
 */
export {};
