// The script of audit.html. `_page_data` in exports.py writes what it reads.
"use strict";
const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const STATES = {
  paper: ["#2166ac", "constructed from the paper and its sources"],
  beyond: ["#92c5de", "constructed, some beyond the paper"],
  claimed: ["#c2a5cf", "decided, some on a plugin's word"],
  partly: ["#fdb863", "some undecided"],
  none: ["#b2182b", "none constructed"],
  impossible: ["#d9d9d9", "all impossible"],
};
const MARKS = { constructed: "✓", impossible: "×", search: "?", unknown: "?" };
const MOST_GAPS = 40;
const gcd = (a, b) => (b ? gcd(b, a % b) : a);
const counted = count => count.toLocaleString("en") + (count === 1 ? " set" : " sets");
const distinct = values => [...new Set(values)].sort((a, b) => a - b);

const classes = data.classes.map(([beyond, ...places]) => {
  const [status, evidence, uses, ...chains] = places.map(place => data.texts[place]);
  return { beyond, status, evidence, uses: BigInt(uses), chains };
});
const cells = new Map();
for (let i = 0, width = data.numbers.length; i < data.sets.length; i += width + 1) {
  const [m, n, s, t, fold] = data.sets.slice(i, i + width);
  const key = m + "," + n, k = m * s / n;
  if (!cells.has(key)) cells.set(key, []);
  cells.get(key).push({ m, n, s, k, t, fold, d: gcd(s, k), ...classes[data.sets[i + width]] });
}
const hasSpectrum = [...cells.values()].some(sets => sets.some((set, i) => i && set.s === sets[i - 1].s));
// The cell of the map, the s of its shape, and the set of that shape.
const chosen = { cell: null, s: null, set: null };

function add(parent, tag, text) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  return element;
}

function fill(parent, rows) {
  parent.replaceChildren();
  const table = add(parent, "table");
  for (const row of rows) {
    const line = add(table, "tr");
    for (const text of row) add(line, "td", text);
  }
}

function currentFilter() {
  const [status, evidence, plugin, d, nk] = ["status", "evidence", "plugin", "d", "nk"].map(id => byId(id).value);
  const bit = plugin && 1n << BigInt(data.plugins.find(([name]) => name === plugin)[2]);
  return set => (!status || set.status === status) && (!evidence || set.evidence === evidence)
    && (!plugin || set.uses & bit)
    && (!d || d === (set.d === 1 ? "one" : String(set.d % 4))) && (!nk || set.n * set.k % 4 === +nk);
}

function state(sets) {
  const built = sets.filter(set => set.status === "constructed");
  if (sets.some(set => !set.evidence)) return built.length ? "partly" : "none";
  if (sets.some(set => set.evidence === "claimed")) return "claimed";
  if (!built.length) return "impossible";
  return built.some(set => set.beyond) ? "beyond" : "paper";
}

const canvas = byId("map"), pen = canvas.getContext("2d"), MARGIN = 36, span = data.bound + 1 - data.least;
const side = Math.max(2, Math.min(28, Math.floor(700 / span)));
const at = value => MARGIN + (value - data.least) * side;
canvas.width = canvas.height = MARGIN + span * side + 12;

function draw() {
  const passes = currentFilter();
  let shown = 0;
  pen.clearRect(0, 0, canvas.width, canvas.height);
  for (const all of cells.values()) {
    const sets = all.filter(passes), size = side - (side > 4);
    if (!sets.length) continue;
    shown += sets.length;
    const [x, y] = [at(sets[0].n), at(sets[0].m)], built = sets.filter(set => set.status === "constructed");
    pen.fillStyle = STATES[state(sets)][0];
    pen.fillRect(x, y, size, size);
    if (state(sets) === "partly" && side > 8) {
      const height = Math.floor(size * built.length / sets.filter(set => set.status !== "impossible").length);
      pen.fillStyle = STATES[state(built)][0];
      pen.fillRect(x, y + size - height, size, height);
    }
  }
  drawAxes();
  byId("shown").value = counted(shown) + " shown";
  if (chosen.cell) showCell(chosen.cell, passes);
}

function drawAxes() {
  pen.fillStyle = "#1c1c1c";
  pen.font = "12px sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.fillText("n →", MARGIN + 12, 8);
  pen.fillText("m ↓", 14, MARGIN - 10);
  const step = [1, 2, 5, 10, 20, 50].find(step => step * side >= 28);
  for (let value = Math.ceil(data.least / step) * step; value <= data.bound; value += step) {
    pen.fillText(value, at(value) + side / 2, MARGIN - 10);
    pen.fillText(value, MARGIN - 16, at(value) + side / 2);
  }
}

