/**
 * @typedef {Record<string, any>} Row  A row of a sheet or of front.csv, by column.
 * @typedef {{ values: Record<string, string>, folder: ?string, error: ?string, recommended: ?Row, today: ?Row, today_is?: string, front: Row[], exact: boolean }} SweepPoint
 * @typedef {object} Summary  result.json
 * @property {string} problem
 * @property {string} name
 * @property {?string} recommended
 * @property {boolean} [keep_today]
 * @property {string[]} objectives
 * @property {Row[]} plans
 * @property {?Row} [today]
 * @property {string} [today_is]
 * @property {string} [nearest]  If none is recommended.
 * @property {string[]} [summary]
 * @property {string[]} [general_notes]
 * @property {string[]} [what_ifs]
 * @property {string} [demand]
 * @property {{ days: number, recommended: Row, today: ?Row }} [totals]
 * @property {string[]} [notes]
 * @property {?string} [currency]
 * @property {Record<string, { services: string[], brief: string, summary?: string[], notes?: string[] }>} [in_words]
 * @property {boolean} [exact]
 * @property {?string} [stopped]
 * @property {string} [method]
 * @property {number} [seed]
 * @property {number} [evaluations]
 * @property {number} [seconds]
 * @property {Record<string, Row>} [settings]
 * @property {string} [timetable]  The file that was evaluated.
 * @property {Row[]} [by_day]
 * @property {string} [answer]
 * @property {?{ summary: string[] }} [reply]  To the question that was asked.
 * @property {?{ summary: string[] }} [crews]  What drivers do to the saving.
 * @property {?Row} [board]
 * @property {?Row} [winners]
 * @property {?Row} [changes]
 * @property {Row} [comparison]
 * @property {SweepPoint[]} [points]
 * @property {SweepPoint[]} [days]
 *
 * @typedef {{ id: string, name: string, lat: ?number, lon: ?number }} Station
 * @typedef {{ line: string, direction: number, calls: number[], km?: (?number)[] }} Shape  As TripShapes.cs writes it.
 * @typedef {object} ReportData
 * @property {Summary} summary
 * @property {?string} [currency]
 * @property {number} start
 * @property {number} end
 * @property {?string} day
 * @property {number} capacity
 * @property {{ line: string, capacity: number }[]} fleets
 * @property {Station[]} stations
 * @property {Shape[]} patterns
 * @property {Shape[]} shapes
 * @property {Railway} railway
 *
 * @typedef {object} Call
 * @property {number} station
 * @property {number} arrival
 * @property {number} departure
 * @property {boolean} stops
 * @property {number} [load]  Passengers aboard on leaving.
 * @property {number} [left]  Passengers who did not fit.
 * @typedef {{ name: string, line: string, direction: number, days: number, calls: Call[], capacity: number, trainset?: number | string, shifted?: boolean }} Trip
 * @typedef {{ id: string, figures: Row, trips: Trip[], sheets: Record<string, Row[]> }} Plan
 *
 * @typedef {object} Scene  What the views show.
 * @property {ReportData} report
 * @property {Plan} plan
 * @property {Trip[]} trips  The plan's trips on the chosen day.
 * @property {?string} day  Null unless the plan differs by day.
 * @property {(day: string) => void} chooseDay
 * @property {Corridor} corridor
 * @property {(line: string) => Pen} pen
 * @typedef {{ id: string, title: string, body: Content[] }} View
 * @typedef {Node | string | null | undefined | false} Content
 * @typedef {{ colour: string, dash?: string }} Pen
 * @typedef {d3.ScaleLinear<number, number>} Scale
 */
