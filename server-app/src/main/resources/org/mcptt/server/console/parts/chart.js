// A line chart of the last hour, or of as much of it as the server has run.
/** @import { Sample, Statistics } from '../core/types.js' */
import { h, svg } from '../core/dom.js';
import { clock, now, number } from '../core/time.js';
import { panel } from './basics.js';

const SPANS_MINUTES = [4, 10, 30, 60];
const LOOKS = ['first', 'second'];

/** @typedef {Exclude<keyof Sample, 'time'>} Measure */

/**
 * The least of 1, 2, 5, 10, 20 and so on that is no less than the value.
 * @param {number} value
 */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/**
 * @param {string} title
 * @param {Statistics} statistics
 * @param {[string, Measure][]} lines one or two, each with its label
 * @param {string} unit
 */
export function chart(title, { samples }, lines, unit) {
  const end = samples.length ? Date.parse(samples[samples.length - 1].time) : now();
  const known = end - (samples.length ? Date.parse(samples[0].time) : end);
  const span = 60_000 * (SPANS_MINUTES.find((minutes) => minutes * 60_000 >= known) ?? 60);
  const values = lines.flatMap(([, measure]) => samples.flatMap((sample) => sample[measure] ?? []));
  const top = 2 * roundUp(Math.max(0, ...values) / 2);
  /** @param {Sample} sample */
  const x = (sample) => 100 - (100 * (end - Date.parse(sample.time))) / span;
  /** @param {number | null | undefined} value */
  const text = (value) => (typeof value === 'number' ? number(value, value < 10 ? 1 : 0) + unit : '–');
  /** @param {Measure} measure */
  const latest = (measure) => text(samples.findLast((sample) => sample[measure] !== null)?.[measure]);
  const summary = `${title} over ${span / 60_000} minutes: ${values.length ? `at most ${text(Math.max(...values))}` : 'nothing measured'}`;

  return panel(
    title,
    h(
      'div.chart',
      h(
        'p.legend',
        lines.map(([name, measure], i) =>
          h(
            'span',
            svg('svg', { width: 16, height: 8, 'aria-hidden': 'true' }, svg(`path.line.${LOOKS[i]}`, { d: 'M1 4h14' })),
            name,
            h('strong', latest(measure)),
          ),
        ),
      ),
      svg(
        'svg.plot',
        { role: 'img', 'aria-label': summary },
        [0, 50, 100].map((percent) => [
          svg('line.rule', { x1: 0, x2: '100%', y1: `${percent}%`, y2: `${percent}%` }),
          svg('text', { x: -6, y: `${percent}%`, dy: 4, 'text-anchor': 'end' }, number(top * (1 - percent / 100))),
          svg(
            'text',
            { x: `${percent}%`, y: '100%', dy: 16, 'text-anchor': ['start', 'middle', 'end'][percent / 50] },
            clock(end - span * (1 - percent / 100)).slice(0, 5),
          ),
        ]),
        !values.length && svg('text', { x: '50%', y: '32%', 'text-anchor': 'middle' }, 'Nothing measured yet'),
        svg(
          'svg.centred',
          { viewBox: '0 0 100 100', preserveAspectRatio: 'none' },
          lines
            .map(([, measure], i) =>
              trace(
                samples.map((sample) => {
                  const value = sample[measure];
                  return value === null ? null : `${x(sample).toFixed(2)} ${(100 - (100 * value) / top).toFixed(2)}`;
                }),
                LOOKS[i],
              ),
            )
            .reverse(),
          samples
            .slice(1)
            .map((sample, i) =>
              svg(
                'rect.probe',
                {
                  x: x(sample) - (x(sample) - x(samples[i])) / 2,
                  width: Math.max(0, x(sample) - x(samples[i])),
                  height: 100,
                },
                svg(
                  'title',
                  [clock(sample.time), ...lines.map(([name, measure]) => `${name}: ${text(sample[measure])}`)].join(
                    '\n',
                  ),
                ),
              ),
            ),
        ),
      ),
    ),
  );
}

/**
 * A gap stays a gap, and a point between two gaps is a dot.
 * @type {(points: (string | null)[], look: string) => SVGElement[]}
 */
function trace(points, look) {
  const line = points.map((point, i) => (point ? (points[i - 1] ? 'L' : 'M') + point : ''));
  const dots = points.map((point, i) => (point && !points[i - 1] && !points[i + 1] ? `M${point}h0` : ''));
  return [svg(`path.line.${look}`, { d: line.join('') }), svg(`path.dots.${look}`, { d: dots.join('') })];
}