function showCell([m, n], passes) {
  pen.lineWidth = 2;
  pen.strokeRect(at(n) - 1, at(m) - 1, side + 1, side + 1);
  const sets = (cells.get(m + "," + n) || []).filter(passes);
  byId("cell").textContent = `m = ${m}, n = ${n}: ${counted(sets.length)}`;
  byId("spectrum").hidden = !hasSpectrum || !sets.length;
  showChains(byId("spectrum").hidden ? sets : [showSpectrum(sets)]);
}

// The shapes of a cell, and t against λ for one of them. Returns the set that is chosen.
function showSpectrum(all) {
  const shapes = new Map(all.map(set => [set.s, set.k])), menu = byId("shape");
  menu.replaceChildren();
  for (const [s, k] of shapes) add(menu, "option", `s = ${s}, k = ${k}`).value = s;
  if (shapes.has(chosen.s)) menu.value = chosen.s;
  const sets = all.filter(set => set.s === +menu.value), folds = distinct(sets.map(set => set.fold));
  const current = sets.includes(chosen.set) ? chosen.set : sets[0], grid = byId("grid");
  grid.replaceChildren();
  const header = add(grid, "tr");
  for (const text of ["t \\ λ", ...folds]) add(header, "th", text);
  for (const t of distinct(sets.map(set => set.t))) {
    const line = add(grid, "tr");
    add(line, "th", t);
    for (const fold of folds) {
      const place = add(line, "td"), set = sets.find(set => set.t === t && set.fold === fold);
      if (set) addButton(place, set, set === current);
    }
  }
  return current;
}

function addButton(parent, set, pressed) {
  const button = add(parent, "button", MARKS[set.status]), key = set.evidence ? state([set]) : "partly";
  button.title = button.ariaLabel = `t = ${set.t}, λ = ${set.fold}: ${set.status}`;
  button.ariaPressed = pressed;
  button.style.background = STATES[key][0];
  button.style.color = key === "paper" ? "white" : "black";
  button.addEventListener("click", () => {
    byId("grid").querySelector("[aria-pressed=true]").ariaPressed = false;
    button.ariaPressed = true;
    showChains([chosen.set = set]);
  });
}

function showChains(sets) {
  fill(byId("detail"), sets.map(set => [
    `s = ${set.s}, k = ${set.k}` + (set.t ? `\nt = ${set.t}, λ = ${set.fold}` : ""),
    set.status + (set.beyond ? " (beyond the paper)" : "") + "\n" + set.evidence,
    set.chains.join("\nor "),
  ]));
  if (!sets.length) return;
  const set = sets[0], flags = { t: "--relative", fold: "--fold" };
  const varied = data.varied.filter(name => set[name] > 1).flatMap(name => [flags[name], set[name]]);
  const line = ["heffter plan", set.m, set.n, set.s, set.k, ...varied].join(" ") + data.options;
  add(add(byId("detail"), "p"), "code", line);
}

function choose(m, n) {
  chosen.cell = [m, n].map(value => Math.min(data.bound, Math.max(data.least, value)));
  draw();
}

function showGaps(count) {
  fill(byId("gaps"), data.gaps.slice(0, count).map(([where, size, example]) =>
    [counted(size), where + "\nsmallest: " + example]));
  if (data.gaps.length <= count) return;
  const more = add(byId("gaps"), "button", `Show all ${data.gaps.length.toLocaleString("en")} groups`);
  more.addEventListener("click", () => showGaps(Infinity));
}

canvas.addEventListener("click", event => {
  const scale = canvas.width / canvas.clientWidth;
  choose(...[event.offsetY, event.offsetX].map(pixel => data.least + Math.floor((pixel * scale - MARGIN) / side)));
});
canvas.addEventListener("keydown", event => {
  const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
  if (!move) return;
  event.preventDefault();
  choose(...(chosen.cell || [data.least, data.least]).map((value, axis) => value + move[axis]));
});
byId("filters").addEventListener("change", draw);
byId("shape").addEventListener("change", event => {
  chosen.s = +event.target.value;
  draw();
});
for (const [name, title] of data.plugins) add(byId("plugin"), "option", title).value = name;
for (const grade in data.grades) add(byId("evidence"), "option", grade);
fill(byId("grades"), Object.entries(data.grades).map(([grade, text]) => [grade, text.replaceAll("`", "")]));
for (const [colour, meaning] of Object.values(STATES)) {
  const item = add(byId("legend"), "li");
  add(item, "i").style.background = colour;
  item.append(meaning);
}
if (side > 8) add(byId("legend"), "li", "A cell with undecided sets is filled as far as it is constructed.");
byId("problems").textContent = data.problems.join("\n");
if (data.gaps.length) showGaps(MOST_GAPS);
draw();
