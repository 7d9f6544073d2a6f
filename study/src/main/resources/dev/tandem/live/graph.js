// The variables and their constraints, on a canvas. It is drawn only when something has changed, and
// never animated, since the browser may share its cores with the run.
import { clip, count, isolate, legend, plural, themeColour, write } from './text.js';

const COLOURS = ['#3f7fdb', '#f2a33a', '#35a97c', '#a469d6', '#3fbfd4', '#e679ae', '#a8b534', '#9a6f52', '#5a5fc0', '#8793a3'];
const MOST_NAMED = 30;
const LAYOUT_TICKS = 200;
const SLICE_MILLIS = 25;
/** For how many updates a variable stays marked after a move. */
const GLOW = 3;

const canvas = document.getElementById('graph');
const tip = d3.select('#tip');
const pen = canvas.getContext('2d');
const colourOf = ([, text]) => colours.get(text);

let shape;
let run;
/** The variables, and then one hub for each constraint over more than two. */
let points = [];
let links = [];
let layout;
let glow;
/** By the text of each value that is in use. */
let colours = new Map();
let view = d3.zoomIdentity;

const isGrid = () => shape.scopes.length === 0;

/** Takes the shape of a new run. The same graph as before keeps its layout. */
export function setShape(next) {
  const same = JSON.stringify(next) === JSON.stringify(shape);
  shape = next;
  run = undefined;
  glow = new Uint8Array(shape.names.length);
  if (same) return;
  colours.clear();
  points = shape.names.map(() => ({}));
  links = shape.scopes.flatMap((scope, constraint) => {
    if (scope.length < 2) return [];
    if (scope.length === 2) return [{ source: scope[0], target: scope[1], constraint }];
    const hub = points.push({ constraint }) - 1;
    return scope.map(target => ({ source: hub, target, constraint }));
  });
  d3.select(canvas).call(zoom.transform, d3.zoomIdentity);
  layout = isGrid() ? undefined : d3.forceSimulation(points).stop()
    .alphaDecay(1 - 0.001 ** (1 / LAYOUT_TICKS))
    .force('link', d3.forceLink(links).distance(30))
    .force('charge', d3.forceManyBody().strength(-90))
    .force('apart', d3.forceCollide(15))
    .force('x', d3.forceX().strength(0.05))
    .force('y', d3.forceY().strength(0.07));
  if (layout) settle(layout);
}

/** Lays the graph out a slice at a time, so that the page answers meanwhile. */
function settle(simulation) {
  if (simulation !== layout) return;
  const until = performance.now() + SLICE_MILLIS;
  const moving = () => simulation.alpha() > simulation.alphaMin();
  while (moving() && performance.now() < until) simulation.tick();
  if (moving()) setTimeout(settle, SLICE_MILLIS, simulation);
  else drawGraph();
}

/** A value keeps its colour while it is in use, and shares it only when no other is free. */
function chooseColours(palette) {
  colours = new Map(palette.map(([, text]) => [text, colours.get(text)]));
  const free = new Set(d3.difference(COLOURS, colours.values()));
  for (const [index, text] of palette) {
    if (colours.get(text)) continue;
    const usual = COLOURS[index % COLOURS.length];
    colours.set(text, free.has(usual) || free.size === 0 ? usual : [...free][0]);
    free.delete(colours.get(text));
  }
}

export function setRun(next) {
  const ended = next.optimality !== undefined;
  glow = glow.map((left, id) => {
    if (ended) return 0;
    return run && next.moves[id] > run.moves[id] ? GLOW : Math.max(0, left - 1);
  });
  run = next;
  chooseColours(d3.sort(run.palette, ([index]) => index));
  legend('values', colours.size > COLOURS.length ? [] : [...colours].map(([text, colour]) => [colour, clip(text, 12)]));
  const size = `${plural(shape.variables, 'variable')}, ${plural(shape.constraints, 'constraint')}`;
  const part = shape.names.length < shape.variables ? `of the first ${count(shape.names.length)}` : 'variable';
  write('graph-note', isGrid()
    ? `${size}. Each ${part} is a square. A dot marks a move.`
    : `${size}. A ring marks a move. Bolder links cost more${run.strain.includes('x') ? '; red is broken' : ''}.`,
  'quiet');
}

/** Gives each point its place on the canvas, and returns the room that a variable has. */
function place(width, height) {
  const n = shape.names.length;
  const put = (point, x, y) => { [point.left, point.top] = view.apply([x, y]); };
  if (isGrid()) {
    const columns = Math.ceil(Math.sqrt(n * width / height));
    const side = Math.min(width / columns, height / Math.ceil(n / columns), 48);
    const left = (width - side * columns) / 2;
    points.forEach((point, id) => put(point, left + (id % columns + 0.5) * side, (Math.floor(id / columns) + 0.5) * side));
    return side * view.k;
  }
  const margin = n <= MOST_NAMED ? [50, 32] : [18, 16];
  const x = d3.scaleLinear(d3.extent(points, point => point.x), [margin[0], width - margin[0]]);
  const y = d3.scaleLinear(d3.extent(points, point => point.y), [margin[1], height - margin[1]]);
  points.forEach(point => put(point, x(point.x), y(point.y)));
  return Math.sqrt(width * height / n) * view.k;
}

