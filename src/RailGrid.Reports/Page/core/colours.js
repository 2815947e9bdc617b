const INK = '#1b1f24', QUIET = '#555e68', RULE = '#e4e7eb';

/** From the palettes of Okabe and Ito and of Tol, which colour-blind readers can tell apart. */
const PALETTE = { blue: '#0072b2', orange: '#e69f00', green: '#009e73', purple: '#882255', red: '#d55e00', sky: '#56b4e9', pink: '#cc79a7', yellow: '#b8a900' };
const PLAN_COLOUR = PALETTE.blue, TODAY_COLOUR = PALETTE.red;
const DASHES = [undefined, '7 3', '2 3', '9 3 2 3'];

/** Each step is darker than the one before, so the order survives colour blindness and a grey printer. */
const RAMP = ['#f3cf58', '#f5983d', '#d9566b', '#97209b', '#1d0c6b'];
const LOAD_LIMITS = [0.25, 0.5, 0.75, 0.995];
const LOAD_KEYS = ['under 25%', '25–50%', '50–75%', '75–99%', 'full'].map((label, i) => ({ label, colour: RAMP[i] }));

/** For areas, which can be paler than lines and need no steps. Takes a share of the capacity. */
const loadColour = d3.scaleLinear([0, 0.2, 0.4, 0.6, 0.85, 1], ['#fdf6dc', ...RAMP]).clamp(true);

/** The nth of many series. Once the colours run out they return dashed. @param {number} n @returns {Pen} */
function nthPen(n) {
  const colours = Object.values(PALETTE);
  return { colour: colours[n % colours.length], dash: DASHES[Math.floor(n / colours.length) % DASHES.length] };
}

/** A line called Green is drawn green. Lines of one colour differ by their dashes. @param {ReportData} report @returns {(line: string) => Pen} */
function linePens(report) {
  const lines = [...new Set([...report.patterns, ...report.shapes].map(shape => shape.line))];
  const named = lines.map(line => Object.entries(PALETTE).find(([word]) => line.toLowerCase().split(/[^a-z]+/).includes(word))?.[1]);
  const spare = d3.sort(Object.values(PALETTE), colour => named.includes(colour));
  let next = 0;
  const colours = named.map(colour => colour ?? spare[next++ % spare.length]);
  return line => {
    const n = lines.indexOf(line);
    return { colour: colours[n] ?? QUIET, dash: DASHES[colours.slice(0, n).filter(colour => colour === colours[n]).length % DASHES.length] };
  };
}

/** @param {Pen} pen @param {number} width */
const stroke = (pen, width) => ({ fill: 'none', stroke: pen.colour, 'stroke-dasharray': pen.dash, 'stroke-width': width });
