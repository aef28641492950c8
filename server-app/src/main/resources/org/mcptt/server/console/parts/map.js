// A position on a map: tiles in Web Mercator if the server names a source, and otherwise a grid in metres.
/** @import { Position } from '../core/types.js' */
import { site } from '../core/api.js';
import { h, svg } from '../core/dom.js';
import { number } from '../core/time.js';
import { button } from './basics.js';
import { roundUp } from './chart.js';

const HALF_WIDTH = 512;
const HALF_HEIGHT = 128;
const TILE = 256;
const EQUATOR_METRES = 40_075_017;
const MERCATOR_LIMIT_DEGREES = 85.05;
const MIN_ZOOM = 3;
const MAX_ZOOM = 18;

/** @type {(latitude: number, longitude: number) => string} */
export function coordinates(latitude, longitude) {
  return `${Math.abs(latitude).toFixed(5)}° ${latitude < 0 ? 'S' : 'N'}, ${Math.abs(longitude).toFixed(5)}° ${longitude < 0 ? 'W' : 'E'}`;
}

/**
 * @param {Position} position
 * @param {number} zoom
 * @param {(zoom: number) => void} setZoom
 */
export function map({ latitude, longitude, accuracy }, zoom, setZoom) {
  const radians = (Math.max(-MERCATOR_LIMIT_DEGREES, Math.min(MERCATOR_LIMIT_DEGREES, latitude)) * Math.PI) / 180;
  const world = TILE * 2 ** zoom;
  const x = ((longitude + 180) / 360) * world;
  const y = ((1 - Math.asinh(Math.tan(radians)) / Math.PI) / 2) * world;
  const metresPerPixel = (EQUATOR_METRES * Math.cos(radians)) / world;
  const stepMetres = roundUp(metresPerPixel * 40);
  const step = stepMetres / metresPerPixel;
  const url = site['tile-url'];
  return h(
    'div.map',
    svg(
      'svg',
      { role: 'img', 'aria-label': `Map around ${coordinates(latitude, longitude)}`, height: 2 * HALF_HEIGHT },
      svg(
        'svg.centred',
        { x: '50%', y: '50%' },
        url ? tiles(url, x, y, zoom) : grid(x, y, step),
        accuracy !== null && svg('circle.accuracy', { r: accuracy / metresPerPixel }),
        svg('circle.pin', { r: 7 }),
      ),
      svg('path.scale', { d: `M12 ${2 * HALF_HEIGHT - 18}v5h${step}v-5` }),
      svg(
        'text',
        { x: 18 + step, y: 2 * HALF_HEIGHT - 12 },
        stepMetres < 1000 ? `${stepMetres} m` : `${number(stepMetres / 1000)} km`,
      ),
      svg('text', { x: 12, y: 20 }, '↑ N'),
    ),
    h(
      'div.zoom',
      button('+', () => setZoom(Math.min(MAX_ZOOM, zoom + 1)), { look: 'small', 'aria-label': 'Zoom in' }),
      button('−', () => setZoom(Math.max(MIN_ZOOM, zoom - 1)), { look: 'small', 'aria-label': 'Zoom out' }),
    ),
    url && site['tile-attribution'] && h('small.credit', site['tile-attribution']),
  );
}

/**
 * The numbers of the cells of that size which reach to within `half` of the centre.
 * @type {(centre: number, half: number, size: number) => number[]}
 */
function cells(centre, half, size) {
  const first = Math.floor((centre - half) / size);
  return Array.from({ length: Math.floor((centre + half) / size) - first + 1 }, (_, i) => first + i);
}

/** @type {(x: number, y: number, step: number) => SVGElement} */
function grid(x, y, step) {
  const down = cells(x, HALF_WIDTH, step).map((i) => `M${i * step - x} ${-HALF_HEIGHT}V${HALF_HEIGHT}`);
  const across = cells(y, HALF_HEIGHT, step).map((i) => `M${-HALF_WIDTH} ${i * step - y}H${HALF_WIDTH}`);
  return svg('path.grid', { d: [...down, ...across].join('') });
}

/** @type {(url: string, x: number, y: number, zoom: number) => SVGElement[]} */
function tiles(url, x, y, zoom) {
  const count = 2 ** zoom;
  return cells(y, HALF_HEIGHT, TILE)
    .filter((row) => row >= 0 && row < count)
    .flatMap((row) =>
      cells(x, HALF_WIDTH, TILE).map((column) =>
        svg('image', {
          key: `${zoom}/${column}/${row}`,
          href: url
            .replace('{z}', String(zoom))
            .replace('{x}', String((column + count) % count))
            .replace('{y}', String(row)),
          x: column * TILE - Math.round(x),
          y: row * TILE - Math.round(y),
          width: TILE,
          height: TILE,
        }),
      ),
    );
}