function drawGrid(side, ink) {
  const inner = side > 5 ? side - 1 : side;
  for (const [colour, ids] of d3.group(points.keys(), id => colourOf(run.palette[run.values[id]]))) {
    pen.fillStyle = colour;
    for (const id of ids) pen.fillRect(points[id].left - side / 2, points[id].top - side / 2, inner, inner);
  }
  pen.fillStyle = ink;
  glow.forEach((left, id) => {
    if (left === GLOW) pen.fillRect(points[id].left - side / 3, points[id].top - side / 3, inner * 0.6, inner * 0.6);
  });
}

function drawLinks(ink, bad) {
  const faintness = Math.min(1, Math.sqrt(250 / links.length));
  for (const [strain, group] of d3.sort(d3.group(links, link => run.strain[link.constraint]), entry => entry[0])) {
    pen.strokeStyle = strain === 'x' ? bad : ink;
    pen.globalAlpha = strain === 'x' ? 1 : (0.13 + 0.06 * strain) * faintness;
    pen.lineWidth = strain === 'x' ? 2 : 1 + 0.1 * strain * faintness;
    for (const { source, target } of group) {
      pen.beginPath();
      pen.moveTo(source.left, source.top);
      pen.lineTo(target.left, target.top);
      pen.stroke();
    }
  }
  pen.globalAlpha = 1;
  for (const hub of points.slice(shape.names.length)) {
    pen.fillStyle = run.strain[hub.constraint] === 'x' ? bad : ink;
    pen.fillRect(hub.left - 2.5, hub.top - 2.5, 5, 5);
  }
}

function circle(point, radius) {
  pen.beginPath();
  pen.arc(point.left, point.top, radius, 0, 2 * Math.PI);
}

function drawVariables(room, width, ink, bad) {
  const radius = Math.max(2.5, Math.min(14, room / 6));
  const card = themeColour('card');
  const named = shape.names.length / view.k ** 2 <= MOST_NAMED;
  const brokenAlone = new Set(shape.scopes.filter((scope, c) => scope.length === 1 && run.strain[c] === 'x').flat());
  Object.assign(pen, { font: '11px system-ui, Helvetica, Arial, sans-serif', textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' });
  shape.names.forEach((name, id) => {
    const point = points[id];
    const value = run.palette[run.values[id]];
    circle(point, radius);
    Object.assign(pen, { fillStyle: colourOf(value), strokeStyle: brokenAlone.has(id) ? bad : card, lineWidth: radius > 5 ? 3 : 1.5 });
    pen.stroke();
    pen.fill();
    if (glow[id] > 0) {
      circle(point, radius + 3.5);
      Object.assign(pen, { strokeStyle: ink, globalAlpha: glow[id] / GLOW, lineWidth: 1.5 });
      pen.stroke();
      pen.globalAlpha = 1;
    }
    const fits = radius >= 8 && value[1].length <= radius / 4;
    if (fits) {
      pen.fillStyle = '#fff';
      pen.fillText(value[1], point.left, point.top + 0.5);
    }
    if (named) {
      const text = fits ? clip(name, 18) : `${isolate(clip(name, 14))} = ${isolate(clip(value[1], 10))}`;
      const half = view.k === 1 ? pen.measureText(text).width / 2 : -Infinity;
      const label = [text, Math.max(half, Math.min(width - half, point.left)), point.top + radius + 10];
      Object.assign(pen, { fillStyle: ink, strokeStyle: card, lineWidth: 3 });
      pen.strokeText(...label);
      pen.fillText(...label);
    }
  });
}

export function drawGraph() {
  if (!run) return;
  const { width, height } = canvas.getBoundingClientRect();
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const room = place(width, height);
  const [ink, bad] = ['ink', 'bad'].map(themeColour);
  if (isGrid()) {
    drawGrid(room, ink);
  } else {
    drawLinks(ink, bad);
    drawVariables(room, width, ink, bad);
  }
}

function describe(event) {
  if (!run) return;
  const [x, y] = d3.pointer(event);
  const distance = id => Math.hypot(points[id].left - x, points[id].top - y);
  const id = d3.least(shape.names.keys(), distance);
  const near = id !== undefined && distance(id) <= 24;
  tip.property('hidden', !near);
  if (!near) return;
  const node = run.nodes[run.placement[id]];
  tip.text([
    `${isolate(shape.names[id])} = ${isolate(run.palette[run.values[id]][1])}`,
    shape.owners[id] && `owned by ${isolate(shape.owners[id])}`,
    plural(run.moves[id], 'move'),
    node && `on ${node.address}`,
  ].filter(Boolean).join('\n'));
  const beside = (at, size, room) => `${at + 14 + size <= room ? at + 14 : Math.max(0, at - 14 - size)}px`;
  tip.style('left', beside(x, tip.node().offsetWidth, canvas.clientWidth))
    .style('top', beside(y, tip.node().offsetHeight, canvas.clientHeight));
}

const zoom = d3.zoom().scaleExtent([1, 40]).on('zoom', event => {
  view = event.transform;
  drawGraph();
});
d3.select(canvas).call(zoom).on('pointermove', describe).on('pointerleave', () => tip.property('hidden', true));
